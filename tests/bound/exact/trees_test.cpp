// Checks the exact search, one target at a time, against trying everything. On graphs too large for
// that, each verdict carries its own evidence: a proof for the checker, or labels to count.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "bound/exact/outer_tree.hpp"
#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

using exact::Verdict;

constexpr std::uint64_t kEndlessWork = std::uint64_t{1} << 60;

// For each vertex, the least that any set holding it forces on members and outsiders.
std::vector<int> best_single_clusters(const Graph& graph) {
  const Vertex n = graph.vertex_count();
  std::vector<int> best(n, static_cast<int>(n));
  for (unsigned cluster = 1; cluster < 1U << n; ++cluster) {
    int worst = 0;
    for (Vertex v = 0; v < n; ++v) {
      unsigned row = 1U << v;
      for (const Vertex w : graph.neighbours(v)) row |= 1U << w;
      worst =
          std::max(worst, std::popcount((cluster >> v & 1) != 0 ? row ^ cluster : row & cluster));
    }
    for (Vertex v = 0; v < n; ++v) {
      if ((cluster >> v & 1) != 0) best[v] = std::min(best[v], worst);
    }
  }
  return best;
}

// Each vertex's domain under the pair rule, recounting from scratch each time.
std::vector<exact::Domain> dense_domains(const Graph& graph, const std::vector<exact::Choice>& pins,
                                         std::uint32_t clusters, std::uint32_t target) {
  const Naive naive(graph);
  std::vector<exact::Domain> domains(graph.vertex_count(), exact::only(clusters + 1) - 1);
  for (const auto [v, c] : pins) domains[v] &= exact::only(c);
  for (std::vector<exact::Domain> before; std::exchange(before, domains) != domains;) {
    for (const auto [pin, c] : pins) {
      for (Vertex v = 0; v < graph.vertex_count(); ++v) {
        std::uint32_t cost = graph.degree(pin) + graph.degree(v) + 2;
        for (Vertex w = 0; w < graph.vertex_count(); ++w) {
          if (naive.positive(pin, w) && naive.positive(v, w) && exact::allows(domains[w], c))
            cost -= 2;
        }
        if (cost > 2 * target) domains[v] &= ~exact::only(c);
      }
    }
  }
  return domains;
}

void expect_proof(const Graph& graph, std::uint32_t target, const std::string& proof) {
  const std::string text = fmt::format("mmcc-certificate 1 {} {}\nh {}\n{}", graph.vertex_count(),
                                       graph.edge_count(), target, proof);
  EXPECT_EQ(verify(graph, Certificate{.lower_bound = target + 1, .text = text}), target + 1);
}

struct Decided {
  Verdict verdict;
  std::string proof;
  std::vector<Label> labels;
  std::uint64_t work;

  bool operator==(const Decided&) const = default;
};

// Starts from single vertices, and checks the evidence for the verdict.
Decided decide(const Graph& graph, std::uint32_t target, Vertex root, int threads = 1,
               std::uint64_t work = kEndlessWork) {
  Context context({.threads = threads});
  exact::Workers workers(context);
  std::vector<Label> alone(graph.vertex_count());
  std::iota(alone.begin(), alone.end(), 0);
  Partition incumbent(
      alone, [&](Vertex u) { return graph.neighbours(u); },
      [&](Vertex u) { return graph.degree(u) + 1; });
  exact::OuterTree tree(graph, target, root, true);
  const Verdict verdict = tree.run(workers, incumbent, work);
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    EXPECT_EQ(incumbent.label(u), u);
    EXPECT_EQ(incumbent.disagreements(u), graph.degree(u));
  }
  EXPECT_EQ(incumbent.unused_label(), graph.vertex_count());
  Decided decided{verdict, tree.take_proof(), compact_labels(tree.take_labels()), workers.work()};
  if (verdict == Verdict::kRefuted) expect_proof(graph, target, decided.proof);
  if (verdict == Verdict::kFeasible) {
    EXPECT_LE(evaluate(graph, decided.labels, {.threads = 1}).max_disagreement, target);
  }
  return decided;
}

// Many vertices of low degree hang on a dense middle, so that a frame leaves most of them out.
Graph with_fringe(Vertex middle, Vertex fringe, std::uint64_t seed) {
  const Graph dense = random_graph(middle, seed);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < middle; ++u) {
    for (const Vertex v : dense.neighbours(u)) edges.push_back({u, v});
  }
  Random random(seed, 1);
  for (Vertex u = middle; u < middle + fringe; ++u) {
    for (std::uint64_t links = 1 + random.next() % 4; links > 0; --links) {
      edges.push_back({u, static_cast<Vertex>(random.next() % (links == 1 ? middle : u))});
    }
  }
  return {middle + fringe, edges, 1};
}

TEST(Pinning, MatchesADenseTwin) {
  Context context({.threads = 1});
  int survived = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Graph graph = with_fringe(5 + seed % 12, seed % 15, seed);
    Random random(seed, 2);
    std::vector<exact::Choice> pins;
    const auto clusters = static_cast<std::uint32_t>(1 + seed % 3);
    for (Vertex v = 0; v < clusters + seed % 2; ++v) pins.push_back({v, v % clusters});
    const auto target = static_cast<std::uint32_t>(1 + random.next() % 10);
    const auto domains = dense_domains(graph, pins, clusters, target);
    exact::Workspace workspace(context);
    const exact::Pinning pinning(graph, target, pins, workspace);
    ASSERT_EQ(pinning.refuted(), std::ranges::count(domains, 0U) > 0) << seed;
    if (pinning.refuted()) continue;
    ++survived;
    for (Vertex v = 0; v < graph.vertex_count(); ++v)
      ASSERT_EQ(pinning.domain(v), domains[v]) << seed;
  }
  EXPECT_GT(survived, 100);
}

// An outsider that the pins leave out of the core is the outer tree's concern.
void expect_fit(const exact::Pinning& pinning, const std::vector<Vertex>& cluster) {
  const Graph& graph = pinning.graph();
  const auto is_member = [&](Vertex v) { return std::ranges::count(cluster, v) > 0; };
  const auto mates = [&](Vertex v) -> std::size_t {
    return std::ranges::count_if(graph.neighbours(v), is_member);
  };
  for (const Vertex v : cluster)
    EXPECT_LE(graph.degree(v) + cluster.size() - 1 - 2 * mates(v), pinning.target());
  for (const exact::Known& each : pinning.core())
    EXPECT_TRUE(is_member(each.vertex) || mates(each.vertex) <= pinning.target());
}

TEST(InnerTree, MatchesTryingEverySet) {
  Context context({.threads = 1});
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = random_graph(static_cast<Vertex>(6 + seed % 7), seed);
    const std::vector<int> best = best_single_clusters(graph);
    exact::Workspace workspace(context);
    for (Vertex root = 0; root < graph.vertex_count(); ++root) {
      const auto least = static_cast<std::uint32_t>(best[root]);
      for (std::uint32_t target = std::max(least, 1U) - 1; target <= least; ++target) {
        const exact::Pinning pinning(graph, target, {{root, 0}}, workspace);
        exact::InnerTree tree(pinning, {.writes_proof = true, .seeks_clusters = false});
        const Verdict verdict = tree.run_alone(workspace, kEndlessWork);
        if (verdict == Verdict::kFeasible) {
          expect_fit(pinning, tree.clusters().at(0));
          continue;
        }
        ASSERT_TRUE(verdict == Verdict::kRefuted && target < least) << seed;
        expect_proof(graph, target, fmt::format("v {}\n{}", root, tree.take_proof()));
      }
    }
  }
}

TEST(OuterTree, MatchesTryingEveryPartitionFromAnyRoot) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(3 + seed % 10, seed);
    const std::uint32_t optimum = Naive(graph).optimum();
    const auto root = static_cast<Vertex>(seed / 10 % graph.vertex_count());
    ASSERT_EQ(decide(graph, optimum, root).verdict, Verdict::kFeasible);
    if (optimum == 0) continue;
    ASSERT_EQ(decide(graph, optimum - 1, root).verdict, Verdict::kRefuted);
  }
}

TEST(OuterTree, BacksEachVerdictOnGraphsWithAFringe) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = with_fringe(8 + seed % 12, 10 + seed, seed);
    std::uint32_t target = 0;
    const Vertex root = seed % 8;
    while (decide(graph, target, root).verdict == Verdict::kRefuted) ++target;
    EXPECT_EQ(decide(graph, target, 0).verdict, Verdict::kFeasible);
  }
}

// Rows of several words.
TEST(OuterTree, FindsTheOptimumOfAPlantedClustering) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Generated planted = generate_dense(
        {.vertices = 280, .cliques = 2 + static_cast<Vertex>(seed), .flip = 0.04, .seed = seed});
    const Graph graph = graph_of(planted);
    const auto counts = Naive(graph).disagreements(planted.truth);
    const auto worst = static_cast<Vertex>(std::ranges::max_element(counts) - counts.begin());
    std::uint32_t target = counts[worst];
    while (decide(graph, target, worst).verdict == Verdict::kFeasible) --target;
    EXPECT_LT(target, counts[worst]);
    EXPECT_EQ(decide(graph, target, worst).verdict, Verdict::kRefuted);
  }
}

// The search is left unfinished, after it has looked ahead.
TEST(OuterTree, DoesTheSameWorkOnAnyThreadCount) {
  constexpr std::uint64_t kWork = 120'000'000;
  const Graph graph = uniform_graph(70, 0.4, 1);
  const Decided alone = decide(graph, 25, 0, 1, kWork);
  EXPECT_GE(alone.work, kWork);
  EXPECT_TRUE(decide(graph, 25, 0, 3, kWork) == alone);
}

}  // namespace
}  // namespace mmcc::test
