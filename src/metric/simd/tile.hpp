// The tile kernel, written once over a set of vector operations.
//
// Without a vector popcount instruction, counting is the dear step, so 16 words first go through
// a tree of carry-save adders and only its top output is counted (Harley and Seal's method).
// Each file that includes this is compiled for its own instruction set, and must call no inline
// library function: the linker could pick that copy for every caller.
#pragma once

#include "metric/simd/kernel.hpp"

namespace mmcc {

// Ops gives Vector, kNativePopcount, popcount(v) for each 64-bit lane, nonzero(v) and
// at_least(a, b) as a bit for each lane, and the four steps of PlainLogic.
template <typename Ops>
typename Ops::Vector load_vector(const std::uint64_t* words) {
  typename Ops::Vector vector;
  __builtin_memcpy(&vector, words, sizeof vector);
  return vector;
}

// Adds x and y into plane, and returns the carry.
template <typename Ops, typename Vector>
Vector carry_save(Vector& plane, Vector x, Vector y) {
  plane = Ops::xor3(plane, x, y);
  return Ops::carry(x, y, plane);
}

template <typename Ops>
class Tile {
 public:
  static std::uint64_t count(Panel a, Panel b, std::size_t words, std::uint64_t* counts) {
    std::uint64_t reached = 0;
    for (std::size_t j = 0; j < kPanelRows; j += kLanes) {
      const Vector quotas = load(b.quotas + j);
      for (std::size_t i = 0; i < kPanelRows; ++i) {
        const Vector shared = count_row(a.words + i, b.words + j, words);
        __builtin_memcpy(counts + i * kPanelRows + j, &shared, sizeof shared);
        reached |= Ops::at_least(shared, quotas + a.quotas[i]) << (i * kPanelRows + j);
      }
    }
    return reached;
  }

 private:
  using Vector = typename Ops::Vector;
  static constexpr std::size_t kLanes = sizeof(Vector) / sizeof(std::uint64_t);

  // The bit planes of a running count.
  struct Planes {
    Vector ones, twos, fours, eights;
  };

  static Vector load(const std::uint64_t* words) { return load_vector<Ops>(words); }
  static Vector add(Vector& plane, Vector x, Vector y) { return carry_save<Ops>(plane, x, y); }

  // Adds the first two words of a & b, with the ANDs folded into the adder.
  static Vector add_two(Vector& ones, const std::uint64_t* a, const std::uint64_t* b) {
    const Vector before = ones;
    const Vector half = Ops::xor_and(before, Vector{} + a[0], load(b));
    ones = Ops::xor_and(half, Vector{} + a[kPanelRows], load(b + kPanelRows));
    return Ops::fell(before, half, ones);
  }

  static Vector add_four(Planes& planes, const std::uint64_t* a, const std::uint64_t* b) {
    const Vector first = add_two(planes.ones, a, b);
    return add(planes.twos, first, add_two(planes.ones, a + 2 * kPanelRows, b + 2 * kPanelRows));
  }

  static Vector add_eight(Planes& planes, const std::uint64_t* a, const std::uint64_t* b) {
    const Vector first = add_four(planes, a, b);
    return add(planes.fours, first, add_four(planes, a + 4 * kPanelRows, b + 4 * kPanelRows));
  }

  [[gnu::flatten]] static Vector count_row(const std::uint64_t* a, const std::uint64_t* b,
                                           std::size_t words) {
    Vector total{};
    if (!Ops::kNativePopcount && words >= 16) {
      Planes planes{};
      for (; words >= 16; words -= 16, a += 16 * kPanelRows, b += 16 * kPanelRows) {
        const Vector first = add_eight(planes, a, b);
        const Vector second = add_eight(planes, a + 8 * kPanelRows, b + 8 * kPanelRows);
        total += Ops::popcount(add(planes.eights, first, second));
      }
      total = (total << 4) + (Ops::popcount(planes.eights) << 3) +
              (Ops::popcount(planes.fours) << 2) + (Ops::popcount(planes.twos) << 1) +
              Ops::popcount(planes.ones);
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < words; ++k) {
      total += Ops::popcount(load(b + k * kPanelRows) & a[k * kPanelRows]);
    }
    return total;
  }
};

// The adder's steps in plain logic, for instruction sets without a three-input operation.
template <typename V>
struct PlainLogic {
  static V xor3(V a, V b, V c) { return a ^ b ^ c; }
  static V xor_and(V a, V b, V c) { return a ^ (b & c); }
  // The carry of adding x and y to a bit, from the sum bit that resulted.
  static V carry(V x, V y, V sum) { return (x & y) | ((x ^ y) & ~sum); }
  // Whether a bit fell from 1 to 0 on its way through three values, which is a carry.
  static V fell(V a, V b, V c) { return (a & ~b) | (b & ~c); }
};

}  // namespace mmcc
