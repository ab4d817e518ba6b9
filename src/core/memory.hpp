// How much memory there is to use.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace mmcc {

// What the system has free, or less if a control group of this process is nearer its limit.
// Tests give another root for /proc and /sys.
std::uint64_t available_memory(const std::filesystem::path& root = "/");

// Reads "500M", "1.5GB", "2GiB" or a number of bytes; K, M, G and T alone are powers of 1000.
// Throws UsageError.
std::uint64_t parse_memory_size(std::string_view text);

}  // namespace mmcc
