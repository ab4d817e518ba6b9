#include "metric/locality.hpp"

#include <array>

#include "graph/traverse.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kVoters = 32;
constexpr int kSlotBits = 8;

}  // namespace

Array<Vertex> locality_groups(Context& context, const Graph& graph) {
  const auto lowest = tabulate<Vertex>(context, graph.vertex_count(), [&](std::size_t i) {
    const auto u = static_cast<Vertex>(i);
    return graph.degree(u) == 0 ? u : std::min(u, graph.neighbours(u).front());
  });
  Array<Vertex> groups(graph.vertex_count());
  for_each_vertex(context, graph, [&](Vertex u) {
    // Votes are tallied by hash. A collision only costs some locality.
    std::array<std::uint8_t, std::size_t{1} << kSlotBits> votes{};
    std::uint64_t winner = ~lowest[u];
    const auto neighbours = graph.neighbours(u);
    for (const Vertex w : neighbours.first(std::min(kVoters, neighbours.size()))) {
      const Vertex label = lowest[w];
      const std::uint64_t count = ++votes[(label * 0x9e3779b1U) >> (32 - kSlotBits)];
      winner = std::max(winner, (count << 32) | ~label);
    }
    groups[u] = ~static_cast<Vertex>(winner);
  });
  return groups;
}

}  // namespace mmcc
