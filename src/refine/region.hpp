// The part of a graph that a search works on. Its vertices never share a cluster with the rest, so
// their edges to the rest are always cut and only count towards their sizes.
#pragma once

#include <span>
#include <vector>

#include "core/rows.hpp"
#include "mmcc/evaluate.hpp"

namespace mmcc {

struct Region {
  std::vector<Vertex> vertices;      // In the whole graph. The region numbers them from 0.
  std::vector<std::uint32_t> sizes;  // |N[u]| in the whole graph.
  Rows<Vertex> neighbours;           // Inside the region.

  Vertex count() const { return neighbours.count(); }

  // The labels of the region's vertices, numbered from 0.
  std::vector<Label> restrict(std::span<const Label> labels) const;

  // labels, with the region's vertices moved to the clusters that local gives them.
  std::vector<Label> embed(std::vector<Label> labels, std::span<const Label> local) const;
};

// The vertices of degree above floor, and their neighbours. Any other vertex is served well enough
// by a cluster of its own.
Region region_of_hubs(Context& context, const Graph& graph, std::uint32_t floor);

// The whole clusters in and beside which the worst-served vertices lie, worst first, until the
// degrees add up to max_volume or the rest have at most floor disagreements.
Region region_of_worst(Context& context, const Graph& graph, std::span<const Label> labels,
                       std::span<const std::uint32_t> disagreements, std::uint32_t floor,
                       std::uint64_t max_volume);

}  // namespace mmcc
