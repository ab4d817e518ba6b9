// The adder's steps as single three-input instructions.
#pragma once

#include <immintrin.h>

#include <cstdint>

namespace mmcc {

// Owner is a type local to the including file, so that each file gets its own copy.
template <typename Owner>
struct Avx512Logic {
  using Vector = std::uint64_t __attribute__((vector_size(64)));

  // A truth table is the function applied to these three patterns.
  static constexpr int kA = 0xf0;
  static constexpr int kB = 0xcc;
  static constexpr int kC = 0xaa;

  template <int kTable>
  static Vector logic(Vector a, Vector b, Vector c) {
    return Vector(_mm512_ternarylogic_epi64(__m512i(a), __m512i(b), __m512i(c), kTable & 0xff));
  }

  // The instruction overwrites its first operand, so that is one which is not needed again.
  static Vector xor3(Vector a, Vector b, Vector c) { return logic<kA ^ kB ^ kC>(a, b, c); }
  static Vector xor_and(Vector a, Vector b, Vector c) { return logic<(kA & kC) ^ kB>(b, a, c); }
  static Vector carry(Vector x, Vector y, Vector sum) {
    return logic<(kA & kB) | ((kA ^ kB) & ~kC)>(x, y, sum);
  }
  static Vector fell(Vector a, Vector b, Vector c) {
    return logic<(kA & ~kB) | (kB & ~kC)>(a, b, c);
  }
  static std::uint64_t nonzero(Vector v) { return _mm512_test_epi64_mask(__m512i(v), __m512i(v)); }
  static std::uint64_t at_least(Vector a, Vector b) {
    return _mm512_cmpge_epu64_mask(__m512i(a), __m512i(b));
  }
};

}  // namespace mmcc
