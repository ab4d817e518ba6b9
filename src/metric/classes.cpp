#include "metric/classes.hpp"

#include <bit>

#include "core/memory_plan.hpp"
#include "graph/traverse.hpp"
#include "metric/locality.hpp"
#include "metric/twins.hpp"

namespace mmcc {
namespace {

constexpr Vertex kMedianSample = 1001;

// The median size, from evenly spaced vertices.
std::uint32_t typical_size(const Graph& graph) {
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
Array<Leader> list_leaders(Context& context, const Graph& graph, const Array<Vertex>& twins,
                           const Array<Vertex>& groups) {
  const std::size_t n = graph.vertex_count();
  // A radix sort, since a row for each group would miss the cache at every step.
  const int bits = groups.empty() ? 0 : (static_cast<int>(std::bit_width(n)) + 1) / 2;
  const std::size_t digits = std::size_t{1} << bits;
  struct Grouped {
    Leader leader;
    Vertex high_digit;
  };
  const Array<Grouped> by_low_digit =
      group_by_row<Grouped>(
          context, digits, n, n,
          [&](std::size_t begin, std::size_t end, auto emit) {
            for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
              if (twins[u] != u) continue;
              const Vertex group = groups.empty() ? 0 : groups[u];
              emit(group & (digits - 1), Grouped{{u, graph.degree(u) + 1}, group >> bits});
            }
          })
          .items;
  return group_by_row<Leader>(context, digits, by_low_digit.size(), by_low_digit.size(),
                              [&](std::size_t begin, std::size_t end, auto emit) {
                                for (std::size_t i = begin; i < end; ++i)
                                  emit(by_low_digit[i].high_digit, by_low_digit[i].leader);
                              })
      .items;
}

void add_members(Context& context, const Graph& graph, const Array<Vertex>& twins,
                 const Array<Leader>& leaders, Classes& classes) {
  // First the number of followers of each leader, then the place for its next follower.
  auto slots = tabulate<Vertex>(context, twins.size(), [](std::size_t) { return 0; });
  std::vector<Vertex> followers;
  for (Vertex u = 0; u < twins.size(); ++u) {
    if (twins[u] == u) continue;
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
    return members.size() > 1 && !adjacent(graph, members[0], members[1]) ? 2 : 0;
  });
}

// Without groups, there is no band.
Classes order_classes(Context& context, const Graph& graph, const Array<Vertex>& twins,
                      const Array<Vertex>& groups) {
  Classes classes;
  if (!groups.empty()) {
    const std::uint32_t median = typical_size(graph);
    classes.band_low = median - median / 3;
    classes.band_high = median + median / 2;
  }

  const Array<Leader> unsorted = list_leaders(context, graph, twins, groups);
  const Rows<Leader> by_size =
      group_by_row<Leader>(context, std::size_t{max_degree(graph)} + 2, unsorted.size(),
                           unsorted.size(), [&](std::size_t begin, std::size_t end, auto emit) {
                             for (std::size_t i = begin; i < end; ++i) {
                               emit(classes.size_floor(unsorted[i].size), unsorted[i]);
                             }
                           });
  classes.first_of_size.assign(by_size.offsets.begin(), by_size.offsets.end());
  classes.sizes = tabulate<std::uint32_t>(context, unsorted.size(),
                                          [&](std::size_t x) { return by_size.items[x].size; });
  add_members(context, graph, twins, by_size.items, classes);
  return classes;
}

}  // namespace

Classes make_classes(Context& context, const Graph& graph) {
  require_memory(context, "this graph", rounding_memory(graph, context.threads()));
  return order_classes(
      context, graph, earliest_twins(context, graph),
      graph.vertex_count() < kCachedVertices ? Array<Vertex>() : locality_groups(context, graph));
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
