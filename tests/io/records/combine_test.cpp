// Limits on the weight and ways to combine records, against sums of whole tenths.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "core/random.hpp"
#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

// As a fraction, so that a mean is exact.
std::pair<int, int> combined_tenths(const std::vector<int>& tenths, Combine combine) {
  if (combine == Combine::kMax) return {std::ranges::max(tenths), 1};
  if (combine == Combine::kMin) return {std::ranges::min(tenths), 1};
  const int sum = std::accumulate(tenths.begin(), tenths.end(), 0);
  return {sum, combine == Combine::kSum ? 1 : static_cast<int>(tenths.size())};
}

TEST(Combine, MatchesArithmeticInWholeNumbers) {
  constexpr Vertex kVertices = 5;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const auto draw = [&] { return static_cast<int>(random.below(15)) - 5; };
    const int low = draw();
    const int high = low + static_cast<int>(random.below(5));
    ReadOptions options{.header = false, .combine = static_cast<Combine>(seed % 4)};
    if (random.below(2) == 0) options.min_weight = low / 10.0;
    if (random.below(2) == 0) options.max_weight = high / 10.0;
    std::string text;
    std::string graph;
    for (Vertex u = 0; u < kVertices; ++u) {
      text += fmt::format("{0} {0} 1\n", u);
      graph += fmt::format("{}|", u);
    }
    std::map<std::pair<Vertex, Vertex>, std::vector<int>> records;
    for (int i = 0; i < 25; ++i) {
      const Vertex u = random.below(kVertices);
      const Vertex v = (u + 1 + random.below(kVertices - 1)) % kVertices;
      text +=
          fmt::format("{} {} {}\n", u, v, records[std::minmax(u, v)].emplace_back(draw()) / 10.0);
    }
    for (const auto& [pair, tenths] : records) {
      const auto [sum, count] = combined_tenths(tenths, options.combine);
      const bool above = options.min_weight ? sum >= low * count : options.max_weight || sum > 0;
      if (above && (!options.max_weight || sum <= high * count)) {
        graph += fmt::format(" {}-{}", pair.first, pair.second);
      }
    }
    ASSERT_EQ(read_text(text, options).outcome, graph) << seed;
  }
}

TEST(Combine, CountsRecordsWithoutWeightsAndAppliesToCosts) {
  expect_readings({
      {"a b\nb a\nb c\n", "a|b|c| 0-1", "", {.min_weight = 2, .combine = Combine::kSum}},
      {"a b\n", "--combine was given, but no weights", "", {.combine = Combine::kMax}},
      {"a b 1e308\na b 1e308\n", "too large", "", {.combine = Combine::kSum}},
      {"a b 0.9\na b 0\n", "a|b| 0-1", "", {.weighting = Weighting{0.5}, .combine = Combine::kMax}},
  });
}

}  // namespace
}  // namespace mmcc::test
