// Sorts short and long lists of ids without the mispredicted branches of a comparison sort.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace mmcc {

// The ids are distinct and below limit, which is below 2^31.
void sort_distinct_ids(std::span<std::uint32_t> ids, std::uint32_t limit,
                       std::vector<std::uint32_t>& scratch);

}  // namespace mmcc
