// The kernels for AVX-512 without a vector popcount.
#include "metric/simd/avx512_logic.hpp"
#include "metric/simd/stripe.hpp"

namespace mmcc {
namespace {

struct Avx512Ops : Avx512Logic<Avx512Ops> {
  static constexpr bool kNativePopcount = false;

  static Vector popcount(Vector v) {
    const __m512i table = _mm512_set4_epi32(0x04030302, 0x03020201, 0x03020201, 0x02010100);
    const __m512i low = _mm512_shuffle_epi8(table, __m512i(v & 0x0f0f0f0f0f0f0f0f));
    const __m512i high = _mm512_shuffle_epi8(table, __m512i((v >> 4) & 0x0f0f0f0f0f0f0f0f));
    return Vector(_mm512_sad_epu8(low + high, __m512i{}));
  }
};

}  // namespace

const Kernels kAvx512Kernels{Tile<Avx512Ops>::count, StripeSum<Avx512Ops>::count};

}  // namespace mmcc
