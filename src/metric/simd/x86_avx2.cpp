// The kernels for AVX2. Popcount is a table look-up for each half byte.
#include <immintrin.h>

#include "metric/simd/stripe.hpp"

namespace mmcc {
namespace {

using Vector256 = std::uint64_t __attribute__((vector_size(32)));

struct Avx2Ops : PlainLogic<Vector256> {
  using Vector = Vector256;
  static constexpr bool kNativePopcount = false;

  static Vector popcount(Vector v) {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i low = _mm256_shuffle_epi8(table, __m256i(v & 0x0f0f0f0f0f0f0f0f));
    const __m256i high = _mm256_shuffle_epi8(table, __m256i((v >> 4) & 0x0f0f0f0f0f0f0f0f));
    return Vector(_mm256_sad_epu8(low + high, __m256i{}));
  }
  static std::uint64_t nonzero(Vector v) {
    return static_cast<std::uint64_t>(_mm256_movemask_pd(__m256d(v != 0)));
  }
  static std::uint64_t at_least(Vector a, Vector b) {
    return static_cast<std::uint64_t>(_mm256_movemask_pd(__m256d(a - b))) ^ 0xf;
  }
};

}  // namespace

const Kernels kAvx2Kernels{Tile<Avx2Ops>::count, StripeSum<Avx2Ops>::count};

}  // namespace mmcc
