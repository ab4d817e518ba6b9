// Seeded randomness that is the same on every platform, which <random>'s distributions are not.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace mmcc {

// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// Counter-based: draw i of a stream depends only on (seed, stream, i), so work that takes one
// stream for each item gives the same bits however it is shared between threads.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : counter_(mix(mix(seed + kStep) + stream)) {}

  std::uint64_t next() { return mix(counter_ += kStep); }

  // Uniform in [0, bound), to within 2^-32.
  std::uint32_t below(std::uint32_t bound) {
    const std::uint64_t bits = next();
    return static_cast<std::uint32_t>(
        ((bits >> 32) * bound + (((bits & 0xffffffff) * bound) >> 32)) >> 32);
  }

  // Uniform in [0, 1).
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  // Its logarithm is uniform.
  double log_uniform(double low, double high) { return low * std::pow(high / low, unit()); }

  template <typename Items>
  void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(static_cast<std::uint32_t>(left))]);
    }
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;
  std::uint64_t counter_;
};

}  // namespace mmcc
