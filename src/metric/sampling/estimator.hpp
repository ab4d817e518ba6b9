// The paper's estimate of a distance from samples, for host and device alike.
//
// Each vertex samples up to K of its closed neighbourhood. With u the smaller of a pair and v the
// larger, W(u, v) = |N[u]| · (the share of u's sample that lies in N[v]) estimates the common
// neighbours, and 1 − d ≈ W(u, v) / (|N[u]| + |N[v]| − W(v, u)).
#pragma once

#include "metric/arithmetic.hpp"

namespace mmcc {

struct Estimator {
  static constexpr std::uint32_t kFar = 0xffffffff;

  std::uint32_t samples;
  // Theorem 2's post-processing: an edge this near is at 0, and a non-edge this far is at 1.
  bool rounds_off;
  Fraction zero_within;
  Fraction one_from;

  MMCC_HOST_DEVICE constexpr std::uint32_t sample_size(std::uint32_t size) const {
    return size < samples ? size : samples;
  }

  // False if u's hits alone put the pair outside the radius, whatever v's are.
  MMCC_HOST_DEVICE constexpr bool may_be_near(std::uint32_t size_u, std::uint32_t hits_u,
                                              Fraction radius) const {
    return within({sample_size(size_u) - hits_u, sample_size(size_u)}, radius);
  }

  // The numerator that stored_distance() takes, or kFar outside the radius. size_u ≤ size_v.
  MMCC_HOST_DEVICE constexpr std::uint32_t estimate(std::uint32_t size_u, std::uint32_t size_v,
                                                    std::uint32_t hits_u, std::uint32_t hits_v,
                                                    bool positive, Fraction radius) const {
    __extension__ using Wide = unsigned __int128;
    const std::uint64_t taken_u = sample_size(size_u);
    const std::uint64_t taken_v = sample_size(size_v);
    const Wide whole = Wide{taken_u} * ((std::uint64_t{size_u} + size_v) * taken_v -
                                        std::uint64_t{size_v} * hits_v);
    const Wide apart = whole - Wide{taken_v} * size_u * hits_u;
    if (rounds_off && positive && apart * zero_within.denominator <= whole * zero_within.numerator)
      return 0;
    if (rounds_off && !positive && apart * one_from.denominator >= whole * one_from.numerator)
      return kFar;
    if (apart * radius.denominator > whole * radius.numerator) return kFar;
    return size_v <= samples ? difference_of(size_u, size_v, hits_u)
                             : static_cast<std::uint32_t>(apart * kScale / whole);
  }
};

}  // namespace mmcc
