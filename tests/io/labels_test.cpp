// Labels survive a write and a read, and text is made safe for the terminal.
#include <fmt/core.h>

#include "fixtures.hpp"
#include "io/printable.hpp"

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
  VertexNames names = names_of(awkward_names());
  for (int i = 0; i < 30000; ++i) names.push_back(std::to_string(100 + 7 * i));
  Clustering clustering;
  for (Vertex u = 0; u < names.size(); ++u) clustering.labels.push_back(u * 2654435761U);
  clustering.disagreements.assign(names.size(), 0);
  write_labels(path("out"), names, clustering);
  EXPECT_EQ(read_labels(path("out"), names), clustering.labels);
}

TEST_F(Labels, AreMatchedByName) {
  EXPECT_THAT(read_labels(save("in", "\xef\xbb\xbfVertex,Cluster\r\n2, 7\r\n\r\n\"a\",4"),
                          names_of({"a", "2"})),
              ElementsAre(4, 7));
}

TEST_F(Labels, AreRefusedWithLineAndCause) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"", "in: the file is empty"},
           {"a,0\nb,0\n", "in:1: expected a header"},
           {"vertex,cluster\na,0\n", "in: no cluster for vertex 'b' (1 of 2"},
           {"vertex,cluster\na,0\nz,0\n", "in:3: vertex 'z' is not in the graph"},
           {"vertex,cluster\na,0\nb,0\na,0\n", "in:4: vertex 'a' already has a cluster"},
           {"vertex,cluster\na\n", "in:2: expected the header's 2 columns"},
           {"vertex,cluster\na,1,2\n", "in:2: expected the header's 2 columns"},
           {"vertex,cluster\na,-1\n", "in:2: a cluster is a whole number"},
           {"vertex,cluster\na,4294967296\n", "in:2: a cluster is a whole number"},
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
