// The two radii of the rounding.
#pragma once

#include <algorithm>

#include "metric/arithmetic.hpp"
#include "mmcc/radius.hpp"

namespace mmcc {

inline Fraction fraction(Radius radius) { return {radius.numerator(), radius.denominator()}; }

struct Radii {
  Radius r1;
  Radius r2;

  Radius reach() const { return std::max(r1, r2); }
};

// Where the paper proves a factor of 40.
inline Radii proven_radii() { return {.r1 = {1, 5}, .r2 = {2, 5}}; }

// What the paper's experiments use; no guarantee.
inline Radii practical_radii() { return {.r1 = {7, 10}, .r2 = {7, 10}}; }

}  // namespace mmcc
