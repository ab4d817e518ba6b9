// The most vertices that a graph may have.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <limits>

#include "mmcc/error.hpp"

namespace mmcc {

inline void check_vertex_count(std::uint64_t count) {
  // Two neighbourhood sizes must add up within 32 bits.
  constexpr std::uint64_t kMost = std::numeric_limits<std::int32_t>::max();
  if (count > kMost) {
    throw UsageError(fmt::format("a graph has at most {} vertices; got {}", kMost, count));
  }
}

}  // namespace mmcc
