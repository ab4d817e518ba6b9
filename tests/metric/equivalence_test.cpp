// Every route, instruction set and thread count against the naive twin.
#include <gtest/gtest.h>

#include "backend/choice.hpp"
#include "backend/cpu/cpu_store.hpp"
#include "metric/join/prefix_filter.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

std::vector<JoinTuning> every_tuning() {
  std::vector<JoinTuning> tunings{
      {}, {.route = Route::kSparse}, {.route = Route::kSparse, .index_blocks = 3}};
  for (const InstructionSet instructions : supported_instruction_sets()) {
    for (const Route route : {Route::kDense, Route::kSliced})
      tunings.push_back({.route = route, .instructions = instructions});
  }
  for (const Route route : {Route::kDense, Route::kSliced})
    tunings.push_back({.route = route, .sparse_below = 13});
  return tunings;
}

void expect_naive_result(const Graph& graph, const Naive& naive, Radii radii) {
  SCOPED_TRACE(testing::Message() << "r1 " << radii.r1.value() << ", r2 " << radii.r2.value());
  const std::vector<Label> labels = naive.round(radii.r1, radii.r2);
  const std::vector<std::uint32_t> disagreements = naive.disagreements(labels);
  const std::vector<std::int64_t> scores = naive.scores(radii.r1);
  for (const int threads : {1, 2, 7}) {
    Context context({.threads = threads});
    const Classes classes = make_classes(context, graph);
    for (const JoinTuning& tuning : every_tuning()) {
      SCOPED_TRACE(testing::Message()
                   << threads << " threads, " << name_of(tuning.instructions) << ", route "
                   << (tuning.route ? static_cast<int>(*tuning.route) : -1));
      const auto store = make_cpu_store(context, {graph, classes, fraction(radii.reach()), tuning});
      const Clustering clustering = store->round(radii);
      ASSERT_EQ(clustering.labels, labels);
      ASSERT_EQ(clustering.disagreements, disagreements);
      const auto by_class = store->scores(radii.r1);
      for (ClassId x = 0; x < classes.count(); ++x) {
        for (const Vertex u : classes.members[x]) ASSERT_EQ(by_class[x], scores[u]);
      }
    }
  }
  const std::vector<NearPair> pairs = naive.near_pairs(radii.r1);
  EXPECT_EQ(near_pairs(graph, radii.r1), pairs);
  EXPECT_EQ(count_near_pairs(graph, radii.r1), pairs.size());
}

TEST(Equivalence, EdgeCases) {
  for (const auto& [name, graph] : edge_case_graphs()) {
    SCOPED_TRACE(name);
    const Naive naive(graph);
    for (const Radii radii : edge_case_radii()) expect_naive_result(graph, naive, radii);
  }
}

TEST(Equivalence, RandomGraphs) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(2 + seed * 7 % 61, seed);
    expect_naive_result(graph, Naive(graph), random_radii(seed));
  }
}

TEST(Equivalence, SizesAroundWholeVectors) {
  for (const Vertex n : {511, 512, 513, 1023, 1024, 1025}) {
    SCOPED_TRACE(n);
    const Graph graph = graph_of(generate_dense({.vertices = n, .cliques = 6, .flip = 0.03}));
    expect_naive_result(graph, Naive(graph), {{2, 5}, {1, 2}});
  }
}

TEST(Equivalence, HubsLeftOutOfTheIndex) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = graph_of(generate_rmat({.scale = 9, .edge_factor = 8, .seed = seed}));
    const Radii radii = seed % 2 == 0 ? practical_radii() : Radii{{1, 2}, {4, 5}};
    Context context;
    const Classes classes = make_classes(context, graph);
    ASSERT_TRUE(choose_prefix_filter(context, {graph, classes, fraction(radii.reach())},
                                     {0, classes.count()})
                    .any());
    expect_naive_result(graph, Naive(graph), radii);
  }
}

// Left in the index, these hubs would make the join quadratic with almost no near pairs.
TEST(Equivalence, HugeHubsAreAllLeftOut) {
  const Graph graph = cycle_under_hubs(2500, 5);
  Context context;
  const Classes classes = make_classes(context, graph);
  EXPECT_EQ(
      choose_prefix_filter(context, {graph, classes, {2, 5}}, {0, classes.count()}).tokens.size(0),
      5);
  const auto labels_by = [&](Route route) {
    return make_cpu_store(context, {graph, classes, {2, 5}, {route}})->round(proven_radii()).labels;
  };
  EXPECT_EQ(labels_by(Route::kSparse), labels_by(Route::kDense));
}

// Large enough for the locality order and for several parts in each counting sort. Copies of a
// graph are rounded independently, so the naive twin can still give the answer.
TEST(Equivalence, ManyCopiesOfOneGraph) {
  const Graph piece = random_graph(150, 6);
  const Vertex size = piece.vertex_count();
  constexpr Vertex kCopies = 900;
  std::vector<Edge> edges;
  for (Vertex copy = 0; copy < kCopies; ++copy) {
    for (Vertex u = 0; u < size; ++u) {
      for (const Vertex v : piece.neighbours(u)) {
        if (u < v) edges.push_back({u * kCopies + copy, v * kCopies + copy});
      }
    }
  }
  const Graph graph(size * kCopies, edges);
  const Naive naive(piece);
  const auto expected = naive.disagreements(naive.round({7, 10}, {7, 10}));
  const Clustering seven = cluster(graph, {.method = Method::kMetric}, {.threads = 7});
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    ASSERT_EQ(seven.disagreements[u], expected[u / kCopies]);
  }
  EXPECT_EQ(count_near_pairs(graph, {7, 10}), naive.near_pairs({7, 10}).size() * kCopies);
  EXPECT_EQ(cluster(graph, {.method = Method::kMetric}, {.threads = 1}).labels, seven.labels);
}

TEST(Equivalence, FractionalCosts) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = random_graph(1 + 3 * seed, seed);
    const std::vector<double> expected = Naive(graph).fractional_costs();
    const std::vector<double> costs = fractional_costs(graph, {.threads = 1});
    EXPECT_EQ(fractional_costs(graph, {.threads = 7}), costs);
    for (Vertex u = 0; u < graph.vertex_count(); ++u) ASSERT_NEAR(costs[u], expected[u], 1e-6);
  }
}

}  // namespace
}  // namespace mmcc::test
