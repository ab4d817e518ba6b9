// Scores a clustering, given as one label for each vertex. A vertex u in cluster C has |N[u] Δ C|
// disagreements, which follows from the two sizes and the number of u's neighbours in C. So one
// pass over the edges is enough, and no pair without an edge is ever visited.
#include "evaluate/disagreements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "core/counting.hpp"
#include "core/shared.hpp"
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

std::vector<Label> compact_labels(Context& context, std::span<const Label> labels) {
  const std::size_t n = labels.size();
  // First the complement of each cluster's first vertex, and then its new number.
  auto marks = tabulate<std::uint32_t>(context, n + 1, [](std::size_t) { return 0; });
  context.run_ranges(n, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (auto u = static_cast<Vertex>(begin); u < end; ++u) raise_shared(marks[labels[u]], ~u);
  });
  const Array<Vertex> firsts = select(context, n, [&](Vertex u) { return marks[labels[u]] == ~u; });
  context.run_ranges(firsts.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (auto i = static_cast<Label>(begin); i < end; ++i) marks[labels[firsts[i]]] = i;
  });
  std::vector<Label> compact = filled_vector(n, Label{0});
  context.run_ranges(n, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t u = begin; u < end; ++u) compact[u] = marks[labels[u]];
  });
  return compact;
}

Array<std::int32_t> count_members(Context& context, std::span<const Label> labels) {
  auto sizes = tabulate<std::int32_t>(context, labels.size() + 1, [](std::size_t) { return 0; });
  context.run_ranges(labels.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    const bool alone = context.threads() == 1 || labels.size() <= kLightGrain;
    for (const Label label : labels.subspan(begin, end - begin)) {
      if (alone) {
        ++sizes[label];
      } else {
        add_shared(sizes[label], 1);
      }
    }
  });
  return sizes;
}

Evaluation count_disagreements(Context& context, const GraphShare& graph,
                               std::span<const Label> labels) {
  const std::size_t n = labels.size();
  assert(n == graph.vertex_count());
  assert(std::ranges::all_of(labels, [n](Label label) { return label < n; }));
  // The copy is on huge pages, which the scattered reads below need on a large graph.
  const auto label_of = tabulate<Label>(context, n, [&](std::size_t u) { return labels[u]; });
  const Array<std::int32_t> sizes = count_members(context, label_of);
  const auto clusters = static_cast<std::uint32_t>(
      std::ranges::count_if(sizes, [](std::int32_t size) { return size != 0; }));
  std::vector<std::uint32_t> disagreements = filled_vector(n, 0U);
  graph.fill(context, std::span(disagreements), [&, &rows = graph.rows()](Vertex u) {
    const Label label = label_of[u];
    std::uint32_t inside = 1;
    if (sizes[label] > 1) {
      for (const Vertex v : rows.neighbours(u)) inside += label_of[v] == label ? 1 : 0;
    }
    return disagreements_of(rows.degree(u) + 1, sizes[label], inside);
  });
  return summarise(context, std::move(disagreements), clusters);
}

Evaluation summarise(Context& context, std::vector<std::uint32_t> disagreements,
                     std::uint32_t clusters) {
  struct Piece {
    std::uint64_t sum = 0;
    double squares = 0;
    Key worst{0, 0};
  };
  std::vector<Piece> pieces(disagreements.size() / kLightGrain + 1);
  context.run_ranges(disagreements.size(), kLightGrain,
                     [&](std::size_t begin, std::size_t end, int) {
                       Piece piece;
                       for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
                         const std::uint32_t count = disagreements[u];
                         piece.sum += count;
                         piece.squares += static_cast<double>(count) * count;
                         if (count > piece.worst.score) piece.worst = {count, u};
                       }
                       pieces[begin / kLightGrain] = piece;
                     });
  Piece all;
  for (const Piece& piece : pieces) {
    all.sum += piece.sum;
    all.squares += piece.squares;
    if (piece.worst.score > all.worst.score) all.worst = piece.worst;
  }
  assert(all.sum % 2 == 0 && "a disagreement is counted at both ends");
  Evaluation evaluation{.disagreements = std::move(disagreements), .clusters = clusters};
  evaluation.max_disagreement = static_cast<std::uint32_t>(all.worst.score);
  evaluation.worst_vertex = all.worst.vertex;
  evaluation.total_disagreement = all.sum / 2;
  evaluation.l2_norm = std::sqrt(all.squares);
  return evaluation;
}

Clustering make_clustering(Context& context, const GraphShare& graph, std::vector<Label> labels) {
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
