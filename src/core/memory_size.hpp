// Amounts of memory as people type them.
#pragma once

#include <cstdint>
#include <string_view>

namespace mmcc {

// Reads "500M", "1.5GB", "2GiB" or a number of bytes; K, M, G and T alone are powers of 1000.
// Throws UsageError.
std::uint64_t parse_memory_size(std::string_view text);

}  // namespace mmcc
