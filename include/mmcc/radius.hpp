// Ball radii are exact fractions, so that a distance on the boundary is never decided by rounding.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace mmcc {

class Radius {
 public:
  Radius() = default;

  // Throws UsageError unless the fraction is in [0, 1).
  Radius(std::uint32_t numerator, std::uint32_t denominator);

  // Reads "0.7" (up to nine decimals) or "7/10". Throws UsageError.
  static Radius parse(std::string_view text);

  // In lowest terms.
  std::uint32_t numerator() const { return numerator_; }
  std::uint32_t denominator() const { return denominator_; }
  double value() const { return static_cast<double>(numerator_) / denominator_; }

  friend bool operator==(Radius a, Radius b) = default;
  friend std::strong_ordering operator<=>(Radius a, Radius b) {
    return std::uint64_t{a.numerator_} * b.denominator_ <=>
           std::uint64_t{b.numerator_} * a.denominator_;
  }

 private:
  std::uint32_t numerator_ = 0;
  std::uint32_t denominator_ = 1;
};

}  // namespace mmcc
