// A table gives the same graph however it was saved: separator, line ends, encoding, compression.
#include <fmt/core.h>
#include <iconv.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "core/memory_plan.hpp"
#include "core/random.hpp"
#include "io/fixtures.hpp"
#include "io/sources/unpack.hpp"

namespace mmcc::test {
namespace {

std::string saved_as(std::string text, const char* encoding) {
  iconv_t converter = iconv_open(encoding, "UTF-8");
  std::string saved(4 * (text.size() + 1), '\0');
  char* in = text.data();
  char* out = saved.data();
  std::size_t in_left = text.size();
  std::size_t out_left = saved.size();
  EXPECT_EQ(iconv(converter, &in, &in_left, &out, &out_left), 0U);
  iconv_close(converter);
  saved.resize(saved.size() - out_left);
  return saved;
}

std::string zstd_packed(std::string_view text) {
  std::string packed(ZSTD_compressBound(text.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), text.data(), text.size(), 1));
  return packed;
}

// A table with its columns in any order, and its graph by sums of whole tenths.
std::pair<std::string, std::string> random_weighted_table(Random& random,
                                                          const std::vector<std::string>& names) {
  const char separator = " \t,;"[random.below(4)];
  const std::string_view line_end = std::array{"\n", "\r\n", "\r", "\n\n"}[random.below(4)];
  const std::uint32_t rotation = random.below(3);
  std::string text;
  const auto write_row = [&](std::array<std::string, 3> cells) {
    std::rotate(cells.begin(), cells.begin() + rotation, cells.end());
    text += fmt::format("{1}{0}{2}{0}{3}{4}", separator, cells[0], cells[1], cells[2], line_end);
  };
  std::vector<std::string> order;
  const auto draw = [&](std::string& cell) {
    const std::string& name = names[random.below(static_cast<std::uint32_t>(names.size()))];
    cell = '"';
    for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
    cell += '"';
    if (std::ranges::find(order, name) == order.end()) order.push_back(name);
    return std::ranges::find(order, name) - order.begin();
  };
  write_row({"Source", "TARGET", "weight"});
  std::map<std::pair<std::ptrdiff_t, std::ptrdiff_t>, int> sums;
  for (std::uint32_t left = 1 + random.below(300); left > 0; --left) {
    std::array<std::string, 3> cells;
    const auto u = draw(cells[0]);
    const auto v = draw(cells[1]);
    const int tenths = static_cast<int>(random.below(7)) - 3;
    cells[2] =
        fmt::format("{}0{}{}", tenths < 0 ? "-" : "", separator == ';' ? ',' : '.', abs(tenths));
    write_row(cells);
    if (u != v) sums[std::minmax(u, v)] += tenths;
  }
  std::string graph;
  for (const std::string& name : order) graph += name + "|";
  for (const auto& [pair, sum] : sums) {
    if (sum > 0) graph += fmt::format(" {}-{}", pair.first, pair.second);
  }
  return {text, graph};
}

TEST(SavedText, EveryFormGivesTheModelsGraph) {
  constexpr std::array kEncodings{"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-16", "UTF-32", "CP1252"};
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    Random random(seed);
    const char* const encoding = kEncodings[seed % kEncodings.size()];
    std::vector<std::string> names = awkward_names();
    if (encoding == kEncodings.back()) std::ranges::replace(names, std::string("東京"), "€’");
    const auto [text, graph] = random_weighted_table(random, names);
    std::string bytes = saved_as(text, encoding);
    if (random.below(2) == 0) bytes = zstd_packed(bytes);
    const ParseTuning tuning{.piece_bytes = 1 + random.below(300)};
    ASSERT_EQ(outcome(bytes, "g", seed % 5 == 0 ? 3 : 1, tuning), graph) << seed << '\n' << text;
  }
}

TEST(SavedText, ReportsEncodingAndCompression) {
  const ReadReport report = parse(zstd_packed(saved_as("a b\n", "UTF-16BE"))).report;
  EXPECT_EQ(report.encoding, "utf-16be");
  EXPECT_EQ(report.compression, "zstd");
  EXPECT_EQ(parse("Zo\xeb b\n").report.encoding, "windows-1252");
  EXPECT_THAT(outcome("a b\nx\x81 b\n"), StartsWith("g:2: "));
}

TEST(SavedText, ReadsEveryZstdFrameAndRefusesACutOne) {
  const std::string packed = zstd_packed("1 2\n2");
  EXPECT_EQ(outcome(packed + zstd_packed(" 3\n")), "1|2|3| 0-1 1-2");
  for (std::size_t size = 4; size < packed.size(); ++size) {
    EXPECT_EQ(outcome(packed.substr(0, size)), "g: the zstd data is cut short") << size;
  }
  EXPECT_THAT(outcome(packed + "3 4\n5 6\n"), HasSubstr("damaged"));
}

TEST(SavedText, UnpacksNoMoreThanTheLimit) {
  constexpr std::size_t kSize = std::size_t{3} << 20;
  const std::string packed = zstd_packed(std::string(kSize, '\n'));
  const auto unpack_within = [&](std::size_t text_bytes) {
    Context context({.threads = 1, .memory_limit = fixed_memory(1) + 2 * text_bytes});
    return read_all(context, *unzstd(context, memory_source(packed), "g"), "g").size();
  };
  EXPECT_THROW(unpack_within(kSize - 1), ResourceError);
  EXPECT_EQ(unpack_within(kSize), kSize);
}

TEST(SavedText, RefusesAnEndlessLineOrRowByItsCause) {
  const std::string frame = zstd_packed(std::string(std::size_t{1} << 24, 'x'));
  std::string packed = zstd_packed("a b\n");
  for (int i = 0; i < 1000; ++i) packed += frame;
  EXPECT_EQ(outcome(packed), "g:2: this line is over the limit of 256 MiB");
  std::string row;
  for (int i = 0; i < 300'000; ++i) row += "1,";
  EXPECT_THAT(outcome(row + "1\n"), StartsWith("g:1: this row has 300001 columns"));
}

TEST(SavedText, ObeysTheEncodingThatXmlDeclares) {
  const auto declaring = [](const std::string& encoding) {
    return "<?xml version='1.0' encoding='" + encoding +
           "'?><graphml><graph><node id='Łódź'/></graph></graphml>";
  };
  EXPECT_EQ(outcome(saved_as(declaring("ISO-8859-2"), "ISO-8859-2")), "Łódź|");
  EXPECT_EQ(outcome(declaring("ISO-8859-2")), "Łódź|");
  EXPECT_THAT(outcome(saved_as(declaring("x-none"), "ISO-8859-2")), HasSubstr("x-none"));
}

}  // namespace
}  // namespace mmcc::test
