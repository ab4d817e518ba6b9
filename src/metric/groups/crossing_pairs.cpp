// The graph serves as its own index: the vertices that hold a token are the token's neighbours.
#include "metric/groups/crossing_pairs.hpp"

#include "metric/groups/group_list.hpp"
#include "metric/groups/token_table.hpp"

namespace mmcc {
namespace {

// Building and reading an index costs about as much as this many walked wedges for each token.
constexpr std::uint64_t kWedgesPerToken = 32;
// A batch is planned to have the first number of wedges. Hubs may raise that to the second.
constexpr std::uint64_t kBatchWedges = std::uint64_t{1} << 20;
constexpr std::uint64_t kMaxBatchWedges = std::uint64_t{1} << 24;
constexpr std::size_t kOpenPerTask = 8;

struct alignas(64) Walker {
  // tokens is N[u] with u first, and lists has the neighbours of each.
  void walk(const GraphShare& graph, std::span<const Vertex> tokens,
            std::span<const std::span<const Vertex>> lists, Fraction radius) {
    const auto size = static_cast<std::uint32_t>(tokens.size());
    const std::uint32_t least = required_common(2 * size, radius);
    std::size_t wedges = size;
    for (const std::span<const Vertex> list : lists) {
      __builtin_prefetch(list.data());
      wedges += list.size();
    }
    counts.reset(wedges);
    frequent.clear();
    const auto count = [&](Vertex v) {
      if (++counts[v] == least) frequent.push_back(v);
    };
    std::ranges::for_each(tokens, count);
    for (const std::span<const Vertex> list : lists) std::ranges::for_each(list, count);
    const Vertex u = tokens[0];
    for (const Vertex v : frequent) {
      const std::uint32_t other = graph.degree(v) + 1;
      if (std::pair(other, v) > std::pair(size, u) &&
          counts[v] >= required_common(size + other, radius)) {
        found.push_back({u, v, difference_of(size, other, counts[v])});
      }
    }
  }

  TokenTable counts;
  std::vector<Vertex> frequent;
  std::vector<VertexPair> found;
};

// Without their marks.
std::vector<Vertex> next_batch(const GraphShare& graph, std::span<const Vertex> open) {
  std::vector<Vertex> batch;
  for (std::uint64_t wedges = 0; batch.size() < open.size() && wedges < kBatchWedges;) {
    batch.push_back(open[batch.size()] & ~kStartsGroup);
    const std::uint64_t size = graph.degree(batch.back()) + 1;
    wedges += size * size + kWedgesPerToken;
  }
  return batch;
}

}  // namespace

std::optional<std::vector<VertexPair>> find_crossing_pairs(
    Context& context, const GraphShare& graph, const Array<Vertex>& groups,
    std::span<const Vertex> open, Fraction radius, std::uint64_t most_pairs) {
  const std::uint64_t budget = kBatchWedges + kWedgesPerToken * 2 * graph.edge_count();
  std::vector<Walker> walkers(context.threads());
  std::vector<VertexPair> pairs;
  for (std::uint64_t walked = 0; graph.sum(open.size()) != 0;) {
    const std::vector<Vertex> batch = next_batch(graph, open);
    const FetchedRows rows = graph.fetch(context, batch);
    std::vector<Vertex> tokens;
    std::vector<std::size_t> starts{0};
    for (std::size_t i = 0; i < batch.size(); ++i) {
      tokens.push_back(batch[i]);
      tokens.insert(tokens.end(), rows.rows[i].begin(), rows.rows[i].end());
      starts.push_back(tokens.size());
    }
    std::uint64_t wedges = 0;
    for (const Vertex w : tokens) wedges += graph.degree(w) + 1;
    walked += graph.sum(wedges > kMaxBatchWedges ? budget + 1 : wedges);
    if (walked > budget) return std::nullopt;
    const FetchedRows lists = graph.fetch(context, tokens);
    context.run_ranges(
        batch.size(), kOpenPerTask, [&](std::size_t begin, std::size_t end, int worker) {
          Walker& walker = walkers[worker];
          for (std::size_t i = begin; i < end; ++i) {
            const auto before = std::ssize(walker.found);
            const std::size_t size = starts[i + 1] - starts[i];
            walker.walk(graph, std::span(tokens).subspan(starts[i], size),
                        std::span(lists.rows).subspan(starts[i], size), radius);
            if ((open[i] & kStartsGroup) != 0) continue;
            const auto is_inside = [&](VertexPair pair) {
              return groups[pair.u] == groups[pair.v];
            };
            walker.found.erase(
                std::remove_if(walker.found.begin() + before, walker.found.end(), is_inside),
                walker.found.end());
          }
        });
    for (Walker& walker : walkers) {
      pairs.insert(pairs.end(), walker.found.begin(), walker.found.end());
      walker.found.clear();
    }
    if (graph.sum(pairs.size() > most_pairs ? 1 : 0) != 0) return std::nullopt;
    open = open.subspan(batch.size());
  }
  return pairs;
}

}  // namespace mmcc
