// What verify() accepts, and how it words each refusal.
#include <cstdlib>

#include "io/fixtures.hpp"
#include "mmcc/mmcc.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

class Verify : public InFolder {
 protected:
  std::uint32_t proven(const std::string& text) const {
    return verify(graph, save("p.cert", text));
  }

  void expect_refusal(const std::string& text, const std::string& message) const {
    EXPECT_THAT([&] { proven(text); },
                ThrowsMessage<InvalidCertificate>(HasSubstr("p.cert" + message)));
  }

  // A path, a lone vertex, and the diamond 4, 5, 6, 8 with the leaf 7 on vertex 4.
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 3}, {4, 5}, {4, 6},
                                {4, 7}, {5, 6}, {5, 8}, {6, 8}};
  Graph graph{10, edges};
  const std::string header = "mmcc-certificate 1 10 9\n";
  // Peeling only parts 8 from 4, so every later line is needed.
  const std::string proof = header + "h 1\nv 4\nk\nb 0:5 1\nx 1*i0:5 1*o1:8\ns 1*i0:4\nx 1*o1:5\n";
  // Nothing refutes this target, so the lines that follow are checked in full.
  const std::string open = header + "h 4\nv 4\nk\n";
};

TEST_F(Verify, ReturnsTheBound) {
  EXPECT_EQ(proven(proof), 2);
  EXPECT_EQ(proven(header + "h 0\nv 4\nk\nx\n"), 1);
  EXPECT_EQ(proven(header + "h -1\nv 0\nk\nx\n"), 0);
  graph = Graph();
  EXPECT_EQ(proven("mmcc-certificate 1 0 0\nh -1\n"), 0);
  expect_refusal("mmcc-certificate 1 0 0\nh 0\n", ":2: expected a target from -1 to -1");
}

TEST_F(Verify, ReadsTextAsEditorsSaveIt) {
  std::string windows = "\xef\xbb\xbf";
  for (const char c : proof) windows += c == '\n' ? " \r\n" : std::string(1, c);
  EXPECT_EQ(proven(windows), 2);
  EXPECT_EQ(proven(proof.substr(0, proof.size() - 1)), 2);
  EXPECT_EQ(proven("\n" + proof + "\n\n"), 2);
}

TEST_F(Verify, WritesAndChecksACertificateInMemory) {
  write_certificate(path("written.cert"), {2, proof});
  EXPECT_EQ(load("written.cert"), proof);
  EXPECT_THROW(write_certificate(path("no/folder"), {2, proof}), UsageError);
  EXPECT_EQ(verify(graph, Certificate{2, proof}), 2);
  EXPECT_THAT(
      [&] {
        verify(graph, Certificate{3, proof});
      },
      ThrowsMessage<InvalidCertificate>(HasSubstr("claims a bound of 3, but proves only 2")));
}

TEST_F(Verify, RefusesAnotherGraphOrKindOfFile) {
  expect_refusal("", ":1: this is not a certificate");
  expect_refusal("source,target\n", ":1: this is not a certificate");
  expect_refusal(std::string(64, '\0'), ": this is not text");
  expect_refusal("mmcc-certificate 2 10 9\n", ":1: the certificate has version 2");
  expect_refusal("mmcc-certificate 1 10\n", ":1: expected an edge count");
  expect_refusal(
      "mmcc-certificate 1 11 9\n",
      ":1: the certificate is for a graph of 11 vertices and 9 edges, but this one has 10 and 9");
  expect_refusal("mmcc-certificate 1 10 8\n",
                 ":1: the certificate is for a graph of 10 vertices and 8 edges");
  EXPECT_THAT([&] { verify(graph, path("none")); },
              ThrowsMessage<InputError>(HasSubstr("cannot read")));
}

TEST_F(Verify, RefusesEveryTruncation) {
  for (std::size_t size = 0; size + 1 < proof.size(); ++size) {
    EXPECT_THROW(proven(proof.substr(0, size)), InvalidCertificate) << size;
  }
  expect_refusal(open, ":5: the file ends before the proof does");
  expect_refusal(proof + "x\n", ":9: there is text after the end of the proof");
}

TEST_F(Verify, RefusesFalseSteps) {
  expect_refusal(open + "x\n", ":5: the proof fails: this line is not a contradiction");
  expect_refusal(open + "x 3*i0:4\n", ":5: the proof fails: this line is not a contradiction");
  // A row of a vertex that is undecided, in another cluster, or in none of them.
  for (const std::string row : {"1*i0:5", "1*o1:5", "1*o1:4", "1*i1:4", "1*i1:6", "1*i62:4"}) {
    expect_refusal(open + "b 1:6 1\ns " + row + "\n",
                   ":6: the proof fails: the vertex of '" + row + "' is not known to be there");
  }
  // The first case is refuted, which must not carry over to the second.
  expect_refusal(open + "b 0:4 0\nx\nx\n", ":7: the proof fails");
  expect_refusal(header + "h 2\nv 4\nv 0\nk\nx\nk\nx\n", ":8: the proof fails");
}

TEST_F(Verify, RefusesDamagedLines) {
  expect_refusal(header + "v 4\n", ":2: expected 'h'; got 'v'");
  expect_refusal(header + "h -2\n", ":2: expected a target from -1 to 4294967294; got '-2'");
  expect_refusal(header + "h 4294967295\n", ":2: expected a target");
  expect_refusal(header + "h 1 2\n", ":2: expected the end of the line; got '2'");
  expect_refusal(header + "h 1\nk\nx\n", ":3: expected 'v'; got 'k'");
  expect_refusal(header + "h 1\nv 10\n", ":3: expected a vertex from 0 to 9; got '10'");
  expect_refusal(header + "h 1\nv 4\nx\n", ":4: expected 'v' or 'k'; got 'x'");
  for (const auto& [line, wanted] : std::vector<std::pair<std::string, std::string>>{
           {"k", "'b', 's' or 'x'; got 'k'"},
           {"\x1b[2J", "'b', 's' or 'x'; got '\\x1b[2J'"},
           {"b 5 1", "CHOICE:VERTEX"},
           {"b 2:5 1", "a choice from 0 to 1"},
           {"b 0:-1 1", "a vertex"},
           {"b 0:5 2", "a side from 0 to 1"},
           {"b 0:5", "a side from 0 to 1; got nothing"},
           {"x i0:4", "a term"},
           {"x 0*i0:4", "a weight from 1 to 16777215"},
           {"x -1*i0:4", "a weight"},
           {"x 0.5*i0:4", "a weight"},
           {"x 16777216*i0:4", "a weight"},
           {"x 1*", "a row that starts with i or o"},
           {"x 1*i0", "a row such as"},
           {"x 1*i63:4", "a cluster from 0 to 62"},
           {"x 1*o18446744073709551616:4", "a set of clusters"},
           {"x 1*i0:4294967300", "a vertex"}}) {
    expect_refusal(open + line + "\n", ":5: expected " + wanted);
  }
}

TEST_F(Verify, TakesTheLargestSumAndNoLarger) {
  const std::string start = header + "h 1\nv 4\nk\nb 0:5 0\nb 0:6 0\nx";
  const std::string sum = repeated(" 16777215*i0:4", 65'535);
  const std::string rest = "\nx 1*o1:5\nx 1*i0:5 1*o1:8\n";
  EXPECT_EQ(proven(start + sum + rest), 2);
  expect_refusal(start + sum + " 1*i0:4" + rest, ":7: a sum has over 65535 terms");
  // The budget of this sum is 2^72, which would wrap round to below 0 in 64 bits.
  expect_refusal(header + "h 4294967294\nv 4\nk\nx" + sum + "\n", ":5: the proof fails");
}

TEST_F(Verify, FollowsLongChainsButNotAbsurdDepth) {
  const std::string start = header + "h 0\nv 4\n";
  EXPECT_EQ(proven(start + "k\n" + repeated("b 0:4 0\nx\n", 100'001) + "x\n"), 1);
  expect_refusal(start + "k\n" + repeated("b 0:4 0\n", 100'001),
                 ":100005: the proof is over 100000 cases deep");
  expect_refusal(start + repeated("v 4\n", 100'000),
                 ":100003: the proof is over 100000 cases deep");
}

TEST_F(Verify, TakesUpTo63Clusters) {
  // Each of 62 lone vertices is refuted in the open clusters, and then the path's middle in all.
  const std::vector<Edge> three{{62, 63}, {62, 64}};
  graph = Graph(65, three);
  std::string text = "mmcc-certificate 1 65 2\nh 0\n";
  for (std::size_t u = 0; u <= 62; ++u)
    text += "v " + std::to_string(u) + "\n" + repeated("k\nx\n", u);
  EXPECT_EQ(proven(text + "k\nb 63:0 1\nx\nx\n"), 1);
  expect_refusal(text + "v 63\n", ":3972: the proof opens more than 63 clusters");
}

TEST_F(Verify, CanBeStopped) {
  const RunOptions run{.on_progress = [](const Progress&) { return false; }};
  EXPECT_THROW(verify(graph, Certificate{2, proof}, run), Interrupted);
}

TEST_F(Verify, AcceptsProofsFromAnotherProgram) {
  const char* data = std::getenv("MMCC_DATA_DIR");
  const auto folder =
      std::filesystem::path(data != nullptr ? data : MMCC_SOURCE_DIR "/../shared/data") /
      "../proofs";
  for (const auto& [name, optimum] : {std::pair{"fb414", 25}, std::pair{"ca-hepph", 250}}) {
    const std::optional<std::filesystem::path> file = find_data(name);
    const std::filesystem::path stored = folder / (std::string(name) + ".cert");
    if (!file || !exists(stored)) GTEST_SKIP() << "the proofs are not beside MMCC_DATA_DIR";
    EXPECT_EQ(verify(read_graph(*file).graph, stored), optimum);
  }
}

}  // namespace
}  // namespace mmcc::test
