// Each count gets a thread, so reads are coalesced and a hub's row is shared by the whole grid.
// A row's score is summed in the warp, and the pairs are compacted with one atomic for each block.
#include "fused.cuh"

namespace mmcc::gpu {
namespace {

struct Cell {
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t common;
};

struct SparseCells {
  const std::int32_t* offsets;
  const std::int32_t* columns;
  const float* values;
  std::uint32_t rows;

  __device__ Cell operator[](std::uint32_t entry) const {
    return {row_of(offsets, rows, entry), static_cast<std::uint32_t>(columns[entry]),
            static_cast<std::uint32_t>(values[entry])};
  }
};

struct DenseCells {
  const std::int32_t* values;
  std::uint32_t stride;

  __device__ Cell operator[](std::uint32_t entry) const {
    return {entry / stride, entry % stride, static_cast<std::uint32_t>(values[entry])};
  }
};

// A place in the output for each thread that keeps something. The whole block calls it.
__device__ std::uint32_t claim_place(std::uint32_t* count, bool keep) {
  __shared__ std::uint32_t warp_starts[kBlockWarps];
  const std::uint32_t warp = threadIdx.x / kWarpLanes;
  const std::uint32_t keepers = __ballot_sync(kAllLanes, keep);
  if (lane_id() == 0) warp_starts[warp] = __popc(keepers);
  __syncthreads();
  if (threadIdx.x == 0) {
    std::uint32_t total = 0;
    for (const std::uint32_t kept : warp_starts) total += kept;
    std::uint32_t next = total == 0 ? 0 : atomicAdd(count, total);
    for (std::uint32_t& start : warp_starts) {
      const std::uint32_t kept = start;
      start = next;
      next += kept;
    }
  }
  __syncthreads();
  // Only lane 0 touches its warp's slot, so the next call needs no barrier before it writes.
  const std::uint32_t start = __shfl_sync(kAllLanes, lane_id() == 0 ? warp_starts[warp] : 0, 0);
  return start + __popc(keepers & ((1U << lane_id()) - 1));
}

// How many of the sample of x are in the neighbourhood of y.
__device__ std::uint32_t count_hits(const FusedJob& job, std::uint32_t x, std::uint32_t y) {
  std::uint32_t hits = 0;
  for (std::uint64_t at = job.samples.offsets[x]; at < job.samples.offsets[x + 1]; ++at)
    hits += job.graph.holds(y, job.samples.tokens[at]) ? 1 : 0;
  return hits;
}

// The hits of the later class's sample are looked up only if they could matter.
__device__ std::uint32_t estimate_pair(const FusedJob& job, std::uint32_t row, std::uint32_t column,
                                       std::uint32_t count) {
  const GraphView& graph = job.graph;
  const Estimator& estimator = job.samples.estimator;
  const std::uint32_t x = row > column ? row : column;
  const std::uint32_t y = row > column ? column : row;
  const std::uint32_t hits = job.samples.in_product ? count : count_hits(job, y, x);
  if (!estimator.may_be_near(graph.sizes[y], hits, job.radius)) return Estimator::kFar;
  const bool positive =
      estimator.rounds_off && graph.holds(y, graph.members[graph.member_offsets[x]]);
  return estimator.estimate(graph.sizes[y], graph.sizes[x], hits, count_hits(job, x, y), positive,
                            job.radius);
}

template <typename Cells, bool kSampled>
struct Extract {
  FusedJob job;
  Block block;
  Cells cells;
  FoundPair* pairs;
  std::uint32_t* count;

  __device__ void operator()(std::uint64_t entry, bool in_range) const {
    const Cell cell = in_range ? cells[static_cast<std::uint32_t>(entry)] : Cell{0, 0, 0};
    const bool whole_balls = job.row_classes != nullptr;
    const std::uint32_t row = block.rows.begin + cell.row;
    const std::uint32_t x = whole_balls ? job.row_classes[row] : row;
    const std::uint32_t y = block.columns.begin + cell.column;
    std::uint32_t difference = 0;
    std::int64_t row_gain = 0;
    // Padding counts nothing, and a pair with nothing in common is never near.
    bool near = cell.common != 0 && (whole_balls ? y != x && job.forgotten[y] == 0 : y < x);
    if (near) {
      difference = kSampled ? estimate_pair(job, x, y, cell.common)
                            : difference_of(job.graph.sizes[x], job.graph.sizes[y], cell.common);
      const Fraction distance = job.graph.distance(x, y, difference);
      near = kSampled ? difference != Estimator::kFar : within(distance, job.radius);
      if (const std::int64_t gained = near ? gain(job.full, distance) : 0; gained != 0) {
        row_gain = gained * job.graph.weight(y);
        atomic_add(job.scores + y, gained * job.graph.weight(x));
      }
    }
    add_by_row(job.scores, x, row_gain);
    const std::uint32_t place = claim_place(count, near);
    if (near) pairs[place] = {x, y, difference};
  }
};

}  // namespace

Staging make_staging(const Stream& stream, Block block, const Counts& counts) {
  const auto* sparse = std::get_if<SparseCounts>(&counts);
  const std::uint64_t cells = sparse != nullptr
                                  ? sparse->values.size()
                                  : std::uint64_t{block.rows.size()} * block.columns.size();
  return {Buffer<FoundPair>(cells), stream.zeros<std::uint32_t>(1)};
}

void extract_pairs(const Stream& stream, const FusedJob& job, Block block, const Counts& counts,
                   const Staging& staging) {
  const auto run = [&](std::uint64_t entries, auto cells) {
    FoundPair* pairs = staging.pairs.data();
    std::uint32_t* count = staging.count.data();
    if (job.samples.offsets == nullptr) {
      for_each_in_blocks(stream, entries,
                         Extract<decltype(cells), false>{job, block, cells, pairs, count});
    } else {
      for_each_in_blocks(stream, entries,
                         Extract<decltype(cells), true>{job, block, cells, pairs, count});
    }
  };
  if (const auto* sparse = std::get_if<SparseCounts>(&counts)) {
    run(sparse->values.size(), SparseCells{sparse->offsets.data(), sparse->columns.data(),
                                           sparse->values.data(), block.rows.size()});
  } else {
    const auto& dense = std::get<DenseCounts>(counts);
    run(std::uint64_t{block.rows.size()} * dense.stride,
        DenseCells{dense.values.data(), dense.stride});
  }
}

}  // namespace mmcc::gpu
