// The parts of the search for a norm, against a recount.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "search/norms/crossover.hpp"
#include "search/norms/state.hpp"
#include "support/graphs.hpp"
#include "support/priced.hpp"

namespace mmcc::test {
namespace {

constexpr Vertex kPricedCount = 24;

Priced priced_or_plain(std::uint64_t seed) {
  const Graph graph = random_graph(kPricedCount, seed);
  return seed % 3 == 0 ? Priced(graph) : Priced(graph, seed);
}

std::vector<Label> any_labels(Random& random) {
  std::vector<Label> labels(kPricedCount);
  const Label count = 1 + random.below(kPricedCount);
  for (Label& label : labels) label = random.below(count);
  return labels;
}

TEST(NormState, TracksEveryCostThroughMovesOfGroups) {
  Context context({.threads = 1});
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Priced priced = priced_or_plain(seed);
    const CostModel model(priced.graph(), priced.costs());
    Random random(seed);
    const norms::Solution start = norms::solution_of(context, model, any_labels(random));
    const Cost cap = start.worst() / 2;
    norms::State state(model, start, {.cap = cap});
    std::vector<Cost> pulls(kPricedCount);
    for (int step = 0; step < 30; ++step) {
      const Vertex first = random.below(kPricedCount);
      std::vector<Vertex> members;
      std::vector<std::uint32_t> ids(kPricedCount);
      for (Vertex u = 0; u < kPricedCount; ++u) {
        ids[u] = u == first || (state.label(u) == state.label(first) && random.below(3) == 0);
        if (ids[u] == 1) members.push_back(u);
      }
      const Label other = state.label(random.below(kPricedCount));
      const Label to = other == state.label(first) ? state.unused_label() : other;
      state.move({.members = members, .ids = ids.data(), .id = 1}, to, pulls);
      const auto costs = priced.vertex_costs({state.labels().begin(), state.labels().end()});
      bool overdrawn = false;
      for (Vertex u = 0; u < kPricedCount; ++u) {
        ASSERT_NEAR(static_cast<double>(state.cost(u)) / model.scale(), costs[u], 1e-9) << seed;
        overdrawn = overdrawn || (state.label(u) == to && state.cost(u) > cap);
      }
      ASSERT_EQ(state.is_overdrawn(to), overdrawn) << seed;
    }
  }
}

TEST(NormCrossover, IsNoWorseThanEitherParentAndCanBeatBoth) {
  Context context({.threads = 1});
  int better = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Priced priced = priced_or_plain(seed);
    const CostModel model(priced.graph(), priced.costs());
    Random random(seed);
    const auto parent = [&] {
      // Clusters stay within blocks of six, so that the parents share some boundaries.
      std::vector<Label> labels(kPricedCount);
      for (Vertex u = 0; u < kPricedCount; ++u) labels[u] = u / 6 * 6 + random.below(3);
      return norms::solution_of(context, model, labels);
    };
    const double norm = 1 + static_cast<double>(seed % 5) / 2;
    const auto value = [&](const norms::Solution& solution) {
      return norm_of(priced.vertex_costs(solution.labels), norm);
    };
    norms::Solution child = parent();
    const norms::Solution other = parent();
    const double parents = std::min(value(child), value(other));
    norms::cross(child, other, {.power = norm});
    ASSERT_EQ(child.costs, model.vertex_costs(context, child.labels)) << seed;
    ASSERT_LE(value(child), parents + 1e-9) << seed;
    better += value(child) < parents - 1e-9 ? 1 : 0;
  }
  EXPECT_GT(better, 100);
}

}  // namespace
}  // namespace mmcc::test
