// A text read in windows, or in parts by ranks, gives what the whole text does: the same graph,
// names, counts, warnings and errors, with the same line numbers.
#include <fmt/core.h>

#include "core/random.hpp"
#include "io/fixtures.hpp"
#include "io/text/words.hpp"
#include "support/thread_ranks.hpp"

namespace mmcc::test {
namespace {

constexpr int kRows = 900;  // Beyond the bytes that detection asks for.

std::string rows(const char* pattern, int count = kRows) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += fmt::format(fmt::runtime(pattern), 1 + i * 37 % 499, 1 + i * 101 % 503);
  }
  return text;
}

std::string metis_path() {
  std::string text = fmt::format("{} {}\r\n2\r\n", kRows + 2, kRows - 1);
  for (int u = 2; u < kRows; ++u) text += fmt::format("{} {}\r\n", u - 1, u + 1);
  return text + fmt::format("{}\r\n\r\n\r\n", kRows - 1);
}

std::string account(const GraphFile& file) {
  const ReadReport& report = file.report;
  return fmt::format("{} {} {} {} {} {} {}", describe(file), report.format, report.encoding,
                     report.records, report.duplicates, report.self_loops, report.comment_lines);
}

std::string read_with(std::string_view text, const ParseTuning& tuning, int threads = 1) {
  std::string warnings;
  Context context(
      {.threads = threads, .on_warning = [&](std::string_view line) { warnings += line; }});
  try {
    const GraphFile file = parse_graph(context, "g", memory_source(text), {}, tuning);
    return warnings + account(file);
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Windows, GiveWhatTheWholeTextDoes) {
  const std::string pairs = rows("{} {}\n");
  const std::string titled = "source,target,note\r\n" + rows("a{},b{},x\r\n");
  const std::string tabs = "source\ttarget\n" + rows("a{}\tb{}\n");
  const std::vector<std::pair<std::string, std::string>> cases{
      {pairs + "# end\n7 8", "edge-list utf-8 901"},
      {pairs + "7\n" + pairs, "g:901: expected two names"},
      {rows("{} {}\r") + "\n" + rows("{} {}\r\r\n") + "7\n", "g:1801: expected two names"},
      {rows("# {} {}\n") + pairs, "utf-8 900"},
      {titled + "#a1,b,x\r\n" + rows("a{},b{},x\r\n"), "g:902: '#a1,b,x' was"},
      {titled + "p,q,\"" + rows("{} {}\n") + "\"\r\nr,s,\r\nt\r\n", "g:1804: expected two names"},
      {titled + "p,\"q\r\n" + rows("a{},b{},x\r\n"), "g:902: a quote opens here"},
      {tabs + "\"p\tq\n" + rows("a{}\tb{}\n"), "g:902: '\"p\\tq' has a quote"},
      {"source,target,sign\n" + rows("{},{},1\n") + "1,2,-1\n" + rows("{},{},1\n"), "weights were"},
      {"source,target,label\n" + rows("{},{},1\n") + "1,2,0\n" + rows("{},{},1\n"),
       "g:902: the column"},
      {pairs + "Zo\xeb 1\n" + pairs + "\xe9 2\n", "g:901: this is not UTF-8"},
      {pairs + "Zo\xeb 1\n" + pairs + "Zoë 2\n", "g:901: 'Zo\\xeb 1' is not UTF-8"},
      {"Zoë 2\n" + pairs + "Zo\xeb 1\n", "g:902: 'Zo\\xeb 1' is not UTF-8"},
      {"503 900\n" + pairs, "could be an edge or the size"},
      {rows("c {} {}\n") + "p cep 503 900\n" + pairs, "pace"},
      {"p edge 503 900\n" + rows("e {} {}\n"), "dimacs"},
      {"p edge 503 901\n" + rows("e {} {}\n") + "e 1 504\n", "g:902: expected a vertex"},
      {"% sym unweighted\n% 900 503 503\n" + pairs, "konect"},
      {"%%MatrixMarket matrix coordinate pattern general\n503 503 900\n" + pairs, "mtx"},
      {"%%MatrixMarket matrix coordinate pattern general\n% 503 503 900\n" + pairs, "mtx"},
      {metis_path(), "metis"},
      {"*Vertices 503\n*Edges\n" + pairs, "pajek"},
  };
  Random random(1);
  for (const auto& [text, sign] : cases) {
    const std::string whole = read_with(text, {.head_bytes = kWholeText});
    EXPECT_THAT(whole, HasSubstr(sign));
    for (const int threads : {1, 1, 3}) {
      const ParseTuning tuning{.piece_bytes = 1 + random.below(threads * 30),
                               .head_bytes = 1 + random.below(300)};
      EXPECT_EQ(read_with(text, tuning, threads), whole) << sign;
    }
  }
}

TEST(Windows, HoldOnlyAPartOfALongList) {
  const std::string text = rows("c{} c{}\n", 60'000);
  Context context;
  TextFile file(context, "g", memory_source(text), {}, 1000);
  Lines lines(file);
  lines.stream(1000);
  int count = 0;
  while (lines.next_content()) {
    ++count;
    ASSERT_LT(file.text().size() + file.window().size, 2100U);
  }
  EXPECT_EQ(count, 60'000);
}

TEST(LineEnds, AreCountedAsTheLineWalkerDoes) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    std::string text;
    for (std::uint32_t i = random.below(300); i > 0; --i) {
      text +=
          std::array{"ab", "\n", "\r\n", "\r"}.at(random.below(trial % 2 == 0 && i > 20 ? 3 : 4));
    }
    text += 'x';
    Context context({.threads = 1});
    const TextFile file(context, "g", memory_source(text));
    std::uint64_t count = 0;
    for (Lines lines(file); lines.next();) ++count;
    ASSERT_EQ(count_line_ends(text) + 1, count);
  }
}

TEST(NumberedNames, AreSpelledOnDemandAndMayBeAddedTo) {
  const VertexNames read = parse("7 0\n4294967296 999999999999999999\n5 7\n").names;
  EXPECT_EQ(spell(read, 3).view(), "999999999999999999");
  VertexNames longer = read;
  longer.push_back("x");
  EXPECT_EQ(describe({{6, {}}, longer, {}}), "7|0|4294967296|999999999999999999|5|x|");
  EXPECT_EQ(describe({{5, {}}, read, {}}), "7|0|4294967296|999999999999999999|5|");
}

TEST(NumberedNames, StayFoundWhenTheTableGrows) {
  NameIndex index(4);
  for (NameKey id = 0; id < 100; ++id) index.add(id * 7 % 100, {});
  index.raise_table_limit(60);
  for (Vertex u = 0; u < 100; ++u) EXPECT_EQ(index.find_key(u * 7 % 100), u);
  EXPECT_EQ(index.add(100, {}), 100U);
}

class Parts : public InFolder {
 protected:
  // What rank 0 has, with the graph put together again.
  std::string read_on_ranks(std::string_view text, std::size_t count) const {
    const std::filesystem::path file = save("g", text);
    std::string outcome;
    ThreadRanks::run(count, [&](Ranks& ranks) {
      std::string own;
      try {
        SharedFile part =
            read_share(ranks, file, {}, {.threads = 1}, {.piece_bytes = 100, .head_bytes = 10});
        Context context({.threads = 1});
        GraphFile whole{part.share.assemble(context), std::move(part.names), part.report};
        if (ranks.rank() == 0) own = account(whole);
      } catch (const NeedsWholeGraph& need) {
        own = need.cause;
      } catch (const InputError& error) {
        own = error.what();
      }
      if (ranks.rank() == 0) outcome = own;
    });
    return outcome;
  }
};

TEST_F(Parts, GiveWhatTheWholeTextDoes) {
  const std::string pairs = rows("{} {}\n", 3000);
  for (const std::string& text :
       {fmt::format("{0}# note\n\n9000 1\n{0}1 9001", pairs), pairs + "Zoë 1\n",
        std::string("a b\n"), "source,target\r\n" + rows("\"a {}\",b{}\r\n", 3000),
        "p cep 600 3000\n" + pairs, "% bip unweighted\n" + pairs,
        pairs + "1 " + std::string(50'000, 'x') + "\n2 3\n"}) {
    for (const std::size_t count : {2, 5}) {
      EXPECT_EQ(read_on_ranks(text, count), read_with(text, {})) << text.substr(0, 20);
    }
  }
}

TEST_F(Parts, RefuseOrGiveWayAsOneProcessWould) {
  const std::string pairs = rows("{} {}\n", 3000);
  const std::string table = "source,target\n" + rows("a{},b{}\n", 3000);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"503 3000\n" + pairs, "g:1: '503 3000' could be an edge or the size"},
      {"p cep 600 3001\n" + pairs, "3001 edges are declared, but the file lists 3000"},
      {"# Nodes: 5 Edges: 3001\n" + pairs, "but the file lists 3000"},
      {pairs + "7\n", "not a plain list"},
      {pairs + "Zo\xeb 1\n", "not a plain list"},
      {table + "#a,b\n", "not a plain list"},
      {table + "p,\"" + rows("a{},b{}\n", 3000) + "\"\n", "not a plain list"},
      {rows("{} {} 0.5\n", 3000), "have weights"},
      {"p edge 503 900\n" + rows("e {} {}\n"), "the format dimacs"},
  };
  for (const auto& [text, sign] : cases) EXPECT_THAT(read_on_ranks(text, 3), HasSubstr(sign));
}

}  // namespace
}  // namespace mmcc::test
