// How much memory there is to use.
#pragma once

#include <cstdint>
#include <filesystem>

namespace mmcc {

// What the system has free, or less if a control group of this process is nearer its limit.
// Tests give another root for /proc and /sys.
std::uint64_t available_memory(const std::filesystem::path& root = "/");

}  // namespace mmcc
