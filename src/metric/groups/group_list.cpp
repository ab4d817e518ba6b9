// Groups are dealt into buckets by a hash of their names, and each bucket is sorted in the cache.
#include "metric/groups/group_list.hpp"

#include "core/random.hpp"
#include "metric/classes/locality.hpp"
#include "metric/groups/token_table.hpp"

namespace mmcc {
namespace {

// Evenly spaced vertices, each judged by its first few neighbours. The groups pass if at most one
// part in walked_share of the wedges would have to be walked.
struct Sample {
  std::uint64_t vertices;
  std::uint32_t neighbours;
  std::uint64_t walked_share;
};
constexpr Sample kFullSample{.vertices = 2048, .neighbours = kMaxGroupSize, .walked_share = 8};
// Lenient, since the full sample follows it.
constexpr Sample kGlance{.vertices = 24, .neighbours = 12, .walked_share = 3};

// Keeps one hub from deciding, and the sums from overflowing.
constexpr std::uint64_t kMaxSampledSize = 2 * kMaxGroupSize;

constexpr std::size_t kMembersPerBucket = 4096;
constexpr std::size_t kMaxBuckets = 2048;

struct Member {
  Vertex group;
  Vertex vertex;
};

struct alignas(64) BucketSorter {
  void sort(std::span<Member> bucket, Vertex* out) {
    numbers.reset(bucket.size());
    ends.clear();
    for (Member& member : bucket) {
      std::uint32_t& number = numbers[member.group];
      if (number == 0) {
        ends.push_back(0);
        number = static_cast<std::uint32_t>(ends.size());
      }
      member.group = number - 1;
      ++ends[member.group];
    }
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
    for (const Member member : bucket) out[ends[member.group]++] = member.vertex;
    std::uint32_t begin = 0;
    for (const std::uint32_t end : ends) {
      const std::uint32_t starts = end - begin > kMaxGroupSize ? end - begin : 1;
      for (Vertex& member : std::span(out + begin, starts)) member |= kStartsGroup;
      begin = end;
    }
  }

  TokenTable numbers;
  std::vector<std::uint32_t> ends;
};

template <typename GroupOf>
bool passes(const GraphShare& graph, Fraction radius, Sample sample, GroupOf group_of) {
  std::uint64_t all = 0;
  std::uint64_t walked = 0;
  for (std::uint64_t i = 0; i < sample.vertices && graph.vertex_count() != 0; ++i) {
    const auto u = static_cast<Vertex>(i * graph.vertex_count() / sample.vertices);
    if (!graph.holds(u)) continue;
    const auto size =
        static_cast<std::uint32_t>(std::min<std::uint64_t>(graph.degree(u) + 1, kMaxSampledSize));
    const std::uint32_t asked = std::min(size - 1, sample.neighbours);
    const Vertex group = group_of(u);
    const auto others = static_cast<std::uint32_t>(std::ranges::count_if(
        graph.rows().neighbours(u).first(asked), [&](Vertex w) { return group_of(w) != group; }));
    all += std::uint64_t{size} * size;
    if (size > kMaxGroupSize ||
        (others != 0 && others * (size - 1) / asked + 1 >= required_common(2 * size, radius))) {
      walked += std::uint64_t{size} * size;
    }
  }
  walked = graph.sum(walked);
  return sample.walked_share * walked < graph.sum(all);
}

}  // namespace

bool groups_hold_most(const GraphShare& graph, const Array<Vertex>& groups, Fraction radius) {
  return passes(graph, radius, kFullSample, [&](Vertex u) { return groups[u]; });
}

bool groups_look_likely(const Graph& graph, Fraction radius) {
  return passes(graph, radius, kGlance, [&](Vertex u) { return locality_group(graph, u); });
}

Array<Vertex> list_groups(Context& context, const GraphShare& graph, const Array<Vertex>& groups) {
  const std::size_t n = groups.size();
  const std::size_t parts = graph.ranks() == nullptr ? 1 : graph.ranks()->count();
  const std::size_t count = std::min(n / parts / kMembersPerBucket + 1, kMaxBuckets);
  const std::size_t first = graph.ranks() == nullptr ? 0 : graph.ranks()->rank() * count;
  Rows<Member> buckets = group_by_row<Member>(
      context, count, n, n, [&](std::size_t begin, std::size_t end, auto emit) {
        for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
          const std::size_t bucket = ((mix(groups[u]) >> 32) * count * parts >> 32) - first;
          if (bucket < count) emit(bucket, Member{groups[u], u});
        }
      });
  Array<Vertex> listed(buckets.items.size());
  std::vector<BucketSorter> sorters(context.threads());
  context.run_ranges(count, 1, [&](std::size_t bucket, std::size_t, int worker) {
    sorters[worker].sort(buckets[bucket], listed.data() + buckets.offsets[bucket]);
  });
  return listed;
}

}  // namespace mmcc
