// Reads a line of two short ids at once, in the vectors that every x86-64 processor has.
#pragma once

#include <cstdint>
#include <cstring>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

namespace mmcc {

// If line starts with two ids of up to eight digits and one byte between them, sets pair and that
// byte, and returns their end. Otherwise, or on another processor, it returns null. 32 bytes must
// be readable.
inline const char* scan_id_pair([[maybe_unused]] const char* line,
                                [[maybe_unused]] std::uint64_t* pair,
                                [[maybe_unused]] char& between) {
#ifdef __x86_64__
  // NOLINTBEGIN(portability-simd-intrinsics): there is no portable way to gather a bit from each
  // byte.
  const auto digits_at = [line](int place) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(line + place));
    // Moves the digits to the ten lowest signed values.
    const __m128i moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80 - '0'));
    return static_cast<std::uint64_t>(
               _mm_movemask_epi8(_mm_cmplt_epi8(moved, _mm_set1_epi8(-128 + 10))))
           << place;
  };
  const std::uint64_t others = ~(digits_at(0) | digits_at(16));
  const auto first = static_cast<unsigned>(__builtin_ctzll(others));
  const auto end = static_cast<unsigned>(__builtin_ctzll(others & (others - 1)));
  const unsigned second = end - first - 1;
  if (((first - 1) | (second - 1)) >= 8) return nullptr;
  if ((line[0] == '0' && first > 1) || (line[first + 1] == '0' && second > 1)) return nullptr;
  const auto aligned = [](const char* text, unsigned count) {
    std::uint64_t word = 0;
    std::memcpy(&word, text, sizeof word);
    return static_cast<std::int64_t>(word << (64 - 8 * count));
  };
  // Digits are joined in twos, fours and eights.
  __m128i ids = _mm_and_si128(
      _mm_set_epi64x(aligned(line + first + 1, second), aligned(line, first)), _mm_set1_epi8(0x0f));
  ids = _mm_srli_epi16(_mm_mullo_epi16(ids, _mm_set1_epi16(10 << 8 | 1)), 8);
  ids = _mm_madd_epi16(ids, _mm_set1_epi32(1 << 16 | 100));
  ids = _mm_madd_epi16(_mm_packs_epi32(ids, ids), _mm_set1_epi32(1 << 16 | 10000));
  const auto both = static_cast<std::uint64_t>(_mm_cvtsi128_si64(ids));
  // NOLINTEND(portability-simd-intrinsics)
  pair[0] = both & 0xffffffff;
  pair[1] = both >> 32;
  between = line[first];
  return line + end;
#else
  return nullptr;
#endif
}

}  // namespace mmcc
