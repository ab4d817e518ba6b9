// The kernels for AVX-512 with VPOPCNTDQ.
#include "metric/simd/avx512_logic.hpp"
#include "metric/simd/stripe.hpp"

namespace mmcc {
namespace {

struct Avx512PopcountOps : Avx512Logic<Avx512PopcountOps> {
  static constexpr bool kNativePopcount = true;

  static Vector popcount(Vector v) { return Vector(_mm512_popcnt_epi64(__m512i(v))); }
};

}  // namespace

const Kernels kAvx512PopcountKernels{Tile<Avx512PopcountOps>::count,
                                     StripeSum<Avx512PopcountOps>::count};

}  // namespace mmcc
