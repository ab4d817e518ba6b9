// Pivot (Ailon, Charikar and Newman, 2008): in a random order, each free vertex takes its free
// neighbours. It aims at the total, and is the paper's baseline. A trial takes linear time.
#include <cmath>

#include "core/memory_plan.hpp"
#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "methods/methods.hpp"
#include "search/starts.hpp"

namespace mmcc {
namespace {

Clustering pivot_trial(const Graph& graph, Random random, int threads) {
  constexpr Label kFree = ~Label{0};
  std::vector<Vertex> order = singletons(graph.vertex_count());
  random.shuffle(order);
  std::vector<Label> labels(order.size(), kFree);
  Label next = 0;
  for (const Vertex u : order) {
    if (labels[u] != kFree) continue;
    for_each_closed(graph, u, [&](Vertex v) { labels[v] = std::min(labels[v], next); });
    ++next;
  }
  Context context({.threads = threads});
  return make_clustering(context, graph, std::move(labels));
}

}  // namespace

Clustering cluster_by_pivot(Context& context, const Graph& graph, const ClusterOptions& options) {
  require_search_memory(context, graph);
  context.progress().stage = "trials";
  const std::uint64_t seed = options.seed.value_or(kDefaultSeed);
  const std::uint32_t count = options.trials.value_or(1);
  std::vector<std::pair<std::uint32_t, std::uint64_t>> outcomes(count);
  if (count > 1) {
    context.run_ranges(count, 1, [&](std::size_t trial, std::size_t, int) {
      const Clustering found = pivot_trial(graph, Random(seed, trial), 1);
      outcomes[trial] = {found.max_disagreement, found.total_disagreement};
    });
  }
  // Running the best trial again costs less than keeping the labels of each.
  const std::size_t best = std::ranges::min_element(outcomes) - outcomes.begin();
  Clustering clustering = pivot_trial(graph, Random(seed, best), context.threads());
  outcomes[best].first = clustering.max_disagreement;

  Trials trials{.count = count, .worst = std::ranges::max(outcomes).first};
  for (const auto& outcome : outcomes) trials.mean += outcome.first;
  trials.mean /= count;
  double squares = 0;
  for (const auto& outcome : outcomes)
    squares += (outcome.first - trials.mean) * (outcome.first - trials.mean);
  trials.standard_deviation = count == 1 ? 0 : std::sqrt(squares / (count - 1));
  clustering.trials = trials;
  return clustering;
}

}  // namespace mmcc
