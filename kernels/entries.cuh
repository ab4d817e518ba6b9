// Gives each entry of compressed rows a thread, and tells it its row. A hub is thus spread over the
// grid like any other row. A warp takes a tile of entries and searches the offsets once, for the
// tile's first row. From there it reads the ends of the next 32 rows, one for each lane, and the
// lanes find their rows among those by shuffles.
#pragma once

#include <cstdint>

#include "warp.cuh"

namespace mmcc::gpu {

// Long enough that the search is a small part of the tile's work.
inline constexpr std::uint32_t kTileEntries = 8 * kWarpLanes;

// Moves forwards through rows, which may be empty. The whole warp makes the same calls.
template <typename Offset>
class RowCursor {
 public:
  __device__ RowCursor(const Offset* offsets, std::uint32_t rows, std::uint64_t first_entry)
      : offsets_(offsets), rows_(rows) {
    seek(first_entry);
  }

  // The row of entry base + lane, or kNone for the lanes from count on. count is 1 to 32.
  __device__ std::uint32_t rows_from(std::uint64_t base, std::uint32_t count) {
    if (base + count <= end_of(row_)) return lane_id() < count ? row_ : kNone;
    std::uint32_t found = kNone;
    for (std::uint32_t covered = 0; covered < count;) {
      const std::uint64_t end = end_of(row_ + lane_id());
      const auto before =
          static_cast<std::uint32_t>(end <= base ? 0 : (end - base < count ? end - base : count));
      std::uint32_t passed = 0;
      for (std::uint32_t step = kWarpLanes / 2; step != 0; step /= 2) {
        if (__shfl_sync(kAllLanes, before, passed + step - 1) <= lane_id()) passed += step;
      }
      const std::uint32_t reached = __shfl_sync(kAllLanes, before, kWarpLanes - 1);
      if (lane_id() >= covered && lane_id() < reached) found = row_ + passed;
      row_ += kWarpLanes;
      // These rows were all empty, and there is no telling how many more are.
      if (reached == covered) seek(base + covered);
      covered = reached;
    }
    row_ = __shfl_sync(kAllLanes, found, count - 1);
    return found;
  }

 private:
  __device__ std::uint64_t end_of(std::uint32_t row) const {
    return row < rows_ ? static_cast<std::uint64_t>(offsets_[row + 1]) : ~std::uint64_t{0};
  }

  // Each step cuts the rows that could hold the entry into a part for each lane.
  __device__ void seek(std::uint64_t entry) {
    for (std::uint32_t left = rows_ - row_; left > 1;) {
      left = (left + kWarpLanes - 1) / kWarpLanes;
      const bool before = end_of(row_ + (lane_id() + 1) * left - 1) <= entry;
      row_ += __popc(__ballot_sync(kAllLanes, before)) * left;
    }
  }

  const Offset* offsets_;
  std::uint32_t rows_;
  std::uint32_t row_ = 0;
};

template <typename Offset, typename Step>
struct EachEntry {
  const Offset* offsets;
  std::uint32_t rows;
  Step step;

  __device__ void operator()() const {
    const auto end = static_cast<std::uint64_t>(offsets[rows]);
    const std::uint64_t warp = std::uint64_t{blockIdx.x} * kBlockWarps + threadIdx.x / kWarpLanes;
    const std::uint64_t stride = std::uint64_t{gridDim.x} * kBlockWarps * kTileEntries;
    for (std::uint64_t tile = offsets[0] + warp * kTileEntries; tile < end; tile += stride) {
      RowCursor<Offset> cursor(offsets, rows, tile);
      const auto size =
          static_cast<std::uint32_t>(end - tile < kTileEntries ? end - tile : kTileEntries);
      for (std::uint32_t done = 0; done < size; done += kWarpLanes) {
        const std::uint32_t count = size - done < kWarpLanes ? size - done : kWarpLanes;
        step(cursor.rows_from(tile + done, count), tile + done + lane_id());
      }
    }
  }
};

// step(row, entry) for each entry from offsets[0] up to offsets[rows], for at most 2^31 rows. Whole
// warps make the calls, so the step may use warp operations but no barrier; a lane beyond the last
// entry gets the row kNone. entries only sizes the grid, so an upper bound will do.
template <typename Offset, typename Step>
void for_each_entry(const Stream& stream, const Offset* offsets, std::uint32_t rows,
                    std::uint64_t entries, const Step& step) {
  launch(stream, (entries + kTileEntries - 1) / kTileEntries * kWarpLanes,
         EachEntry<Offset, Step>{offsets, rows, step});
}

}  // namespace mmcc::gpu
