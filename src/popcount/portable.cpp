// The tile kernel in 128-bit vectors, which the compiler maps to whatever the processor has.
#include "popcount/tile.hpp"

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
  static std::uint64_t at_least(Vector a, Vector b) {
    return (a[0] >= b[0] ? 1U : 0U) | (a[1] >= b[1] ? 2U : 0U);
  }
};

}  // namespace

std::uint64_t count_tile_portable(Panel a, Panel b, std::size_t words, std::uint64_t* counts) {
  return Tile<PortableOps>::count(a, b, words, counts);
}

}  // namespace mmcc
