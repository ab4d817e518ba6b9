#include "refine/region.hpp"

#include <algorithm>

#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

Region induce(Context& context, const Graph& graph, std::vector<Vertex> vertices) {
  constexpr Vertex kOutside = ~Vertex{0};
  Array<Vertex> local(graph.vertex_count(), kOutside);
  Region region{std::move(vertices), {}, {}};
  for (Vertex i = 0; i < region.vertices.size(); ++i) {
    local[region.vertices[i]] = i;
    region.sizes.push_back(graph.degree(region.vertices[i]) + 1);
  }
  const auto inside = [&](Vertex v) { return local[v] != kOutside; };
  region.neighbours = sized_rows<Vertex>(context, region.vertices.size(), [&](std::size_t i) {
    return std::ranges::count_if(graph.neighbours(region.vertices[i]), inside);
  });
  context.run_ranges(region.count(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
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

std::vector<Label> Region::embed(std::vector<Label> labels, std::span<const Label> local) const {
  const auto unused = static_cast<Label>(labels.size());
  for (Vertex i = 0; i < count(); ++i) labels[vertices[i]] = unused + local[i];
  return compact_labels(labels);
}

Region region_of_hubs(Context& context, const Graph& graph, std::uint32_t floor) {
  std::vector<bool> chosen(graph.vertex_count(), false);
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    if (graph.degree(u) > floor) for_each_closed(graph, u, [&](Vertex v) { chosen[v] = true; });
  }
  std::vector<Vertex> vertices;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    if (chosen[u]) vertices.push_back(u);
  }
  return induce(context, graph, std::move(vertices));
}

Region region_of_worst(Context& context, const Graph& graph, std::span<const Label> labels,
                       std::span<const std::uint32_t> disagreements, std::uint32_t floor,
                       std::uint64_t max_volume) {
  const std::size_t n = labels.size();
  const Rows<Vertex> clusters =
      group_by_row<Vertex>(context, n, n, n, [&](std::size_t begin, std::size_t end, auto emit) {
        for (auto u = static_cast<Vertex>(begin); u < end; ++u) emit(labels[u], u);
      });
  std::vector<Vertex> worst;
  for (Vertex u = 0; u < n; ++u) {
    if (disagreements[u] > floor) worst.push_back(u);
  }
  std::ranges::stable_sort(worst,
                           [&](Vertex u, Vertex v) { return disagreements[u] > disagreements[v]; });

  std::vector<bool> chosen(n, false);
  std::vector<Vertex> vertices;
  std::uint64_t volume = 0;
  for (const Vertex u : worst) {
    if (volume >= max_volume) break;
    for_each_closed(graph, u, [&](Vertex v) {
      if (chosen[labels[v]]) return;
      chosen[labels[v]] = true;
      for (const Vertex member : clusters[labels[v]]) {
        vertices.push_back(member);
        volume += graph.degree(member) + 1;
      }
    });
  }
  return induce(context, graph, std::move(vertices));
}

}  // namespace mmcc
