// The parallel sort against the standard one.
#include "core/rows.hpp"

#include <gtest/gtest.h>

#include "core/counting.hpp"

namespace mmcc::test {
namespace {

TEST(SortInParallel, MatchesAPlainSortForAnyNumberOfPieces) {
  for (const std::size_t count : {std::size_t{0}, kLightGrain, kLightGrain + 1, 5 * kLightGrain}) {
    std::vector<std::uint32_t> scrambled(count);
    for (std::uint32_t i = 0; i < count; ++i) scrambled[i] = scramble(i);
    std::vector<std::uint32_t> expected = scrambled;
    std::ranges::sort(expected, std::greater{});
    for (const int threads : {1, 2, 3, 7}) {
      Context context({.threads = threads});
      std::vector<std::uint32_t> sorted = scrambled;
      sort_in_parallel(context, std::span(sorted), std::greater{});
      ASSERT_EQ(sorted, expected) << count << " on " << threads << " threads";
    }
  }
}

}  // namespace
}  // namespace mmcc::test
