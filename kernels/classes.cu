// Two stable sorts put the vertices in order: by earliest twin, and then by that twin's size and
// locality group. The result is the members of the classes, end to end, and a class begins wherever
// a vertex is its own earliest twin.
#include "classes.cuh"

#include <optional>

#include "metric/classes/order.hpp"
#include "primitives.cuh"
#include "twins.cuh"

namespace mmcc::gpu {
namespace {

struct FindLowest {
  AdjacencyView graph;
  std::uint32_t* lowest;

  __device__ void operator()(std::uint64_t index) const {
    const auto u = static_cast<std::uint32_t>(index);
    lowest[u] = first_label(u, graph.row(u), graph.degree(u));
  }
};

// The rule of metric/classes/locality.cpp. A vote counts the earlier ones for its tally, which
// keeps the tallies in registers.
struct VoteOnGroups {
  AdjacencyView graph;
  const std::uint32_t* lowest;
  std::uint32_t* groups;

  __device__ void operator()(std::uint64_t u) const {
    const std::uint32_t degree = graph.degree(u);
    std::uint32_t tallies[kVoters] = {};
    std::uint64_t winner = ~lowest[u];
    for (std::uint32_t i = 0; i < kVoters; ++i) {
      if (i >= degree) continue;
      const std::uint32_t label = lowest[graph.row(u)[i]];
      tallies[i] = tally_of(label);
      std::uint32_t count = 0;
      for (std::uint32_t j = 0; j < kVoters; ++j)
        count += j <= i && tallies[j] == tallies[i] ? 1 : 0;
      const std::uint64_t vote = (std::uint64_t{count} << 32) | ~label;
      if (vote > winner) winner = vote;
    }
    groups[u] = ~static_cast<std::uint32_t>(winner);
  }
};

struct ListVertices {
  std::uint32_t* vertices;

  __device__ void operator()(std::uint64_t u) const { vertices[u] = static_cast<std::uint32_t>(u); }
};

struct KeyBySize {
  AdjacencyView graph;
  const std::uint32_t* leaders;
  const std::uint32_t* groups;  // Null for none.
  int group_bits;
  std::uint32_t band_low;
  std::uint32_t band_high;
  std::uint64_t* keys;

  __device__ void operator()(std::uint64_t i) const {
    const std::uint32_t u = leaders[i];
    const std::uint64_t size = floor_in_band(graph.degree(u) + 1, band_low, band_high);
    keys[i] = (size << group_bits) | (groups == nullptr ? 0 : groups[u]);
  }
};

struct MarkLeaders {
  const std::uint32_t* members;
  const std::uint32_t* earliest;
  std::uint32_t* marks;

  __device__ void operator()(std::uint64_t i) const {
    marks[i] = earliest[members[i]] == members[i] ? 1 : 0;
  }
};

struct DescribeClasses {
  AdjacencyView graph;
  const std::uint32_t* members;
  const std::uint32_t* leaders_before;  // For each place, and for the end.
  const std::uint8_t* adjacent;
  std::uint64_t* member_offsets;
  std::uint32_t* sizes;
  std::uint8_t* twin_differences;

  __device__ void operator()(std::uint64_t i) const {
    const std::uint32_t x = leaders_before[i];
    if (i == graph.vertex_count) {
      member_offsets[x] = i;
    } else if (leaders_before[i + 1] != x) {
      const bool has_twin = i + 1 < graph.vertex_count && leaders_before[i + 2] == x + 1;
      member_offsets[x] = i;
      sizes[x] = graph.degree(members[i]) + 1;
      twin_differences[x] = has_twin && adjacent[members[i + 1]] == 0 ? 2 : 0;
    }
  }
};

Buffer<std::uint32_t> locality_groups(const Stream& stream, const AdjacencyView& graph) {
  const auto lowest = stream.allocate<std::uint32_t>(graph.vertex_count);
  auto groups = stream.allocate<std::uint32_t>(graph.vertex_count);
  for_each_index(stream, graph.vertex_count, FindLowest{graph, lowest.data()});
  for_each_index(stream, graph.vertex_count, VoteOnGroups{graph, lowest.data(), groups.data()});
  return groups;
}

Buffer<std::uint32_t> order_members(const Stream& stream, const AdjacencyView& graph,
                                    const Twins& twins, const DeviceClassOrder& order) {
  const std::uint32_t n = graph.vertex_count;
  auto members = stream.allocate<std::uint32_t>(n);
  auto leaders = stream.clone(twins.earliest.data(), n);
  for_each_index(stream, n, ListVertices{members.data()});
  sort_by_key(stream, leaders, members, bits_up_to(n));

  const bool grouped = order.band_high != 0;
  const auto groups = grouped ? locality_groups(stream, graph) : Buffer<std::uint32_t>();
  const int group_bits = grouped ? bits_up_to(n).end : 0;
  auto keys = stream.allocate<std::uint64_t>(n);
  for_each_index(stream, n,
                 KeyBySize{graph, leaders.data(), groups.data(), group_bits, order.band_low,
                           order.band_high, keys.data()});
  sort_by_key(stream, keys, members,
              bits_up_to((order.max_degree + std::uint64_t{1}) << group_bits));
  return members;
}

// Empty if hashes collided.
std::optional<DeviceClasses> try_classes(const Adjacency& adjacency, const DeviceClassOrder& order,
                                         std::uint32_t salt) {
  const Stream& stream = adjacency.stream;
  const AdjacencyView graph = adjacency.view();
  const std::uint64_t n = graph.vertex_count;
  // The count of classes comes at place n, and the collision flag after it, for one wait.
  const auto marks = stream.zeros<std::uint32_t>(n + 2);
  const Twins twins =
      guess_twins(adjacency, salt, salt == 0 ? order.first_hash_mask : ~0ULL, marks.data() + n + 1);
  const auto members = order_members(stream, graph, twins, order);
  for_each_index(stream, n, MarkLeaders{members.data(), twins.earliest.data(), marks.data()});
  exclusive_scan(stream, marks.data(), n + 1);
  const std::vector<std::uint32_t> outcome = stream.download(marks.data() + n, 2);
  if (outcome[1] != 0) return std::nullopt;

  const std::uint64_t count = outcome[0];
  const auto offsets = stream.allocate<std::uint64_t>(count + 1);
  const auto sizes = stream.allocate<std::uint32_t>(count);
  const auto differences = stream.allocate<std::uint8_t>(count);
  for_each_index(stream, n + 1,
                 DescribeClasses{graph, members.data(), marks.data(), twins.adjacent.data(),
                                 offsets.data(), sizes.data(), differences.data()});
  DeviceClasses classes;
  std::tie(classes.member_offsets, classes.members, classes.sizes, classes.twin_differences) =
      stream.download_all(offsets, members, sizes, differences);
  return classes;
}

}  // namespace

DeviceClasses find_classes(const Adjacency& adjacency, const DeviceClassOrder& order) {
  const TraceRange trace("mmcc: classes");
  // Hashes of 64 bits seldom collide once, so this many times points to a faulty device.
  constexpr std::uint32_t kAttempts = 16;
  for (std::uint32_t salt = 0; salt < kAttempts; ++salt) {
    if (auto classes = try_classes(adjacency, order, salt)) return std::move(*classes);
  }
  throw ResourceError("the GPU failed to tell twins apart");
}

}  // namespace mmcc::gpu
