// Merges twins into classes and puts the classes in the joins' order: by size, then by locality
// group on a graph too large for the cache, then by earliest vertex. Every step is a stable
// counting sort, so the time is linear and the order is the same on any number of threads.
#include "metric/classes/classes.hpp"

#include <bit>
#include <cassert>

#include "core/memory_plan.hpp"
#include "metric/classes/locality.hpp"
#include "metric/classes/twins.hpp"

namespace mmcc {
namespace {

// The median only places the band, so a rough one will do. Odd, so that there is a middle.
constexpr Vertex kMedianSample = 1001;

// The band holds the sizes within a factor of 3/2 of the median: from a third below it to a half
// above. The degree window of a usual radius is wider than that.
constexpr std::uint32_t kBandBelowDivisor = 3;
constexpr std::uint32_t kBandAboveDivisor = 2;

// The median size, from evenly spaced vertices.
std::uint32_t typical_size(const GraphShare& graph) {
  std::vector<std::uint32_t> sizes;
  for (std::uint64_t i = 0; i < kMedianSample; ++i) {
    sizes.push_back(graph.degree(static_cast<Vertex>(i * graph.vertex_count() / kMedianSample)) +
                    1);
  }
  std::nth_element(sizes.begin(), sizes.begin() + kMedianSample / 2, sizes.end());
  return sizes[kMedianSample / 2];
}

struct Leader {
  Vertex vertex;
  std::uint32_t size;
};

// The earliest vertex of each class, by group where there are groups, and then in vertex order.
Array<Leader> list_leaders(Context& context, const GraphShare& graph, const Array<Vertex>& twins,
                           const Array<Vertex>& groups) {
  const std::size_t n = graph.vertex_count();
  const auto for_each_leader = [&](std::size_t begin, std::size_t end, auto visit) {
    for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
      if (twins[u] == u) visit(Leader{u, graph.degree(u) + 1});
    }
  };
  if (groups.empty()) {
    const auto in_one_row = [&](std::size_t begin, std::size_t end, auto emit) {
      for_each_leader(begin, end, [&](Leader leader) { emit(0, leader); });
    };
    return group_by_row<Leader>(context, 1, n, n, in_one_row).items;
  }
  // A radix sort, since a row for each group would miss the cache at every step.
  const int bits = (static_cast<int>(std::bit_width(n)) + 1) / 2;
  const std::size_t digits = std::size_t{1} << bits;
  struct Grouped {
    Leader leader;
    Vertex high_digit;
  };
  const auto to_low_digit = [&](std::size_t begin, std::size_t end, auto emit) {
    for_each_leader(begin, end, [&](Leader leader) {
      const Vertex group = groups[leader.vertex];
      emit(group & (digits - 1), Grouped{leader, group >> bits});
    });
  };
  const Array<Grouped> by_low_digit =
      group_by_row<Grouped>(context, digits, n, n, to_low_digit).items;
  return group_by_row<Leader>(context, digits, by_low_digit.size(), by_low_digit.size(),
                              [&](std::size_t begin, std::size_t end, auto emit) {
                                for (std::size_t i = begin; i < end; ++i)
                                  emit(by_low_digit[i].high_digit, by_low_digit[i].leader);
                              })
      .items;
}

void add_members(Context& context, const GraphShare& graph, const Array<Vertex>& twins,
                 const Array<Leader>& leaders, Classes& classes) {
  // First the number of followers of each leader, then the place for its next follower.
  auto slots = tabulate<Vertex>(context, twins.size(), [](std::size_t) { return 0; });
  std::vector<Vertex> followers;
  for (Vertex u = 0; u < twins.size(); ++u) {
    if (twins[u] == u) continue;
    assert(twins[u] < u && twins[twins[u]] == twins[u]);
    followers.push_back(u);
    ++slots[twins[u]];
  }
  classes.members = sized_rows<Vertex>(context, leaders.size(), [&](std::size_t x) {
    return followers.empty() ? 1 : slots[leaders[x].vertex] + 1;
  });
  context.run_ranges(leaders.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t x = begin; x < end; ++x) {
      const auto first = static_cast<Vertex>(classes.members.offsets[x]);
      classes.members.items[first] = leaders[x].vertex;
      if (classes.members.size(x) > 1) slots[leaders[x].vertex] = first + 1;
    }
  });
  for (const Vertex u : followers) classes.members.items[slots[twins[u]]++] = u;
  classes.twin_differences = tabulate<std::uint8_t>(context, leaders.size(), [&](std::size_t x) {
    const auto members = classes.members[x];
    const bool is_known = members.size() > 1 && graph.holds(members[0]);
    return is_known && !std::ranges::binary_search(graph.rows().neighbours(members[0]), members[1])
               ? 2
               : 0;
  });
  if (graph.ranks() != nullptr) graph.ranks()->add_up(classes.twin_differences);
}

// Without groups, there is no band.
Classes order_classes(Context& context, const GraphShare& graph, const Array<Vertex>& twins,
                      const Array<Vertex>& groups) {
  Classes classes;
  if (!groups.empty()) place_band(graph, classes);

  const Array<Leader> unsorted = list_leaders(context, graph, twins, groups);
  const std::uint32_t largest = std::max(
      1U, greatest(context, unsorted.size(), [&](std::size_t i) { return unsorted[i].size; }));
  const Rows<Leader> by_size =
      group_by_row<Leader>(context, std::size_t{largest} + 1, unsorted.size(), unsorted.size(),
                           [&](std::size_t begin, std::size_t end, auto emit) {
                             for (std::size_t i = begin; i < end; ++i) {
                               emit(classes.size_floor(unsorted[i].size), unsorted[i]);
                             }
                           });
  classes.first_of_size.assign(by_size.offsets.begin(), by_size.offsets.end());
  classes.sizes = tabulate<std::uint32_t>(context, unsorted.size(),
                                          [&](std::size_t x) { return by_size.items[x].size; });
  add_members(context, graph, twins, by_size.items, classes);
  assert(classes.members.items.size() == graph.vertex_count());
  assert(std::ranges::is_sorted(classes.sizes, {},
                                [&](auto size) { return classes.size_floor(size); }));
  return classes;
}

}  // namespace

void place_band(const GraphShare& graph, Classes& classes) {
  const std::uint32_t median = typical_size(graph);
  classes.band_low = median - median / kBandBelowDivisor;
  classes.band_high = median + median / kBandAboveDivisor;
}

Classes make_classes(Context& context, const Graph& graph, Vertex cached_vertices) {
  require_rounding_memory(context, graph);
  return make_classes(
      context, graph,
      graph.vertex_count() < cached_vertices ? Array<Vertex>() : locality_groups(context, graph));
}

Classes make_classes(Context& context, const GraphShare& graph, const Array<Vertex>& groups) {
  require_rounding_memory(context, graph.rows());
  return order_classes(context, graph, earliest_twins(context, graph), groups);
}

Classes make_single_classes(Context& context, const Graph& graph, std::uint32_t exact_up_to) {
  const auto themselves =
      tabulate<Vertex>(context, graph.vertex_count(), [](std::size_t u) { return u; });
  Classes classes = order_classes(context, graph, themselves, {});
  classes.exact_up_to = exact_up_to;
  std::ranges::fill(classes.first_of_size, 0);
  return classes;
}

}  // namespace mmcc
