// The rule by which a class leaves its heaviest tokens out of the index, for host and device alike.
// Degrees are put on a logarithmic scale of one byte, and a class leaves out whole levels of it.
#pragma once

#include <bit>
#include <cstdint>

#include "metric/arithmetic.hpp"

namespace mmcc {

// As fine as a byte allows for degrees of 31 bits.
inline constexpr std::uint32_t kLevelsPerDoubling = 8;
inline constexpr std::uint32_t kLevelCount = 256;
inline constexpr std::uint8_t kNoCut = kLevelCount - 1;

// Leaving a token out pays when its list is long, and about twice the class's other lists.
inline constexpr std::uint32_t kMinHeavyDegree = 64;

MMCC_HOST_DEVICE inline std::uint32_t bits_for(std::uint32_t value) {
#ifdef __CUDA_ARCH__
  return 32 - __clz(static_cast<int>(value));
#else
  return static_cast<std::uint32_t>(std::bit_width(value));
#endif
}

MMCC_HOST_DEVICE inline std::uint8_t level_of(std::uint32_t degree) {
  const std::uint64_t fine = (std::uint64_t{degree} + 1) * kLevelsPerDoubling;
  const std::uint32_t doublings = bits_for((degree + 1) / 2);
  return static_cast<std::uint8_t>(doublings * kLevelsPerDoubling +
                                   (fine >> doublings) % kLevelsPerDoubling);
}

// What the rule needs to know of a join.
struct CutRule {
  Fraction radius;
  std::uint32_t band_low;  // See Classes::size_floor().
  std::uint32_t band_high;
  std::uint8_t
      huge_level;  // A token above it is left out even at the cost of the share that stays.
  bool sampled;    // Whether a class's tokens are its sample, not its neighbourhood.

  // The fewest of a class's tokens that a later class holds if it is near.
  MMCC_HOST_DEVICE constexpr std::uint32_t required(std::uint32_t tokens) const {
    if (sampled) return smallest_partner(tokens, radius);
    return required_common(tokens + (tokens >= band_low && tokens <= band_high ? band_low : tokens),
                           radius);
  }
};

// One class's choice. Its levels are offered from the top down, until one is refused. Empty levels
// may be skipped. The class's own vertex always stays, and is not among the tokens.
struct CutChoice {
  // About one in this many of the required tokens stays in the index, so that chance overlaps
  // seldom pass for candidates.
  static constexpr std::uint32_t kKeptShare = 8;
  static constexpr std::uint32_t kKeptShareRounding = 3;  // Added before the division.

  std::uint32_t required;
  std::uint32_t huge_level;
  std::uint32_t tokens;
  std::uint64_t kept_levels;  // Their sum.
  std::uint32_t left_out = 0;

  MMCC_HOST_DEVICE bool leaves_out(std::uint32_t level, std::uint32_t count) {
    const std::uint32_t allowed = required - 1 - (required + kKeptShareRounding) / kKeptShare;
    if (level <= level_of(kMinHeavyDegree) || left_out + count >= required) return false;
    if (left_out + count > allowed && level <= huge_level) return false;
    if (std::uint64_t{level - kLevelsPerDoubling} * (tokens - left_out) < kept_levels) return false;
    left_out += count;
    kept_levels -= std::uint64_t{count} * level;
    return true;
  }
};

}  // namespace mmcc
