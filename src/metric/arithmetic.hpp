// The arithmetic of distances, balls and scores, compiled for host and device alike.
//
// With N[u] the neighbourhood of u including u, d(u, v) = |N[u] Δ N[v]| / |N[u] ∪ N[v]|.
// Everything is decided in integers, whose sums do not depend on order, so every thread count and
// device gives the same bits.
#pragma once

#include <cstdint>

#include "core/counting.hpp"

namespace mmcc {

// 10 · lcm(1..22): distances with small denominators, which tie often, stay exact when scaled.
inline constexpr std::uint64_t kScale = 2'327'925'600;

// A distance or a radius, at most 1.
struct Fraction {
  std::uint32_t numerator;
  std::uint32_t denominator;
};

MMCC_HOST_DEVICE constexpr bool within(Fraction distance, Fraction radius) {
  return std::uint64_t{distance.numerator} * radius.denominator <=
         std::uint64_t{radius.numerator} * distance.denominator;
}

// floor(kScale · x).
MMCC_HOST_DEVICE constexpr std::int64_t scaled(Fraction x) {
  // A 64-bit division is several times slower. Below 2^20 the product is exact in a double, and
  // the quotient is further from the next integer than its rounding error.
  if (x.denominator < (1U << 20)) {
    return static_cast<std::int64_t>(static_cast<double>(kScale) * x.numerator / x.denominator);
  }
  return static_cast<std::int64_t>(kScale * x.numerator / x.denominator);
}

MMCC_HOST_DEVICE constexpr Fraction distance_of(std::uint32_t size_u, std::uint32_t size_v,
                                                std::uint32_t difference) {
  return {difference,
          static_cast<std::uint32_t>((std::uint64_t{size_u} + size_v + difference) / 2)};
}

inline constexpr std::uint32_t kAllExact = 0xffffffff;

// A stored pair holds only the numerator of its distance. That is the difference if neither size is
// above exact_up_to. Otherwise the distance is an estimate or the LP's, in units of 1 / kScale.
MMCC_HOST_DEVICE constexpr Fraction stored_distance(std::uint32_t size_u, std::uint32_t size_v,
                                                    std::uint32_t numerator,
                                                    std::uint32_t exact_up_to) {
  if (size_u <= exact_up_to && size_v <= exact_up_to) return distance_of(size_u, size_v, numerator);
  return {numerator, static_cast<std::uint32_t>(kScale)};
}

// What a vertex at this distance adds to a score, where full = scaled(r1). One that is outside
// the ball by less than 1 / kScale would add nothing, so no exact test of the radius is needed.
MMCC_HOST_DEVICE constexpr std::int64_t gain(std::int64_t full, Fraction distance) {
  const std::int64_t left = full - scaled(distance);
  return left > 0 ? left : 0;
}

// The degree window: no smaller neighbourhood is within radius of one of this size.
MMCC_HOST_DEVICE constexpr std::uint32_t smallest_partner(std::uint32_t size, Fraction radius) {
  const std::uint64_t product = std::uint64_t{size} * (radius.denominator - radius.numerator);
  return static_cast<std::uint32_t>((product + radius.denominator - 1) / radius.denominator);
}

// Two neighbourhoods whose sizes add up to total are within radius exactly when they share this
// many vertices or more.
MMCC_HOST_DEVICE constexpr std::uint32_t required_common(std::uint32_t total, Fraction radius) {
  const std::uint64_t product = std::uint64_t{total} * (radius.denominator - radius.numerator);
  const std::uint64_t divisor = 2 * std::uint64_t{radius.denominator} - radius.numerator;
  return static_cast<std::uint32_t>(product / divisor + (product % divisor != 0 ? 1 : 0));
}

}  // namespace mmcc
