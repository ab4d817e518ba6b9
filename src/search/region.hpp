// The part of a graph that a search works on. Its vertices never share a cluster with the rest, so
// their edges to the rest are always cut and only count towards their sizes.
#pragma once

#include <span>
#include <vector>

#include <optional>
#include "core/rows.hpp"
#include "search/partition.hpp"

namespace mmcc {

struct Region {
  std::vector<Vertex> vertices;      // In the whole graph. The region numbers them from 0.
  std::vector<std::uint32_t> sizes;  // |N[u]| in the whole graph.
  Rows<Vertex> neighbours;           // Inside the region.

  Vertex count() const { return neighbours.count(); }

  Partition partition(std::span<const Label> labels) const {
    return {labels, [&](Vertex u) { return neighbours[u]; }, [&](Vertex u) { return sizes[u]; }};
  }

  // The labels of the region's vertices, numbered from 0.
  std::vector<Label> restrict(std::span<const Label> labels) const;

  // Labels for a graph of n vertices, in which those outside the region are alone.
  std::vector<Label> embed(Context& context, Vertex n, std::span<const Label> local) const;
};

// The vertices of degree above floor, and their neighbours, unless there are more than max_count.
// Any other vertex is served well enough by a cluster of its own.
std::optional<Region> region_of_hubs(Context& context, const Graph& graph, std::uint32_t floor,
                                     std::uint64_t max_count);

// One thread's scratch space for cutting out unions of clusters.
class UnionCutter {
 public:
  explicit UnionCutter(const Graph& graph) : graph_(graph) {}

  // The clusters of root and its neighbours, and then those beside the worst-served vertices taken
  // so far, until there are wanted vertices. The root is the region's vertex 0.
  // Empty if their degrees add up to more than max_volume.
  std::optional<Region> cut(const Partition& partition, Vertex root, std::uint32_t wanted,
                            std::uint64_t max_volume);

 private:
  void link(Region& region) const;

  const Graph& graph_;
  std::vector<Vertex> places_;  // In the region; kOutside between calls.
};

}  // namespace mmcc
