// Finds the best move of each waiting vertex. A team of threads takes a vertex, tallies its
// neighbours by cluster in a hash table, and then weighs the clusters that it met. A narrow row
// gets a warp, and a wide one a block; both keep the table in shared memory. A hub gets a block and
// a table in global memory.
#include "proposals.cuh"

namespace mmcc::gpu {
namespace {

// What a vertex has in one other cluster.
struct alignas(16) ClusterTally {
  std::uint32_t label;
  std::uint32_t first;  // The place in its row of the earliest neighbour there.
  std::uint32_t neighbours;
  std::uint32_t neighbours_at_cap;
};

// An offer is the count after the move, and then one more than the place of the earliest neighbour
// in the cluster. So the least is the best, and going alone loses ties.
__device__ std::uint64_t offer_of(std::uint32_t after, std::uint32_t order) {
  return (std::uint64_t{after} << 32) | order;
}

constexpr std::uint64_t kMustStay = 0;
constexpr std::uint64_t kNoOffer = ~std::uint64_t{0};

__device__ std::uint64_t least_of(WarpTeam /*team*/, std::uint64_t value) {
  for (std::uint32_t step = kWarpLanes / 2; step != 0; step /= 2) {
    const std::uint64_t other = __shfl_xor_sync(kAllLanes, value, step);
    if (other < value) value = other;
  }
  return value;
}

// A barrier must come between two calls.
__device__ std::uint64_t least_of(BlockTeam /*team*/, std::uint64_t value) {
  __shared__ std::uint64_t of_warp[kBlockWarps];
  value = least_of(WarpTeam{}, value);
  if (lane_id() == 0) of_warp[threadIdx.x / kWarpLanes] = value;
  __syncthreads();
  return least_of(WarpTeam{}, of_warp[lane_id() % kBlockWarps]);
}

__device__ void tally_neighbour(ClusterTally* table, std::uint32_t slots, std::uint32_t tag,
                                std::uint32_t place) {
  const std::uint32_t label = tag & ~kAtCap;
  std::uint32_t slot = __umulhi(scramble(label), slots);
  while (true) {
    const std::uint32_t held = atomicCAS(&table[slot].label, kNone, label);
    if (held == kNone || held == label) break;
    slot = slot + 1 == slots ? 0 : slot + 1;
  }
  atomicMin(&table[slot].first, place);
  atomicAdd(&table[slot].neighbours, 1U);
  if (tag != label) atomicAdd(&table[slot].neighbours_at_cap, 1U);
}

// Joining adds a disagreement to each member that is no neighbour, so none may be at the cap.
__device__ std::uint64_t weigh_cluster(const DescentView& state, ClusterTally tally,
                                       std::uint32_t degree, std::uint32_t now) {
  if (tally.label == kNone || degree - tally.neighbours >= now) return kNoOffer;
  const std::uint32_t after = degree + state.cluster_sizes[tally.label] - 2 * tally.neighbours;
  if (after >= now || state.members_at_cap[tally.label] != tally.neighbours_at_cap) return kNoOffer;
  return offer_of(after, tally.first + 1);
}

template <typename Team>
__device__ std::uint64_t best_offer(const DescentView& state, std::uint32_t u,
                                    ClusterTally* table) {
  const std::uint32_t own = place_in_team<Team>();
  const std::uint32_t degree = state.graph.degree(u);
  const std::uint32_t* row = state.graph.row(u);
  const std::uint32_t from = state.labels[u];
  const std::uint32_t now = state.counts[u];
  const std::uint32_t slots = 2 * degree;
  // A thread clears the slots that it read for the last vertex, so no barrier is needed before.
  for (std::uint64_t i = own; i < slots; i += Team::kThreads) table[i] = {kNone, kNone, 0, 0};
  Team::sync();
  std::uint64_t best = degree < now ? offer_of(degree, kNone) : kNoOffer;
  for (std::uint32_t i = own; i < degree; i += Team::kThreads) {
    const std::uint32_t tag = state.tags[row[i]];
    // Leaving adds a disagreement to each neighbour that stays behind.
    if (tag == (from | kAtCap)) best = kMustStay;
    if ((tag & ~kAtCap) != from) tally_neighbour(table, slots, tag, i);
  }
  Team::sync();
  for (std::uint64_t i = own; i < slots; i += Team::kThreads) {
    const std::uint64_t offer = weigh_cluster(state, table[i], degree, now);
    if (offer < best) best = offer;
  }
  return least_of(Team{}, best);
}

template <typename Team>
__device__ void propose_move(const DescentView& state, std::uint32_t u, ClusterTally* table) {
  const std::uint64_t offer = best_offer<Team>(state, u, table);
  if (place_in_team<Team>() != 0) return;
  if (offer == kMustStay || offer == kNoOffer) {
    state.gains[u] = 0;
    return;
  }
  const auto order = static_cast<std::uint32_t>(offer);
  const std::uint32_t to = order == kNone ? kNone : state.labels[state.graph.row(u)[order - 1]];
  const std::uint32_t gain = state.counts[u] - static_cast<std::uint32_t>(offer >> 32);
  state.gains[u] = gain;
  state.targets[u] = to;
  const unsigned long long rank = rank_of_move(gain, u);
  atomicMax(state.claims + state.labels[u], rank);
  if (to != kNone) atomicMax(state.claims + to, rank);
}

struct ProposeNarrow {
  DescentView state;
  VertexList waiting;

  __device__ void operator()() const {
    __shared__ ClusterTally tables[kBlockWarps][2 * kNarrowDegree];
    ClusterTally* table = tables[threadIdx.x / kWarpLanes];
    for_each_of_team<WarpTeam>(waiting,
                               [&](std::uint32_t u) { propose_move<WarpTeam>(state, u, table); });
  }
};

struct ProposeWide {
  DescentView state;
  VertexList waiting;

  __device__ void operator()() const {
    __shared__ ClusterTally table[2 * kWideDegree];
    for_each_of_team<BlockTeam>(waiting,
                                [&](std::uint32_t u) { propose_move<BlockTeam>(state, u, table); });
  }
};

struct ProposeHubs {
  DescentView state;
  VertexList waiting;
  ClusterTally* tables;  // One for each block.
  std::uint64_t table_slots;

  __device__ void operator()() const {
    ClusterTally* table = tables + blockIdx.x * table_slots;
    for_each_of_team<BlockTeam>(waiting,
                                [&](std::uint32_t u) { propose_move<BlockTeam>(state, u, table); });
  }
};

}  // namespace

void propose_narrow(const Stream& stream, const DescentView& state, VertexList waiting) {
  launch(stream, std::uint64_t{waiting.length} * kWarpLanes, ProposeNarrow{state, waiting});
}

void propose_wide(const Stream& stream, const DescentView& state, VertexList waiting) {
  launch(stream, std::uint64_t{waiting.length} * kBlockThreads, ProposeWide{state, waiting});
}

void propose_hubs(const Stream& stream, const DescentView& state, VertexList waiting,
                  std::uint32_t max_degree, std::uint64_t max_bytes) {
  if (waiting.length == 0) return;
  const std::uint64_t slots = 2 * std::uint64_t{max_degree};
  const std::uint64_t blocks =
      std::clamp<std::uint64_t>(max_bytes / (slots * sizeof(ClusterTally)), 1, waiting.length);
  const auto tables = stream.allocate<ClusterTally>(blocks * slots);
  launch(stream, blocks * kBlockThreads, ProposeHubs{state, waiting, tables.data(), slots});
}

}  // namespace mmcc::gpu
