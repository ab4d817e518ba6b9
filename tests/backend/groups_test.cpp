// Rounding by groups, and the ranks that hold shares, against the naive twin.
#include <gtest/gtest.h>

#include "backend/cpu/cpu_store.hpp"
#include "backend/groups/by_groups.hpp"
#include "backend/ranks/shared_join.hpp"
#include "backend/stages.hpp"
#include "core/random.hpp"
#include "methods/on_ranks.hpp"
#include "metric/classes/locality.hpp"
#include "metric/groups/group_list.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"
#include "support/thread_ranks.hpp"

namespace mmcc::test {
namespace {

// Good ones, good ones with strays, runs of numbers, and all in one.
Array<Vertex> some_groups(Context& context, const GraphShare& graph, std::uint64_t seed) {
  Array<Vertex> groups = vote_again(context, graph, locality_groups(context, graph));
  Random random(seed);
  for (Vertex u = 0; u < groups.size(); ++u) {
    if (seed % 4 == 1 && random.below(10) == 0) groups[u] = random.below(graph.vertex_count());
    if (seed % 4 == 2) groups[u] = u / (1 + seed % 7);
    if (seed % 4 == 3) groups[u] = 0;
  }
  return groups;
}

// Each rank brings some of the edges, and some twice.
GraphShare share_of(Context& context, Ranks& ranks, const Graph& graph) {
  Array<Edge> edges;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    if (ranks.owns(u)) edges.push_back({u, u});
    for (const Vertex v : graph.neighbours(u)) {
      if (ranks.owns(u + 2 * v) && (u < v || v % 3 == 0)) edges.push_back({u, v});
    }
  }
  context.set_ranks(&ranks);
  return {context, ranks, graph.vertex_count(), std::move(edges)};
}

Clustering by_twin(const Graph& graph, Radii radii) {
  const Naive naive(graph);
  Clustering clustering;
  clustering.labels = naive.round(radii.r1, radii.r2);
  static_cast<Evaluation&>(clustering) = evaluate(graph, clustering.labels);
  return clustering;
}

void expect_same(const Clustering& found, const Clustering& expected) {
  EXPECT_EQ(found.labels, expected.labels);
  EXPECT_EQ(found.disagreements, expected.disagreements);
  EXPECT_EQ(found.clusters, expected.clusters);
  EXPECT_EQ(found.total_disagreement, expected.total_disagreement);
}

Graph small_graph(std::uint64_t seed) {
  const auto n = static_cast<Vertex>(2 + seed * 7 % 150);
  if (seed % 3 == 0) return random_graph(n, seed);
  return graph_of(generate_planted(
      {.vertices = n,
       .clique_size = static_cast<Vertex>(2 + seed * 5 % (seed % 5 == 0 ? 90 : 14)),
       .keep = 0.8,
       .noise = 0.2 * static_cast<double>(seed % 5),
       .seed = seed}));
}

TEST(Groups, AnyGroupsGiveTheTwinsLabels) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = small_graph(seed);
    const Radii radii = seed % 7 < 3 ? practical_radii() : random_radii(seed);
    Context context({.threads = seed % 5 == 0 ? 3 : 1});
    const auto found = round_by_groups(context, graph, some_groups(context, graph, seed), radii);
    ASSERT_TRUE(found);
    expect_same(found.value_or(Clustering()), by_twin(graph, radii));
  }
}

TEST(Groups, EdgeCasesAndOversizedGroups) {
  std::vector<NamedGraph> graphs = edge_case_graphs();
  for (const Vertex n : {kMaxGroupSize, kMaxGroupSize + 1}) {
    graphs.push_back({"full", graph_of(generate_planted({.vertices = n, .clique_size = 9}))});
  }
  for (const auto& [name, graph] : graphs) {
    SCOPED_TRACE(name);
    const Clustering expected = by_twin(graph, practical_radii());
    for (const std::uint64_t seed : {0, 3}) {
      Context context;
      const auto found =
          round_by_groups(context, graph, some_groups(context, graph, seed), practical_radii());
      if (found) expect_same(*found, expected);
      EXPECT_TRUE(found || name != "full");
    }
  }
}

TEST(Groups, GivesUpBeyondThePairBudgetOrTheMemory) {
  const Graph graph = graph_of(generate_planted({.vertices = 300, .clique_size = 10}));
  const std::uint64_t pairs = count_near_pairs(graph, practical_radii().r1);
  const auto succeeds = [&](std::uint64_t budget, std::optional<std::uint64_t> limit) {
    Context context({.threads = 1, .memory_limit = limit});
    return round_by_groups(context, graph, some_groups(context, graph, 1), practical_radii(),
                           budget)
        .has_value();
  };
  EXPECT_TRUE(succeeds(pairs, {}));
  EXPECT_FALSE(succeeds(pairs - 1, {}));
  EXPECT_FALSE(succeeds(pairs, 1'000'000));
}

void expect_groups_serve_communities_only(Vertex vertices) {
  const Graph graph =
      graph_of(generate_planted({.vertices = vertices, .clique_size = 10, .noise = 0.3}));
  Context context({.threads = 3, .backend = Backend::kCpu});
  const Radii radii = practical_radii();
  const auto found = Stages(context, graph).round_by_groups(radii);
  ASSERT_TRUE(found);
  const Classes classes = make_classes(context, graph);
  const JoinTask task{graph, classes, fraction(radii.reach()), {.index_blocks = 3}};
  expect_same(found.value_or(Clustering()), make_cpu_store(context, task)->round(radii));
  const Graph ring = ring_lattice(vertices, 3);
  EXPECT_FALSE(Stages(context, ring).round_by_groups(radii));
}

TEST(Groups, ServeTheCommunitiesOfALargeGraphButNotARing) {
  expect_groups_serve_communities_only(kCachedVertices);
}

TEST(Groups, ServeASmallerGraphToo) { expect_groups_serve_communities_only(5000); }

TEST(Groups, AVertexAloneFindsTheGroupThatAllFindTogether) {
  Context context({.threads = 2});
  const Graph graph = graph_of(generate_rmat({.scale = 9, .edge_factor = 8}));
  const Array<Vertex> groups = locality_groups(context, graph);
  for (Vertex u = 0; u < graph.vertex_count(); ++u) ASSERT_EQ(locality_group(graph, u), groups[u]);
}

TEST(Shares, HoldEachRowOnceAndGiveTheTwinsLabels) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    // R-MAT's hubs are left out of the index.
    const Graph graph = seed < 4
                            ? graph_of(generate_rmat({.scale = 9, .edge_factor = 8, .seed = seed}))
                            : small_graph(seed);
    const Radii radii = seed % 2 == 0 ? practical_radii() : random_radii(seed);
    const Clustering expected = by_twin(graph, radii);
    ThreadRanks::run(2 + seed % 3, [&](Ranks& ranks) {
      Context context({.threads = 1});
      const GraphShare share = share_of(context, ranks, graph);
      EXPECT_EQ(share.edge_count(), graph.edge_count());
      const Graph whole = share.assemble(context);
      for (Vertex u = 0; u < graph.vertex_count(); ++u) {
        EXPECT_TRUE(std::ranges::equal(whole.neighbours(u), graph.neighbours(u)));
        EXPECT_EQ(share.rows().degree(u), share.holds(u) ? graph.degree(u) : 0);
      }
      const Array<Vertex> groups = some_groups(context, share, seed);
      expect_same(
          round_by_index_blocks(context, share, seed % 3 == 0 ? groups : Array<Vertex>(), radii),
          expected);
      expect_same(round_by_groups(context, share, groups, radii).value_or(Clustering()), expected);
    });
  }
}

TEST(Shares, OfALargeGraphNeedManyMessages) {
  for (const Graph& graph :
       {graph_of(generate_planted({.vertices = kCachedVertices, .clique_size = 8, .noise = 0.2})),
        graph_of(generate_rmat({.scale = 17, .edge_factor = 2}))}) {
    const ClusterOptions options{.method = Method::kMetric};
    const RunOptions run{.threads = 2, .backend = Backend::kCpu};
    const Clustering expected = cluster(graph, options, run);
    ThreadRanks::run(3, [&](Ranks& ranks) {
      Context context(run);
      expect_same(cluster_share(share_of(context, ranks, graph), options, run), expected);
    });
  }
}

}  // namespace
}  // namespace mmcc::test
