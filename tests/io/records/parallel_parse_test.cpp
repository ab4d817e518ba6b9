// The parallel reader and its fast path, against the plain path and a naive model.
#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/random.hpp"
#include "io/fixtures.hpp"
#include "io/text/id_pairs.hpp"
#include "io/text/numbers.hpp"

namespace mmcc::test {
namespace {

constexpr ParseTuning kPlain{
    .piece_bytes = std::size_t{1} << 30, .fast_ids = false, .head_bytes = kWholeText};

std::string random_digits(Random& random) {
  std::string digits(1 + random.below(21), '0');
  for (char& digit : digits) digit = static_cast<char>('0' + random.below(10));
  return digits;
}

std::string in_quotes(std::string_view name) {
  std::string field = "\"";
  for (const char c : name) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

struct TextSample {
  std::string text;
  std::string graph;  // As describe() gives it.
};

TextSample random_edge_list(Random& random, bool text_names) {
  std::vector<std::string> pool = text_names ? awkward_names() : std::vector<std::string>{};
  for (int i = 0; i < 40; ++i) {
    pool.push_back(std::to_string(1 + random.below(9)) + random_digits(random));
    pool.push_back(std::to_string(random.below(3000)));
  }
  const char separator = " \t,"[random.below(3)];
  TextSample sample{std::string("source") + separator + "target\n", ""};
  std::vector<std::string> order;
  const auto write_name = [&] {
    const std::string& name = pool[random.below(static_cast<std::uint32_t>(pool.size()))];
    sample.text += std::ranges::all_of(name, is_digit) ? name : in_quotes(name);
    if (std::ranges::find(order, name) == order.end()) order.push_back(name);
    return std::ranges::find(order, name) - order.begin();
  };
  const std::vector<std::string> ends{"\n", "\n", "\r\n", "\r", " \n", "\n\n", "\n# \"note\n"};
  std::set<std::pair<std::ptrdiff_t, std::ptrdiff_t>> edges;
  for (std::uint32_t left = 1 + random.below(200); left > 0; --left) {
    const auto u = write_name();
    sample.text += separator;
    const auto v = write_name();
    sample.text += ends[random.below(7)];
    if (u != v) edges.insert(std::minmax(u, v));
  }
  for (const std::string& name : order) sample.graph += name + "|";
  for (const auto& [u, v] : edges) sample.graph += fmt::format(" {}-{}", u, v);
  return sample;
}

TEST(ScanId, AgreesWithThePlainParserBeforeAnyByte) {
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const std::string digits = random_digits(random);
    const auto next = static_cast<char>(random.below(256));
    if (is_digit(next)) continue;
    const std::string text = digits + next + "99999999";
    std::uint64_t id = 0;
    const char* const end = scan_id(text.data(), id);
    ASSERT_EQ(end == nullptr ? std::nullopt : std::optional(id), parse_id(digits)) << digits;
    ASSERT_TRUE(end == nullptr || end == text.data() + digits.size()) << digits;
  }
}

#ifdef __x86_64__
TEST(ScanIdPair, AgreesWithThePlainParserRoundAnyByte) {
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const std::string first = random_digits(random).substr(0, random.below(11));
    const std::string second = random_digits(random).substr(0, random.below(11));
    const auto mark = static_cast<char>(random.below(256));
    if (is_digit(mark)) continue;
    const std::string text = fmt::format("{0}{1}{2}{1}{3:9<32}", first, mark, second, "");
    std::array<std::uint64_t, 2> pair{};
    char between = 0;
    const char* const end = scan_id_pair(text.data(), pair.data(), between);
    const bool is_short =
        parse_id(first) && parse_id(second) && std::max(first.size(), second.size()) <= 8;
    ASSERT_EQ(end, is_short ? &text[first.size() + second.size() + 1] : nullptr) << text;
    if (!is_short) continue;
    ASSERT_THAT(pair, ElementsAre(parse_id(first), parse_id(second)));
    ASSERT_EQ(between, mark);
  }
}
#endif

TEST(ParallelParse, MatchesTheModelWhereverTheTextIsCut) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const TextSample sample = random_edge_list(random, seed % 2 == 0);
    ASSERT_EQ(outcome(sample.text, "g", 1, kPlain), sample.graph) << seed;
    for (const int threads : {1, 2, 7}) {
      const ParseTuning tuning{.piece_bytes = 1 + random.below(threads == 1 ? 8 : 200),
                               .head_bytes = 1 + random.below(50)};
      ASSERT_EQ(outcome(sample.text, "g", threads, tuning), sample.graph) << seed;
    }
  }
}

TEST(ParallelParse, DamagedTextGivesThePlainPathsGraphOrError) {
  constexpr std::string_view kDamage = "\"\n\r,\t #0c.\xff";
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    std::string text = seed % 3 == 0 ? "p cep 12 4\n1 2\n11 12\nc x\n3 4\r\n10 5\n"
                                     : random_edge_list(random, seed % 2 == 0).text;
    for (int i = 0; i < 2; ++i) {
      text[random.below(static_cast<std::uint32_t>(text.size()))] =
          kDamage[random.below(kDamage.size())];
    }
    const ParseTuning tuning{.piece_bytes = 1 + random.below(100),
                             .head_bytes = seed % 2 == 0 ? kWholeText : 1};
    ASSERT_EQ(outcome(text, "g", seed % 10 == 0 ? 2 : 1, tuning), outcome(text, "g", 1, kPlain))
        << seed;
  }
}

}  // namespace
}  // namespace mmcc::test
