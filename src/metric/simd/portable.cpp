// The kernels in 128-bit vectors, which the compiler maps to whatever the processor has.
#include "metric/simd/stripe.hpp"

namespace mmcc {
namespace {

using Vector128 = std::uint64_t __attribute__((vector_size(16)));

struct PortableOps : PlainLogic<Vector128> {
  using Vector = Vector128;
  static constexpr bool kNativePopcount = false;

  static Vector popcount(Vector v) {
    v -= (v >> 1) & 0x5555555555555555;
    v = (v & 0x3333333333333333) + ((v >> 2) & 0x3333333333333333);
    v = (v + (v >> 4)) & 0x0f0f0f0f0f0f0f0f;
    v += v >> 8;
    v += v >> 16;
    return (v + (v >> 32)) & 0x7f;
  }
  static std::uint64_t nonzero(Vector v) { return (v[0] != 0 ? 1U : 0U) | (v[1] != 0 ? 2U : 0U); }
  static std::uint64_t at_least(Vector a, Vector b) {
    return (a[0] >= b[0] ? 1U : 0U) | (a[1] >= b[1] ? 2U : 0U);
  }
};

}  // namespace

const Kernels kPortableKernels{Tile<PortableOps>::count, StripeSum<PortableOps>::count};

}  // namespace mmcc
