#include "evaluate/disagreements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "graph/traverse.hpp"
#include "metric/arithmetic.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

std::vector<Label> compact_labels(std::span<const Label> labels) {
  constexpr Label kUnseen = ~Label{0};
  std::vector<Label> small(labels.size(), kUnseen);
  std::unordered_map<Label, Label> large;
  std::vector<Label> compact;
  compact.reserve(labels.size());
  Label next = 0;
  for (const Label label : labels) {
    Label& number =
        label < small.size() ? small[label] : large.try_emplace(label, kUnseen).first->second;
    if (number == kUnseen) number = next++;
    compact.push_back(number);
  }
  return compact;
}

Evaluation count_disagreements(Context& context, const Graph& graph,
                               std::span<const Label> labels) {
  const std::size_t n = labels.size();
  // The copy is on huge pages, which the scattered reads below need on a large graph.
  const auto label_of = tabulate<Label>(context, n, [&](std::size_t u) { return labels[u]; });
  auto sizes = tabulate<std::uint32_t>(context, n, [](std::size_t) { return 0; });
  std::uint32_t clusters = 0;
  for (const Label label : labels) clusters += sizes[label]++ == 0 ? 1 : 0;
  std::vector<std::uint32_t> disagreements(n);
  for_each_vertex(context, graph, [&](Vertex u) {
    const Label label = label_of[u];
    std::uint32_t inside = 1;
    if (sizes[label] > 1) {
      for (const Vertex v : graph.neighbours(u)) inside += label_of[v] == label ? 1 : 0;
    }
    disagreements[u] = disagreements_of(graph.degree(u) + 1, sizes[label], inside);
  });
  return summarise(std::move(disagreements), clusters);
}

Evaluation summarise(std::vector<std::uint32_t> disagreements, std::uint32_t clusters) {
  Evaluation evaluation{.disagreements = std::move(disagreements), .clusters = clusters};
  std::uint64_t sum = 0;
  double squares = 0;
  for (Vertex u = 0; u < evaluation.disagreements.size(); ++u) {
    const std::uint32_t count = evaluation.disagreements[u];
    sum += count;
    squares += static_cast<double>(count) * count;
    if (count > evaluation.max_disagreement) {
      evaluation.max_disagreement = count;
      evaluation.worst_vertex = u;
    }
  }
  evaluation.total_disagreement = sum / 2;
  evaluation.l2_norm = std::sqrt(squares);
  return evaluation;
}

Clustering make_clustering(Context& context, const Graph& graph, std::vector<Label> labels) {
  Clustering clustering;
  static_cast<Evaluation&>(clustering) = count_disagreements(context, graph, labels);
  clustering.labels = std::move(labels);
  return clustering;
}

Evaluation evaluate(const Graph& graph, std::span<const Label> labels, const RunOptions& run) {
  if (labels.size() != graph.vertex_count()) {
    throw UsageError(fmt::format("there are {} labels for a graph of {} vertices", labels.size(),
                                 graph.vertex_count()));
  }
  Context context(run);
  return count_disagreements(context, graph, compact_labels(labels));
}

std::vector<VertexDisagreements> worst_vertices(const Graph& graph, std::span<const Label> labels,
                                                std::size_t count, const RunOptions& run) {
  const std::vector<std::uint32_t> counts = evaluate(graph, labels, run).disagreements;
  std::vector<Vertex> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  count = std::min(count, order.size());
  std::ranges::partial_sort(order, order.begin() + count, [&](Vertex u, Vertex v) {
    return outranks({counts[u], u}, {counts[v], v});
  });
  std::vector<VertexDisagreements> worst;
  for (const Vertex u : std::span(order).first(count)) {
    const auto cut = static_cast<std::uint32_t>(std::ranges::count_if(
        graph.neighbours(u), [&](Vertex v) { return labels[v] != labels[u]; }));
    worst.push_back({u, cut, counts[u] - cut});
  }
  return worst;
}

}  // namespace mmcc
