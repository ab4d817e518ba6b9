// Label propagation. Each vertex is labelled with a vertex of its closed neighbourhood, and then
// takes the commonest label among its first few neighbours. The work for a vertex is bounded,
// whatever its degree. The groups only order the work, so a poor one costs time and never changes a
// result.
#include "metric/classes/locality.hpp"

#include <array>

#include "metric/classes/order.hpp"

namespace mmcc {
namespace {

// In vertices: how early their voters are requested from memory.
constexpr Vertex kVotersAhead = 4;

// In the second round, a vertex keeps its label if all but one of its first few neighbours share
// it. The few that do not can afford more voters.
constexpr std::size_t kWitnesses = 5;
constexpr std::size_t kLaterVoters = 32;

std::span<const Vertex> first_neighbours(const Graph& rows, Vertex u, std::size_t count) {
  return rows.neighbours(u).first(std::min<std::size_t>(count, rows.degree(u)));
}

// Each vote's store waits on its load, so without this the cache misses come one at a time.
[[gnu::always_inline]] inline void request_labels(const Graph& rows, Vertex u, std::size_t count,
                                                  const Vertex* labels) {
  if (u >= rows.vertex_count()) return;
  for (const Vertex w : first_neighbours(rows, u, count)) __builtin_prefetch(labels + w);
}

template <typename LabelOf>
Vertex commonest_label(Vertex u, std::span<const Vertex> voters, LabelOf label_of) {
  std::array<std::uint8_t, std::size_t{1} << kTallyBits> votes{};
  std::uint64_t winner = ~label_of(u);
  for (const Vertex w : voters) {
    const Vertex label = label_of(w);
    const std::uint64_t count = ++votes[tally_of(label)];
    winner = std::max(winner, (count << 32) | ~label);
  }
  return ~static_cast<Vertex>(winner);
}

// The same without the tallies' collisions, each of which would leave a vertex astray.
Vertex exactly_commonest_label(Vertex u, std::span<const Vertex> voters, const Vertex* labels) {
  std::array<Vertex, kLaterVoters> votes;
  votes.fill(~Vertex{0});
  std::ranges::transform(voters, votes.begin(), [=](Vertex w) { return labels[w]; });
  std::uint64_t winner = ~labels[u];
  for (const Vertex label : std::span(votes).first(voters.size())) {
    std::uint32_t count = 0;
#pragma omp simd reduction(+ : count)
    for (std::size_t i = 0; i < kLaterVoters; ++i) count += votes[i] == label ? 1 : 0;
    if (std::size_t{2} * count > voters.size()) return label;
    winner = std::max(winner, std::uint64_t{count} << 32 | ~label);
  }
  return ~static_cast<Vertex>(winner);
}

}  // namespace

Array<Vertex> locality_groups(Context& context, const GraphShare& graph) {
  const Graph& rows = graph.rows();
  Array<Vertex> first(graph.vertex_count());
  graph.fill(context, std::span(first),
             [&](Vertex u) { return first_label(u, rows.neighbours(u).data(), rows.degree(u)); });
  Array<Vertex> groups(graph.vertex_count());
  graph.fill(context, std::span(groups), [&rows, labels = first.data()](Vertex u) {
    request_labels(rows, u + kVotersAhead, kVoters, labels);
    return commonest_label(u, first_neighbours(rows, u, kVoters),
                           [=](Vertex w) { return labels[w]; });
  });
  return groups;
}

Vertex locality_group(const Graph& graph, Vertex u) {
  return commonest_label(u, first_neighbours(graph, u, kVoters), [&](Vertex w) {
    return first_label(w, graph.neighbours(w).data(), graph.degree(w));
  });
}

Array<Vertex> vote_again(Context& context, const GraphShare& graph, const Array<Vertex>& groups) {
  Array<Vertex> better(graph.vertex_count());
  graph.fill(context, std::span(better), [&rows = graph.rows(), labels = groups.data()](Vertex u) {
    request_labels(rows, u + 2 * kVotersAhead, kWitnesses, labels);
    std::size_t against = 0;
    for (const Vertex w : first_neighbours(rows, u, kWitnesses))
      against += labels[w] != labels[u] ? 1 : 0;
    if (against <= 1) return labels[u];
    return exactly_commonest_label(u, first_neighbours(rows, u, kLaterVoters), labels);
  });
  return better;
}

}  // namespace mmcc
