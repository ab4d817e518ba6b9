// The quick readers of numbers, against std::from_chars.
#include "io/text/numbers.hpp"

#include <gtest/gtest.h>

#include <string>

#include "core/random.hpp"

namespace mmcc::test {
namespace {

TEST(Numbers, TheQuickReadersMatchTheStandardOne) {
  Random random(1);
  int decimals = 0;
  for (int i = 0; i < 50'000; ++i) {
    std::string text;
    for (std::uint32_t left = random.below(20); left > 0; --left) {
      text += "0123456789012345678901234567..-x"[random.below(32)];
    }
    if (const std::optional<double> quick = parse_short_decimal(text)) {
      ASSERT_EQ(quick, parse_whole<double>(text)) << text;
      ++decimals;
    }
    const bool spelt_plainly = text.size() <= kMaxIdDigits && (text.size() < 2 || text[0] != '0');
    ASSERT_EQ(parse_id(text), spelt_plainly ? parse_whole(text) : std::nullopt) << text;
  }
  EXPECT_GT(decimals, 10'000);
}

TEST(Numbers, RareSpellings) {
  EXPECT_EQ(parse_weight("-1.5D+02"), -150);
  EXPECT_GT(parse_weight("1e-400").value(), 0);
  EXPECT_LT(parse_weight("-1e-400").value(), 0);
  for (const char* text : {"3D7", "1e+400", "1e-", "x.e-400"})
    EXPECT_FALSE(parse_weight(text)) << text;
}

}  // namespace
}  // namespace mmcc::test
