// They are numbered among themselves, in the same order, so that ties fall as they would among all
// vertices and the general rounding needs memory only for these.
#include "backend/groups/leftovers.hpp"

#include "backend/ranks/rounds.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/round.hpp"

namespace mmcc {
namespace {

Classes single_classes(Context& context, const GraphShare& graph,
                       std::span<const Vertex> vertices) {
  const std::size_t count = vertices.size();
  Classes classes;
  classes.members.offsets =
      tabulate<std::uint64_t>(context, count + 1, [](std::size_t x) { return x; });
  classes.members.items = tabulate<Vertex>(context, count, [](std::size_t x) { return x; });
  classes.sizes = tabulate<std::uint32_t>(
      context, count, [&](std::size_t x) { return graph.degree(vertices[x]) + 1; });
  classes.twin_differences.assign(count, 0);
  return classes;
}

RoundingState round_alone(Context& context, const Classes& classes, Rows<NearClass> rows,
                          Radii radii) {
  NearPairs near;
  near.count = rows.items.size();
  for (ClassId x = 0; x < rows.count(); ++x) {
    if (rows.size(x) != 0) near.runs.push_back({x, rows.size(x), rows[x].data()});
  }
  RoundingState state(classes, radii);
  round_components(context, state, near);
  return state;
}

// local_centres has the number among vertices of each one's centre.
void count_own_disagreements(Context& context, const GraphShare& graph,
                             std::span<const Vertex> vertices,
                             std::span<const Vertex> local_centres, Placement& placed) {
  const Array<std::int32_t> sizes = count_members(context, local_centres);
  auto counts = tabulate<std::uint32_t>(context, vertices.size(), [&](std::size_t x) {
    const Vertex u = vertices[x];
    std::uint32_t inside = 1;
    for (const Vertex v : graph.rows().neighbours(u))
      inside += placed.centres[v] == placed.centres[u] ? 1 : 0;
    return graph.holds(u) ? disagreements_of(graph.degree(u) + 1, sizes[local_centres[x]], inside)
                          : 0;
  });
  if (graph.ranks() != nullptr) graph.ranks()->add_up(counts);
  for (std::size_t x = 0; x < vertices.size(); ++x) placed.disagreements[vertices[x]] = counts[x];
}

}  // namespace

void round_leftovers(Context& context, const GraphShare& graph, std::vector<VertexPair> pairs,
                     Radii radii, Placement& placed, std::vector<Key>& scored) {
  Array<Vertex>& centres = placed.centres;
  const Array<Vertex> vertices =
      select(context, centres.size(), [&](Vertex u) { return centres[u] == kLeftOver; });
  // Until the end, their centres hold their numbers.
  for (ClassId x = 0; x < vertices.size(); ++x) centres[vertices[x]] = x;
  Ranks* const ranks = graph.ranks();
  Rows<NearClass> rows = group_by_row<NearClass>(
      context, vertices.size(), pairs.size(), pairs.size(),
      [&](std::size_t begin, std::size_t end, auto emit) {
        for (const auto [u, v, difference] : std::span(pairs).subspan(begin, end - begin)) {
          emit(centres[u], NearClass{centres[v], difference});
          if (ranks != nullptr) emit(centres[v], NearClass{centres[u], difference});
        }
      });
  if (ranks != nullptr) ranks->usage().near_pairs = pairs.size();
  pairs = std::vector<VertexPair>();
  const Classes classes = single_classes(context, graph, vertices);
  const RoundingState state = ranks == nullptr
                                  ? round_alone(context, classes, std::move(rows), radii)
                                  : round_across_ranks(context, classes, rows, radii);
  for (ClassId x = 0; x < vertices.size(); ++x) {
    centres[vertices[x]] = vertices[state.centres[x]];
    if (state.centres[x] == x && state.centre_scores[x] != state.full) {
      scored.push_back({state.centre_scores[x], vertices[x]});
    }
  }
  count_own_disagreements(context, graph, vertices, state.centres, placed);
}

}  // namespace mmcc
