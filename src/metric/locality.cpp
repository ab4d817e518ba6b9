#include "metric/locality.hpp"

#include <array>

#include "graph/traverse.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kVoters = 12;
constexpr Vertex kVotersAhead = 4;
constexpr int kSlotBits = 8;

}  // namespace

Array<Vertex> locality_groups(Context& context, const Graph& graph) {
  const auto lowest = tabulate<Vertex>(context, graph.vertex_count(), [&](std::size_t i) {
    const auto u = static_cast<Vertex>(i);
    return graph.degree(u) == 0 ? u : std::min(u, graph.neighbours(u).front());
  });
  const auto voters_of = [&](Vertex u) {
    return graph.neighbours(u).first(std::min<std::size_t>(kVoters, graph.degree(u)));
  };
  Array<Vertex> groups(graph.vertex_count());
  for_each_vertex(context, graph, [&](Vertex u) {
    // Each vote's store waits on its load, so without this the cache misses come one at a time.
    if (u + kVotersAhead < graph.vertex_count()) {
      for (const Vertex w : voters_of(u + kVotersAhead)) __builtin_prefetch(&lowest[w]);
    }
    // Votes are tallied by hash. A collision only costs some locality.
    std::array<std::uint8_t, std::size_t{1} << kSlotBits> votes{};
    std::uint64_t winner = ~lowest[u];
    for (const Vertex w : voters_of(u)) {
      const Vertex label = lowest[w];
      const std::uint64_t count = ++votes[(label * 0x9e3779b1U) >> (32 - kSlotBits)];
      winner = std::max(winner, (count << 32) | ~label);
    }
    groups[u] = ~static_cast<Vertex>(winner);
  });
  return groups;
}

}  // namespace mmcc
