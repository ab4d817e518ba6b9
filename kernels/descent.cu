// Lowers the total in the synchronous steps of search/lower_total.cpp. The waiting vertices propose
// (proposals.cu), the proposals of the highest rank in both their clusters stand, and the rest
// wait. Winners share no cluster, so each updates its two without atomics.
//
// The device keeps no lists of members. After each step, one pass over the vertices finds those at
// the cap and the unused labels afresh. A round starts from every vertex that may gain. The host
// wakes fewer, but it leaves out only vertices with no move, so the proposals are the same.
#include "descent.cuh"

#include <algorithm>
#include <array>
#include <numeric>

#include "evaluation.cuh"
#include "primitives.cuh"
#include "proposals.cuh"

namespace mmcc::gpu {
namespace {

// Vertices are listed by the team that their rows need.
enum RowWidth : std::uint32_t { kNarrowRows, kWideRows, kHubRows, kRowWidths };

struct StepLengths {
  std::uint32_t waiting[kRowWidths];
  std::uint32_t winners[kRowWidths];
  std::uint32_t labels_taken;
};

struct FindOffsets {
  DescentView state;

  __device__ void operator()(std::uint64_t u) const {
    state.offsets[u] =
        static_cast<std::int32_t>(state.counts[u] - state.cluster_sizes[state.labels[u]]);
  }
};

// For each vertex, and for the cluster of the same number.
struct SurveyClusters {
  DescentView state;
  std::uint32_t cap;
  std::uint32_t* unused;
  std::uint32_t* unused_length;

  __device__ void operator()(std::uint64_t index, bool in_range) const {
    const auto u = static_cast<std::uint32_t>(index);
    if (in_range) state.claims[u] = 0;
    push_by_warp(unused, unused_length, in_range && state.cluster_sizes[u] == 0, u);
    std::uint32_t label = kNone;
    bool at_cap = false;
    if (index < state.graph.vertex_count) {
      label = state.labels[u];
      const std::uint32_t count = state.cluster_sizes[label] + state.offsets[u];
      at_cap = count == cap;
      state.counts[u] = count;
      state.tags[u] = at_cap ? label | kAtCap : label;
    }
    add_by_row(state.members_at_cap, label, at_cap ? 1U : 0U);
  }
};

struct WakeVertices {
  DescentView state;
  std::uint32_t* narrow;
  std::uint32_t* wide;
  std::uint32_t* hubs;
  StepLengths* lengths;

  __device__ void operator()(std::uint64_t index, bool in_range) const {
    const auto u = static_cast<std::uint32_t>(index);
    const std::uint32_t degree = in_range ? state.graph.degree(u) : 0;
    const bool wakes = in_range && may_gain_by_moving(degree, state.offsets[u], state.counts[u]);
    push_by_warp(narrow, lengths->waiting + kNarrowRows, wakes && degree <= kNarrowDegree, u);
    push_by_warp(wide, lengths->waiting + kWideRows,
                 wakes && degree > kNarrowDegree && degree <= kWideDegree, u);
    push_by_warp(hubs, lengths->waiting + kHubRows, wakes && degree > kWideDegree, u);
  }
};

// Makes the moves that stand, apart from the offsets of the movers' neighbours.
struct JudgeProposals {
  DescentView state;
  const std::uint32_t* proposers;
  RowWidth width;
  const std::uint32_t* unused;
  std::uint32_t* waiting;
  std::uint32_t* winners;
  StepLengths* lengths;
  std::uint32_t* changed;  // For each cluster: its label once it has changed, and kNone before.

  __device__ void operator()(std::uint64_t i, bool in_range) const {
    const std::uint32_t u = in_range ? proposers[i] : 0;
    const std::uint32_t gain = in_range ? state.gains[u] : 0;
    const std::uint32_t from = gain == 0 ? kNone : state.labels[u];
    std::uint32_t to = gain == 0 ? kNone : state.targets[u];
    const std::uint64_t rank = rank_of_move(gain, u);
    const bool stands =
        gain != 0 && state.claims[from] == rank && (to == kNone || state.claims[to] == rank);
    push_by_warp(waiting, lengths->waiting + width, gain != 0 && !stands, u);
    push_by_warp(winners, lengths->winners + width, stands, u);
    const std::uint32_t taken = claim_by_warp(&lengths->labels_taken, stands && to == kNone);
    if (!stands) return;
    if (to == kNone) to = unused[taken];
    state.labels[u] = to;
    --state.cluster_sizes[from];
    state.offsets[u] =
        static_cast<std::int32_t>(state.counts[u] - gain - ++state.cluster_sizes[to]);
    changed[from] = from;
    changed[to] = to;
  }
};

// The tags still hold the labels from before the moves.
template <typename Team>
struct ShiftOffsets {
  DescentView state;
  VertexList winners;

  __device__ void operator()() const {
    for_each_of_team<Team>(winners, [&](std::uint32_t u) {
      const std::uint32_t from = state.tags[u] & ~kAtCap;
      const std::uint32_t to = state.labels[u];
      const std::uint32_t degree = state.graph.degree(u);
      const std::uint32_t* row = state.graph.row(u);
      for (std::uint32_t i = place_in_team<Team>(); i < degree; i += Team::kThreads) {
        const std::uint32_t label = state.tags[row[i]] & ~kAtCap;
        if (label == from || label == to) state.offsets[row[i]] += label == from ? 2 : -2;
      }
    });
  }
};

class DeviceDescender {
 public:
  DeviceDescender(const Adjacency& adjacency, const DeviceDescentStart& start)
      : adjacency_(adjacency), start_(start) {
    for_each_index(stream_, n_, FindOffsets{view()});
    survey();
  }

  DeviceDescent run() {
    while (run_round() > start_.few_moves) continue;
    DeviceDescent paused;
    // The list of unused labels is no longer needed.
    const std::uint32_t changes = select_present(stream_, changed_, unused_);
    std::tie(paused.labels, paused.disagreements, paused.changed) =
        stream_.download_all(labels_, counts_, std::span(unused_.data(), changes));
    if (queued_) paused.queue = queue();
    return paused;
  }

 private:
  using Words = Buffer<std::uint32_t>;
  using Lists = std::array<Words, kRowWidths>;

  // Returns the number of moves, or 0 if a queue or a stop cut the round short.
  std::uint64_t run_round() {
    stream_.fill_bytes(changed_.data(), changed_.size(), 0xff);
    const auto counters = stream_.zeros<StepLengths>(1);
    for_each_in_blocks(
        stream_, n_,
        WakeVertices{view(), waiting_[kNarrowRows].data(), waiting_[kWideRows].data(),
                     waiting_[kHubRows].data(), counters.data()});
    lengths_ = stream_.read(counters.data());
    std::uint64_t moves = 0;
    while (total(lengths_.waiting) != 0) {
      if (start_.stops()) return 0;
      step();
      const std::uint64_t winners = total(lengths_.winners);
      queued_ = forms_queue(winners, winners + total(lengths_.waiting));
      if (queued_) return 0;
      moves += winners;
    }
    return moves;
  }

  void step() {
    const DescentView state = view();
    propose_narrow(stream_, state, waiting(kNarrowRows));
    propose_wide(stream_, state, waiting(kWideRows));
    // The hubs' tables may take as much memory as the rows do.
    propose_hubs(stream_, state, waiting(kHubRows), start_.max_degree,
                 adjacency_.neighbours.size() * sizeof(std::uint32_t));
    const auto counters = stream_.zeros<StepLengths>(1);
    for (const RowWidth width : {kNarrowRows, kWideRows, kHubRows}) {
      for_each_in_blocks(stream_, lengths_.waiting[width],
                         JudgeProposals{state, waiting_[width].data(), width, unused_.data(),
                                        losers_[width].data(), winners_[width].data(),
                                        counters.data(), changed_.data()});
    }
    lengths_ = stream_.read(counters.data());
    std::swap(waiting_, losers_);
    if (total(lengths_.winners) == 0) return;
    shift_offsets<WarpTeam>(kNarrowRows);
    shift_offsets<BlockTeam>(kWideRows);
    shift_offsets<BlockTeam>(kHubRows);
    survey();
  }

  template <typename Team>
  void shift_offsets(RowWidth width) {
    const VertexList winners{winners_[width].data(), lengths_.winners[width]};
    launch(stream_, std::uint64_t{winners.length} * Team::kThreads,
           ShiftOffsets<Team>{view(), winners});
  }

  void survey() {
    stream_.fill_bytes(members_at_cap_.data(), members_at_cap_.size(), 0);
    const auto length = stream_.zeros<std::uint32_t>(1);
    for_each_in_blocks(stream_, n_ + 1,
                       SurveyClusters{view(), start_.cap, unused_.data(), length.data()});
  }

  // The waiting vertices, the highest rank first.
  std::vector<std::uint32_t> queue() const {
    const auto listed = [&](RowWidth width) {
      return std::span(waiting_[width].data(), lengths_.waiting[width]);
    };
    std::vector<std::uint32_t> gains;
    std::vector<std::uint32_t> all;
    std::vector<std::uint32_t> wide;
    std::vector<std::uint32_t> hubs;
    std::tie(gains, all, wide, hubs) =
        stream_.download_all(gains_, listed(kNarrowRows), listed(kWideRows), listed(kHubRows));
    all.insert(all.end(), wide.begin(), wide.end());
    all.insert(all.end(), hubs.begin(), hubs.end());
    std::sort(all.begin(), all.end(), [&](std::uint32_t u, std::uint32_t v) {
      return rank_of_move(gains[u], u) > rank_of_move(gains[v], v);
    });
    return all;
  }

  static std::uint64_t total(std::span<const std::uint32_t> lengths) {
    return std::reduce(lengths.begin(), lengths.end(), std::uint64_t{0});
  }

  VertexList waiting(RowWidth width) const {
    return {waiting_[width].data(), lengths_.waiting[width]};
  }

  Words words(std::uint64_t count) const { return stream_.allocate<std::uint32_t>(count); }

  Lists lists() const {
    const std::uint64_t entries = adjacency_.neighbours.size();
    return {words(n_), words(std::min(n_, entries / kNarrowDegree)),
            words(std::min(n_, entries / kWideDegree))};
  }

  DescentView view() const {
    return {.graph = adjacency_.view(),
            .labels = labels_.data(),
            .offsets = offsets_.data(),
            .cluster_sizes = cluster_sizes_.data(),
            .counts = counts_.data(),
            .tags = tags_.data(),
            .members_at_cap = members_at_cap_.data(),
            .gains = gains_.data(),
            .targets = targets_.data(),
            .claims = claims_.data()};
  }

  const Adjacency& adjacency_;
  const DeviceDescentStart& start_;
  const Stream& stream_ = adjacency_.stream;
  std::uint64_t n_ = start_.labels.size();
  Words labels_ = stream_.upload(start_.labels);
  Words counts_ = stream_.upload(start_.disagreements);
  Words cluster_sizes_ = count_members(stream_, labels_);
  Buffer<std::int32_t> offsets_ = stream_.allocate<std::int32_t>(n_);
  Words tags_ = words(n_);
  Words members_at_cap_ = words(n_ + 1);
  Words gains_ = stream_.zeros<std::uint32_t>(n_);
  Words targets_ = words(n_);
  Buffer<unsigned long long> claims_ = stream_.allocate<unsigned long long>(n_ + 1);
  Words unused_ = words(n_ + 1);
  Words changed_ = words(n_ + 1);
  Lists waiting_ = lists();
  Lists losers_ = lists();
  Lists winners_ = lists();
  StepLengths lengths_{};
  bool queued_ = false;
};

}  // namespace

DeviceDescent descend(const Adjacency& adjacency, const DeviceDescentStart& start) {
  const TraceRange trace("mmcc: lowering the total");
  return DeviceDescender(adjacency, start).run();
}

}  // namespace mmcc::gpu
