// The rows of the metric: one for each class of interchangeable vertices, in the order that the
// joins want. Classes go by neighbourhood size, so that the degree window is a range of ids.
// Sizes near the median form one band, ordered for locality instead, since the window would save
// nothing among them.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/share.hpp"
#include "metric/arithmetic.hpp"
#include "metric/classes/order.hpp"

namespace mmcc {

using ClassId = std::uint32_t;

// With fewer vertices, arrays over them stay in cache in any order.
inline constexpr Vertex kCachedVertices = 1U << 17;

struct Classes {
  Rows<Vertex> members;                   // In vertex order.
  Array<std::uint32_t> sizes;             // |N[u]| of each member.
  Array<std::uint8_t> twin_differences;   // |N[u] Δ N[v]| of two members: 0 or 2.
  std::uint32_t exact_up_to = kAllExact;  // See stored_distance().
  std::uint32_t band_low = 0;
  std::uint32_t band_high = 0;
  std::vector<ClassId> first_of_size;  // For each size: the first class that may be as large.

  ClassId count() const { return members.count(); }
  std::uint32_t weight(ClassId x) const { return members.size(x); }
  Vertex leader(ClassId x) const { return members.items[members.offsets[x]]; }

  Fraction distance(ClassId x, ClassId y, std::uint32_t difference) const {
    return stored_distance(sizes[x], sizes[y], difference, exact_up_to);
  }
  Fraction twin_distance(ClassId x) const { return distance(x, x, twin_differences[x]); }

  // No class after one of this size is smaller than this.
  std::uint32_t size_floor(std::uint32_t size) const {
    return floor_in_band(size, band_low, band_high);
  }

  // No class before this one is within radius of x, or of a class after x.
  ClassId window_begin(ClassId x, Fraction radius) const {
    return first_of_size[size_floor(smallest_partner(size_floor(sizes[x]), radius))];
  }

  // No class from this one on is within radius of x.
  ClassId window_end(ClassId x, Fraction radius) const {
    const std::uint64_t largest =
        std::uint64_t{sizes[x]} * radius.denominator / (radius.denominator - radius.numerator);
    return largest + 1 < first_of_size.size() ? first_of_size[largest + 1] : count();
  }
};

// With fewer than cached_vertices, which is at least 1, there is no band and no order for locality.
Classes make_classes(Context& context, const Graph& graph,
                     Vertex cached_vertices = kCachedVertices);
// The same, given the locality groups or none. Collective if the graph is shared.
Classes make_classes(Context& context, const GraphShare& graph, const Array<Vertex>& groups);

// Sets only the band, round the median size of a graph that is not empty.
void place_band(const GraphShare& graph, Classes& classes);

// For a metric under which twins may differ and the window does not hold: a class for each vertex,
// by size and then in vertex order.
Classes make_single_classes(Context& context, const Graph& graph, std::uint32_t exact_up_to);

// For a walk over the classes in order: requests the neighbours of a class a little after x.
// Inlined by force, since the compiler drops a call to a function that only prefetches.
[[gnu::always_inline]] inline void prefetch_neighbours(const Graph& graph, const Classes& classes,
                                                       ClassId x) {
  // Far enough for the list to arrive from memory while the classes between are worked on.
  constexpr ClassId kAhead = 6;
  if (x + kAhead >= classes.count()) return;
  const auto neighbours = graph.neighbours(classes.leader(x + kAhead));
  __builtin_prefetch(neighbours.data());
  __builtin_prefetch(neighbours.data() + neighbours.size());
}

}  // namespace mmcc
