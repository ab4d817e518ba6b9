// The tile kernel for AVX-512 with VPOPCNTDQ.
#include "popcount/avx512_logic.hpp"
#include "popcount/tile.hpp"

namespace mmcc {
namespace {

struct Avx512PopcountOps : Avx512Logic<Avx512PopcountOps> {
  static constexpr bool kNativePopcount = true;

  static Vector popcount(Vector v) { return Vector(_mm512_popcnt_epi64(__m512i(v))); }
};

}  // namespace

std::uint64_t count_tile_avx512_popcount(Panel a, Panel b, std::size_t words,
                                         std::uint64_t* counts) {
  return Tile<Avx512PopcountOps>::count(a, b, words, counts);
}

}  // namespace mmcc
