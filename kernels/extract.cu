// Each count gets a thread, so reads are coalesced and a hub's row is shared by the whole grid.
// A row's score is summed in the warp, and the pairs are compacted with one atomic for each warp.
#include "extract.cuh"

#include "entries.cuh"

namespace mmcc::gpu {
namespace {

struct Extract {
  PairJob job;
  const std::uint32_t* row_classes;
  Side side;
  Block block;
  PairOutput output;

  // The whole warp calls it. A count of 0 stands for no cell, and for padding.
  __device__ void take(std::uint32_t row, std::uint32_t column, std::uint32_t count) const {
    const std::uint32_t at = block.rows.begin + row;
    const std::uint32_t x = row_classes == nullptr ? at : row_classes[at];
    const std::uint32_t y = block.columns.begin + column;
    const bool wanted = y < x ? side != Side::kLater : y > x && side != Side::kEarlier;
    const Verdict verdict = count != 0 && wanted ? job.judge(x, y, count) : Verdict{};
    if (__any_sync(kAllLanes, verdict.near()) == 0) return;
    add_by_row(job.request.scores, x, verdict.row_gain);
    if (job.request.ball_sizes != nullptr)
      add_by_row(job.request.ball_sizes, x, verdict.near() ? 1U : 0U);
    output.push(x, y, verdict);
  }
};

struct ExtractSparse {
  Extract extract;
  const std::int32_t* columns;
  const float* values;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    const bool in_range = row != kNone;
    extract.take(in_range ? row : 0, in_range ? static_cast<std::uint32_t>(columns[entry]) : 0,
                 in_range ? static_cast<std::uint32_t>(values[entry]) : 0);
  }
};

struct ExtractDense {
  Extract extract;
  const std::int32_t* values;
  std::uint32_t stride;

  __device__ void operator()(std::uint64_t index, bool in_range) const {
    const auto cell = in_range ? static_cast<std::uint32_t>(index) : 0;
    extract.take(cell / stride, cell % stride,
                 in_range ? static_cast<std::uint32_t>(values[cell]) : 0);
  }
};

}  // namespace

void extract_pairs(const Stream& stream, const PairJob& job, const BlockRows& rows, Block block,
                   const Counts& counts, const PairOutput& output) {
  const Extract extract{job, rows.classes, rows.side, block, output};
  if (const auto* sparse = std::get_if<SparseCounts>(&counts)) {
    for_each_entry(stream, sparse->offsets.data(), block.rows.size(), sparse->values.size(),
                   ExtractSparse{extract, sparse->columns.data(), sparse->values.data()});
  } else {
    const auto& dense = std::get<DenseCounts>(counts);
    for_each_in_blocks(stream, std::uint64_t{block.rows.size()} * dense.stride,
                       ExtractDense{extract, dense.values.data(), dense.stride});
  }
}

}  // namespace mmcc::gpu
