// The builder of adjacency rows, against a plain sort.
#include "graph/from_edges.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/random.hpp"
#include "mmcc/error.hpp"

namespace mmcc::test {
namespace {

using Arcs = std::vector<std::pair<Vertex, Vertex>>;

Arcs plainly_sorted(const std::vector<Edge>& edges) {
  Arcs arcs;
  for (const auto [u, v] : edges) {
    if (u != v) arcs.insert(arcs.end(), {{u, v}, {v, u}});
  }
  std::sort(arcs.begin(), arcs.end());
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  return arcs;
}

Arcs arcs_of(const Graph& graph) {
  Arcs arcs;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbours(u)) arcs.emplace_back(u, v);
  }
  return arcs;
}

TEST(FromEdges, MatchesAPlainSort) {
  // The last needs entries of more than one word.
  for (const Vertex n : {1U, 2U, 65U, 5000U, 70'000U, (1U << 21) + 5}) {
    for (const bool sorted : {false, true}) {
      Random random(n);
      Array<Edge> edges;
      Arcs expected;
      for (Vertex i = 0; i < std::min(20 * n, 40'000U); ++i) {
        const Edge edge{i % 7 == 0 ? n - 1 : random.below(n),
                        random.below(i % 3 == 0 ? std::min(n, 50U) : n)};
        edges.push_back(edge);
        if (edge.u != edge.v) expected.insert(expected.end(), {{edge.u, edge.v}, {edge.v, edge.u}});
      }
      std::sort(expected.begin(), expected.end());
      expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
      if (sorted) {
        edges.clear();
        for (const auto& [u, v] : expected) {
          if (u < v) edges.push_back({u, v});
        }
      }
      EXPECT_EQ(arcs_of(Graph(n, edges, 1)), expected) << n;
      Context context({.threads = 3});
      EXPECT_EQ(arcs_of(graph_from_edges(context, n, edges)), expected) << n;
    }
  }
}

TEST(FromEdges, RefusesAnEdgeOutsideTheGraph) {
  const std::vector<Edge> edges{{0, 3}};
  EXPECT_THROW(Graph(3, edges), UsageError);
  EXPECT_THROW(Graph(0, edges), UsageError);
}

TEST(Adjacency, MatchesAPlainSortForEveryDigitAndBlockCount) {
  for (const Vertex count : {1U, 2U, 3U, 300U, 2048U, 2049U, 65537U, (1U << 22) + 1}) {
    for (const std::size_t size : {std::size_t{9}, std::size_t{40000}}) {
      Random random(count, size);
      std::vector<Edge> edges(size);
      // The last vertex is a hub, and sets the highest bit.
      for (Edge& edge : edges) {
        edge = {random.below(count), random.below(4) == 0 ? count - 1 : random.below(count)};
      }
      const Arcs expected = plainly_sorted(edges);
      for (const int threads : {1, 7}) {
        ASSERT_TRUE(arcs_of(Graph(count, edges, threads)) == expected) << count << ' ' << size;
      }
    }
  }
}

}  // namespace
}  // namespace mmcc::test
