// Where the bytes come from: files, pipes, gzip, and the reference graphs.
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <thread>

#include "io/common/descriptor.hpp"
#include "io/fixtures.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

// Some megabytes, so that every buffer is filled more than once.
constexpr Vertex kPathEdges = 320000;

std::string long_path() {
  std::string text;
  for (Vertex u = 0; u < kPathEdges; ++u) {
    text += std::to_string(u) + ' ' + std::to_string(u + 1) + '\n';
  }
  return text;
}

class Input : public InFolder {
 protected:
  std::string gzipped(std::string_view text) const {
    gzFile file = gzopen(path("packed").c_str(), "wb1");
    gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
    gzclose(file);
    return load("packed");
  }
};

TEST_F(Input, ReadsALongFilePlainOrPacked) {
  const std::string text = long_path();
  const GraphFile plain = read_graph(save("plain", text), {}, {.threads = 2});
  const GraphFile packed = read_graph(save("no-extension", gzipped(text)));
  EXPECT_EQ(plain.graph.edge_count(), kPathEdges);
  EXPECT_EQ(packed.report.compression, "gzip");
  EXPECT_TRUE(describe(plain) == describe(packed));
}

TEST_F(Input, ReadsEveryGzipMember) {
  EXPECT_EQ(outcome(gzipped("1 2\n2") + gzipped(" 3\n") + std::string(9, '\0')), "1|2|3| 0-1 1-2");
}

TEST_F(Input, RefusesGzipThatIsCutOrDamaged) {
  std::string packed = gzipped("1 2\n2 3\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    EXPECT_EQ(outcome(packed.substr(0, size)), "g: the gzip data is cut short") << size;
  }
  EXPECT_THAT(outcome(packed + "3 4\n"), HasSubstr("damaged"));
  packed[packed.size() - 6] ^= 1;
  EXPECT_THAT(outcome(packed), HasSubstr("damaged"));
}

TEST_F(Input, NamesAFileItCannotRead) {
  EXPECT_THAT([&] { read_graph(path("a\nb")); },
              ThrowsMessage<InputError>(HasSubstr("a\\nb: cannot read: No such file")));
  EXPECT_THAT([&] { read_graph(path("")); }, ThrowsMessage<InputError>(HasSubstr("directory")));
}

TEST_F(Input, ReadsStandardInput) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const Descriptor original(dup(STDIN_FILENO));
  const Descriptor reading(ends[0]);
  dup2(reading.get(), STDIN_FILENO);
  const std::jthread writer([&ends] {
    const Descriptor writing(ends[1]);
    const std::string text = long_path();
    EXPECT_EQ(write(writing.get(), text.data(), text.size()), std::ssize(text));
  });
  EXPECT_EQ(read_graph("-").graph.edge_count(), kPathEdges);
  dup2(original.get(), STDIN_FILENO);
}

TEST_F(Input, StopsWaitingForASilentPipeWhenAsked) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const Descriptor reading(ends[0]);
  const Descriptor writing(ends[1]);
  int reports = 0;
  const RunOptions run{.on_progress = [&](const Progress&) { return ++reports < 2; }};
  EXPECT_THROW(read_graph("/dev/fd/" + std::to_string(reading.get()), {}, run), Interrupted);
}

TEST(ReferenceFiles, GiveTheirVerticesAndEdges) {
  MMCC_REQUIRE_DATA();
  const auto rows = read_table("exact.tsv");
  ASSERT_FALSE(rows.empty());
  for (const TableRow& row : rows) {
    const Graph graph = read_graph(row.at("file")).graph;
    EXPECT_EQ(std::to_string(graph.vertex_count()), row.at("vertices")) << row.at("file");
    EXPECT_EQ(std::to_string(graph.edge_count()), row.at("edges")) << row.at("file");
  }
}

// The other tests pass over an absent file, so this one names them all.
TEST(ReferenceFiles, AreAllThere) {
  std::string absent;
  for (const std::string& name : data_names()) {
    if (const auto path = find_data(name)) {
      EXPECT_GT(std::filesystem::file_size(*path), 0U) << *path;
    } else {
      absent += " " + name;
    }
  }
  if (!absent.empty()) GTEST_SKIP() << "not in MMCC_DATA_DIR:" << absent;
}

TEST(ReferenceFiles, AreFoundUnderTheirOwnNamesAtAnyDepth) {
  const std::vector<std::filesystem::path> files{
      "d/facebook/0.edges", "d/facebook/3980.edges",       "d/facebook/0.circles",
      "d/CA-HEPTH.txt.gz",  "d/a/b/lastfm_asia_edges.csv", "d/paper/fb3980.csv"};
  EXPECT_EQ(choose_data("fb0", files), files[0]);
  EXPECT_EQ(choose_data("ca-hepth", files), files[3]);
  EXPECT_EQ(choose_data("lastfm", files), files[4]);
  EXPECT_EQ(choose_data("fb3980", files), files[5]);
  EXPECT_EQ(choose_data("fb107", files), std::nullopt);
  EXPECT_THROW(choose_data("fb2", files), std::invalid_argument);
}

TEST(ReferenceFiles, AreReadRight) {
  MMCC_REQUIRE_DATA();
  const auto rows = read_table("counts.tsv");
  if (rows.empty()) GTEST_SKIP() << "only the paper's graphs are in MMCC_DATA_DIR";
  for (const TableRow& row : rows) {
    const std::string& format = row.at("format");
    SCOPED_TRACE(row.at("file"));
    if (format.find("edge list") != std::string::npos || format == "CSV" || format == "PACE cep") {
      const Graph graph = read_graph(row.at("file")).graph;
      EXPECT_EQ(std::to_string(graph.vertex_count()), row.at("vertices"));
      EXPECT_EQ(std::to_string(graph.edge_count()), row.at("positive_edges"));
    }
  }
}

}  // namespace
}  // namespace mmcc::test
