// Labels survive a write and a read, and text is made safe for the terminal.
#include <fmt/core.h>

#include <set>

#include "io/common/printable.hpp"
#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

VertexNames names_of(const std::vector<std::string>& list) {
  VertexNames names;
  for (const std::string& name : list) names.push_back(name);
  return names;
}

using Labels = InFolder;

TEST_F(Labels, AreWrittenAsCsvInVertexOrder) {
  Clustering clustering;
  clustering.labels = {1, 0};
  clustering.disagreements = {3, 12};
  write_labels(path("out"), names_of({"9", "a,\"b\""}), clustering);
  EXPECT_EQ(load("out"), "vertex,cluster,disagreements\n9,1,3\n\"a,\"\"b\"\"\",0,12\n");
  EXPECT_THROW(write_labels(path("other"), names_of({"9"}), clustering), UsageError);
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Labels, EveryNameSurvivesAWriteAndARead) {
  std::vector<std::string> list = awkward_names();
  list.insert(list.end(), {"=SUM(A1)", "'=SUM(A1)", "''+x", "'-7", "-7", "@me", "\tx", "a;=b", "'",
                           "vertex", "cluster"});
  for (int i = 0; i < 30000; ++i) list.push_back(std::to_string(100 + 7 * i));
  const std::set<std::string> distinct(list.begin(), list.end());
  const VertexNames names = names_of({distinct.rbegin(), distinct.rend()});
  Clustering clustering;
  clustering.disagreements.assign(names.size(), 0);
  for (const Label clusters : {1, 7, 40000}) {
    clustering.labels.clear();
    for (Vertex u = 0; u < names.size(); ++u) clustering.labels.push_back(u % clusters);
    for (const char* format : {"labels", "lines"}) {
      write_labels(path("out"), names, clustering, format);
      EXPECT_EQ(read_labels(path("out"), names), clustering.labels) << format << clusters;
    }
  }
}

TEST_F(Labels, NeverStartAFormula) {
  Clustering clustering;
  clustering.labels = {0, 1, 0, 1};
  clustering.disagreements = {0, 0, 0, 0};
  write_labels(path("out.cmty"), names_of({"=1+1", "-4", "'@x", "a;=b"}), clustering);
  EXPECT_EQ(load("out.cmty"), "# one cluster a line\n'=1+1\t''@x\n-4\t\"a;=b\"\n");
}

TEST_F(Labels, AreMatchedByName) {
  EXPECT_THAT(read_labels(save("in", "\xef\xbb\xbfVertex,Cluster\r\n2, 7\r\n\r\n\"a\",4"),
                          names_of({"a", "2"})),
              ElementsAre(1, 0));
}

TEST_F(Labels, AreRefusedWithLineAndCause) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"", "in: no cluster for vertex 'a' (2 of 2"},
           {"vertex,cluster\na,0\n", "in: no cluster for vertex 'b' (1 of 2"},
           {"vertex,cluster\na,0\nz,0\n", "in:3: vertex 'z' is not in the graph"},
           {"vertex,cluster\na,0\nb,0\na,1\n", "in:4: vertex 'a' already has a cluster"},
           {"vertex,cluster\na\n", "in:2: expected 2 columns"},
           {"vertex,cluster\na,1,2\n", "in:2: expected 2 columns"},
           {"a 0\nb\n", "in:2: expected 2 columns"},
       }) {
    const auto read = [&] { read_labels(save("in", fault.first), names_of({"a", "b"})); };
    EXPECT_THAT(read, ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST(Printable, EscapesControlsAndBrokenUtf8) {
  EXPECT_EQ(printable("Zoë 東京 😀 a\\b"), "Zoë 東京 😀 a\\b");
  EXPECT_EQ(printable("\n\r\t\x1b\x7f"), "\\n\\r\\t\\x1b\\x7f");
  EXPECT_EQ(printable("\xc2\x9b"), "\\xc2\\x9b");                    // A C1 control.
  EXPECT_EQ(printable("\xc0\xaf"), "\\xc0\\xaf");                    // Overlong.
  EXPECT_EQ(printable("\xed\xa0\x80"), "\\xed\\xa0\\x80");           // A surrogate.
  EXPECT_EQ(printable("\xf4\x90\x80\x80"), "\\xf4\\x90\\x80\\x80");  // Beyond Unicode.
  EXPECT_EQ(printable("z\xe6\x9d"), "z\\xe6\\x9d");                  // Cut short.
  EXPECT_EQ(excerpt(std::string(1000, 'x')), fmt::format("'{:x<60}...'", ""));
}

}  // namespace
}  // namespace mmcc::test
