#include "search/region.hpp"

#include <algorithm>

#include <numeric>
#include <queue>
#include "core/shared.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

constexpr Vertex kOutside = ~Vertex{0};

Region induce(Context& context, const Graph& graph, std::vector<Vertex> vertices) {
  auto local =
      tabulate<Vertex>(context, graph.vertex_count(), [](std::size_t) { return kOutside; });
  Region region{std::move(vertices), {}, {}};
  for (Vertex i = 0; i < region.vertices.size(); ++i) {
    local[region.vertices[i]] = i;
    region.sizes.push_back(graph.degree(region.vertices[i]) + 1);
  }
  const auto inside = [&](Vertex v) { return local[v] != kOutside; };
  const std::size_t count = region.vertices.size();
  const std::size_t grain =
      row_grain(count, std::reduce(region.sizes.begin(), region.sizes.end(), std::uint64_t{0}));
  Array<std::ptrdiff_t> degrees(count);
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) {
      degrees[i] = std::ranges::count_if(graph.neighbours(region.vertices[i]), inside);
    }
  });
  region.neighbours = sized_rows<Vertex>(context, count, [&](std::size_t i) { return degrees[i]; });
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) {
      Vertex* out = region.neighbours[i].data();
      for (const Vertex v : graph.neighbours(region.vertices[i])) {
        if (inside(v)) *out++ = local[v];
      }
    }
  });
  return region;
}

}  // namespace

std::vector<Label> Region::restrict(std::span<const Label> labels) const {
  std::vector<Label> local;
  local.reserve(vertices.size());
  for (const Vertex u : vertices) local.push_back(labels[u]);
  return compact_labels(local);
}

std::vector<Label> Region::embed(Context& context, Vertex n, std::span<const Label> local) const {
  std::vector<Label> labels(n);
  context.run_ranges(n, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::iota(labels.data() + begin, labels.data() + end, static_cast<Label>(begin));
  });
  // A cluster takes the name of its first member.
  std::vector<Vertex> firsts(count() + std::size_t{1}, kOutside);
  for (Vertex i = 0; i < count(); ++i) {
    if (firsts[local[i]] == kOutside) firsts[local[i]] = vertices[i];
    labels[vertices[i]] = firsts[local[i]];
  }
  return labels;
}

std::optional<Region> region_of_hubs(Context& context, const Graph& graph, std::uint32_t floor,
                                     std::uint64_t max_count) {
  const Vertex n = graph.vertex_count();
  const Array<Vertex> hubs = select(context, n, [&](Vertex u) { return graph.degree(u) > floor; });
  if (hubs.size() > max_count) return std::nullopt;
  auto chosen = tabulate<std::uint8_t>(context, n, [](std::size_t) { return 0; });
  context.run_ranges(
      hubs.size(), kLightGrain / (floor + 1) + 1, [&](std::size_t begin, std::size_t end, int) {
        for (std::size_t i = begin; i < end; ++i) {
          for_each_closed(graph, hubs[i],
                          [&](Vertex v) { store_shared(chosen[v], std::uint8_t{1}); });
        }
      });
  const Array<Vertex> vertices = select(context, n, [&](Vertex u) { return chosen[u] != 0; });
  if (vertices.size() > max_count) return std::nullopt;
  return induce(context, graph, {vertices.begin(), vertices.end()});
}

std::optional<Region> UnionCutter::cut(const Partition& partition, Vertex root,
                                       std::uint32_t wanted, std::uint64_t max_volume) {
  places_.resize(graph_.vertex_count(), kOutside);
  Region region;
  std::vector<Vertex>& vertices = region.vertices;
  std::priority_queue<std::pair<std::uint32_t, Vertex>> frontier;
  const auto take_cluster_of = [&](Vertex u) {
    if (places_[u] != kOutside) return;
    const auto first = static_cast<Vertex>(vertices.size());
    vertices.push_back(u);
    partition.for_each_member(partition.label(u), [&](Vertex v) {
      if (v != u) vertices.push_back(v);
    });
    std::sort(vertices.begin() + first + 1, vertices.end());
    for (Vertex place = first; place < vertices.size(); ++place) {
      places_[vertices[place]] = place;
      frontier.emplace(partition.disagreements(vertices[place]), ~place);
    }
  };
  for_each_closed(graph_, root, take_cluster_of);
  while (vertices.size() < wanted && !frontier.empty()) {
    const Vertex u = vertices[~frontier.top().second];
    frontier.pop();
    for (const Vertex v : graph_.neighbours(u)) {
      if (vertices.size() < wanted) take_cluster_of(v);
    }
  }
  for (const Vertex u : vertices) region.sizes.push_back(graph_.degree(u) + 1);
  const bool fits =
      std::reduce(region.sizes.begin(), region.sizes.end(), std::uint64_t{0}) <= max_volume;
  if (fits) link(region);
  for (const Vertex u : vertices) places_[u] = kOutside;
  return fits ? std::optional(std::move(region)) : std::nullopt;
}

void UnionCutter::link(Region& region) const {
  for (const Vertex u : region.vertices) {
    for (const Vertex v : graph_.neighbours(u)) {
      if (places_[v] != kOutside) region.neighbours.items.push_back(places_[v]);
    }
    region.neighbours.offsets.push_back(region.neighbours.items.size());
  }
}

}  // namespace mmcc
