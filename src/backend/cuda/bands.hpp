// The blocks in which the library routes compute the lower triangle of a product. The module runs
// them, and the host prices them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/counting.hpp"

namespace mmcc::gpu {

struct Span {
  std::uint32_t begin;
  std::uint32_t end;

  MMCC_HOST_DEVICE std::uint32_t size() const { return end - begin; }
};

struct Block {
  Span rows;
  Span columns;

  std::uint64_t cells() const { return std::uint64_t{rows.size()} * columns.size(); }
};

// Drops the columns outside the rows' windows, and whatever is not below the diagonal.
inline std::optional<Block> trim(Block block, std::span<const std::uint32_t> window_begins) {
  block.rows.begin = std::max(block.rows.begin, block.columns.begin + 1);
  if (block.rows.begin >= block.rows.end) return std::nullopt;
  block.columns.begin = std::max(block.columns.begin, window_begins[block.rows.begin]);
  block.columns.end = std::min(block.columns.end, block.rows.end - 1);
  if (block.columns.begin >= block.columns.end) return std::nullopt;
  return block;
}

// Trimmed, and in increasing order of rows and of columns.
inline std::vector<Block> cut_bands(Span rows, std::span<const std::uint32_t> sizes,
                                    std::span<const std::uint32_t> window_begins) {
  // A band also counts the pairs above the diagonal: with this many bands, an eighth more.
  constexpr std::uint32_t kBands = 8;
  // A band has the window of its first row, so it ends where the sizes have grown by a quarter.
  constexpr std::uint32_t kGrowthDivisor = 4;
  // Fewer rows would not pay for the library's calls.
  constexpr std::uint32_t kMinBandRows = 512;
  const auto count = static_cast<std::uint32_t>(sizes.size());
  std::vector<Block> bands;
  for (std::uint32_t begin = rows.begin, end = 0; begin < rows.end; begin = end) {
    // Classes of much the same size may be out of order, so the first ones set the measure.
    end = std::min(rows.end, begin + kMinBandRows);
    const std::uint32_t size = *std::max_element(sizes.begin() + begin, sizes.begin() + end);
    while (
        end < rows.end && end - begin < count / kBands &&
        (sizes[end] <= size + size / kGrowthDivisor || window_begins[end] == window_begins[begin]))
      ++end;
    if (const auto band = trim({{begin, end}, {0, count}}, window_begins)) bands.push_back(*band);
  }
  return bands;
}

}  // namespace mmcc::gpu
