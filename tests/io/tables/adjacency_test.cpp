// The blocked radix sort that builds a Graph, against a plain sort.
#include <algorithm>
#include <utility>

#include "core/random.hpp"
#include "io/fixtures.hpp"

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

Arcs arcs_in(const Graph& graph) {
  Arcs arcs;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbours(u)) arcs.emplace_back(u, v);
  }
  return arcs;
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
        ASSERT_TRUE(arcs_in(Graph(count, edges, threads)) == expected) << count << ' ' << size;
      }
    }
  }
}

}  // namespace
}  // namespace mmcc::test
