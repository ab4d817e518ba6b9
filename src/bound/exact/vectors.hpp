// The loops over a frame's vertices in which the simplex spends its time. Lengths are multiples of
// Frame::kLanes. No loop adds across lanes, so every instruction set gives the same bits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "bound/exact/pinning.hpp"

// The loader picks a version for the processor. It picks before ThreadSanitizer has started, so
// that build would crash.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define MMCC_WIDE_VECTORS __attribute__((target_clones("avx2", "default"), flatten))
#else
#define MMCC_WIDE_VECTORS
#endif

namespace mmcc::exact {

inline constexpr float kNever = 1e30F;

// Smaller slopes are taken for rounding errors.
inline constexpr float kMinSlope = 1e-4F;

struct Term {
  const std::int8_t* flags;
  float weight;
};

inline void add_terms(float* sums, std::size_t length, std::span<const Term> terms) {
  for (; terms.size() >= 4; terms = terms.subspan(4)) {
    const Term a = terms[0];
    const Term b = terms[1];
    const Term c = terms[2];
    const Term d = terms[3];
#pragma omp simd
    for (std::size_t i = 0; i < length; ++i) {
      sums[i] +=
          (a.weight * static_cast<float>(a.flags[i]) + b.weight * static_cast<float>(b.flags[i])) +
          (c.weight * static_cast<float>(c.flags[i]) + d.weight * static_cast<float>(d.flags[i]));
    }
  }
  for (const Term term : terms) {
#pragma omp simd
    for (std::size_t i = 0; i < length; ++i)
      sums[i] += term.weight * static_cast<float>(term.flags[i]);
  }
}

// Floats that are not negative are in the order of their bits, and integers compare in vectors.
inline std::size_t place_of_least(const float* values, std::size_t length) {
  const auto bits = [&](std::size_t i) { return std::bit_cast<std::int32_t>(values[i]); };
  std::int32_t least = bits(0);
  for (std::size_t i = 0; i < length; ++i) least = std::min(least, bits(i));
  auto place = static_cast<std::int32_t>(length);
  for (std::int32_t i = 0; i < static_cast<std::int32_t>(length); ++i) {
    place = std::min(place, bits(i) == least ? i : static_cast<std::int32_t>(length));
  }
  return place;
}

// The same for the greatest, if it is positive.
inline std::size_t place_of_greatest(const float* values, std::size_t length) {
  const auto bits = [&](std::size_t i) { return std::bit_cast<std::int32_t>(values[i]); };
  std::int32_t greatest = bits(0);
  for (std::size_t i = 0; i < length; ++i) greatest = std::max(greatest, bits(i));
  auto place = static_cast<std::int32_t>(length);
  for (std::int32_t i = 0; i < static_cast<std::int32_t>(length); ++i) {
    place = std::min(place, bits(i) == greatest ? i : static_cast<std::int32_t>(length));
  }
  return place;
}

}  // namespace mmcc::exact
