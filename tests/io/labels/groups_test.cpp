// Clusterings and ground truth in each layout, and their agreement.
#include "io/fixtures.hpp"
#include "mmcc/truth.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

class GroupFiles : public InFolder {
 protected:
  std::vector<Label> labels_from(const std::string& text, const char* name = "in",
                                 const char* format = "") {
    return read_labels(save(name, text), graph_.names, format,
                       {.on_warning = [&](std::string_view warning) { warnings_ += warning; }});
  }

  GraphFile graph_ = parse("1 2\n2 3\n4 5\n");
  std::string warnings_;
};

TEST_F(GroupFiles, EveryLayoutGivesTheSameClustering) {
  for (const char* text : {
           "1 7\n2 7\n3 7\n4 1\n5 1\n",
           "1\tred\r\r\n2\tred\r\r\n3\tred\r\r\n4\tblue\r\r\n5\tblue",
           "Cluster;Vertex\nx;1\nx;2\nx;3\ny;4\ny;5\n",
           "My results,,\n\nId,Label,modularity_class\n1,a,0\n2,b,0\n3,c,0\n4,d,1\n5,e,1\n",
           "who,where\n1,0\n2,0\n3,0\n4,1\n5,1\n",
           "1 2 3\n4 5\n",
           "family\t1\t2\t3\nwork\t4\t5\n",
           "circle0,circle1\n1,4\n2,5\n3,\n",
       }) {
    EXPECT_THAT(labels_from(text), ElementsAre(0, 0, 0, 1, 1)) << text;
  }
  EXPECT_EQ(warnings_, "");
}

TEST_F(GroupFiles, PairsAreAmbiguousUntilTheFormatIsGiven) {
  EXPECT_THAT([&] { labels_from("1 2\n4 5\n"); },
              ThrowsMessage<InputError>(HasSubstr("--labels-format")));
  EXPECT_THAT(labels_from("1 2\n4 5\n", "in", "lines"), ElementsAre(0, 0, 2, 1, 1));
  EXPECT_THAT(warnings_, HasSubstr("no cluster for vertex '3' (1 of 5"));
  EXPECT_THAT(labels_from("1 2\n4 5\n", "in.cmty.txt"), ElementsAre(0, 0, 2, 1, 1));
  EXPECT_THROW(labels_from("1 2\n", "in", "rows"), UsageError);
}

TEST_F(GroupFiles, OtherToolsLayoutsGiveTheSameClustering) {
  for (const char* text : {
           "0\n0\n0\n1\n1\n",
           "cluster\r\nx\r\nx\r\nx\r\ny\r\ny\r\n",
           "*Partition p\n*Vertices 5\n1\n1\n1\n2\n2\n",
           ("# v2\n# path flow name node_id\n1:1 .2 \"a\" 1\n1:2 .2 \"b\" 2\n1:3 .2 \"c\" 3\n"
            "2:1 .2 \"d\" 4\n2:2 .2 \"e\" 5\n"),
           "2\t1\n2\t2\n2\t3\n4\t4\n4\t5\n",
           "Cluster ID,score,rec\n7,.9,1\n7,.9,2\n7,.9,3\n8,.9,4\n8,.9,5\n",
           "id,label,size\n1,a,3\n2,a,3\n3,a,3\n4,b,2\n5,b,2\n",
       }) {
    EXPECT_THAT(labels_from(text), ElementsAre(0, 0, 0, 1, 1)) << text;
  }
  EXPECT_EQ(warnings_, "");
}

TEST_F(GroupFiles, OneColumnNeedsAFormatIfIdsAndOrderDiffer) {
  graph_ = parse("3 1\n1 2\n");
  EXPECT_THAT([&] { labels_from("0\n0\n1\n"); },
              ThrowsMessage<InputError>(HasSubstr("--labels-format by-id")));
  EXPECT_THAT(labels_from("0\n0\n1\n", "in", "by-id"), ElementsAre(1, 0, 0));
  EXPECT_THAT(labels_from("0\n0\n1\n", "g.part.2"), ElementsAre(1, 0, 0));
  EXPECT_THAT(labels_from("0\n0\n1\n", "in", "by-order"), ElementsAre(0, 0, 1));
  EXPECT_THAT([&] { labels_from("0\n0\n"); }, ThrowsMessage<InputError>(HasSubstr("2 rows")));
}

TEST_F(GroupFiles, TextAmongNumericLabelsGivesAWarning) {
  EXPECT_THAT(labels_from("1 7\n2 7\n3 NaN\n4 1\n5 1\n"), ElementsAre(0, 0, 1, 2, 2));
  EXPECT_THAT(warnings_, HasSubstr("in:3: the labels mix numbers and text"));
}

TEST_F(GroupFiles, RealGroundTruth) {
  MMCC_REQUIRE_DATA();
  int checked = 0;
  const auto expect = [&](const char* graph, const char* truth, std::size_t groups,
                          std::size_t covered, std::size_t unknown) {
    const auto graph_file = find_data(graph);
    const auto truth_file = find_data(truth);
    if (!graph_file || !truth_file) return;
    ++checked;
    const VertexNames names = read_graph(*graph_file).names;
    const Groups found = read_groups(*truth_file, names);
    EXPECT_EQ(found.members.size(), groups) << truth;
    EXPECT_EQ(names.size() - found.missing_vertices, covered) << truth;
    EXPECT_EQ(found.unknown_vertices, unknown) << truth;
  };
  expect("email-Eu-core", "email-Eu-core-departments", 42, 1005, 0);
  expect("fb1", "fb1-circles", 7, 134, 5);
  expect("com-amazon", "com-amazon-communities", 100, 3225, 0);
  // The same ego network as fb1. The CSV copy has one circle a column.
  expect("fb414", "fb414-circles", 7, 134, 5);
  if (checked == 0) GTEST_SKIP() << "none of the reference files is a ground truth";
}

// The two indices are scikit-learn's for the same labels.
TEST(Truth, IndicesOfAPartition) {
  const std::vector<Label> labels{0, 0, 1, 1, 2, 2, 9};
  const Agreement agreement = compare_with_truth(labels, {{0, 1, 2}, {3, 4, 5}, {2, 1, 0}});
  EXPECT_NEAR(agreement.adjusted_rand_index.value(), 0.242424, 1e-6);
  EXPECT_NEAR(agreement.normalized_mutual_information.value(), 0.515804, 1e-6);
  EXPECT_EQ(compare_with_truth(labels, {{0, 1}}).adjusted_rand_index, 1);
  EXPECT_EQ(compare_with_truth(labels, {{0, 1}, {1, 2}}).adjusted_rand_index, std::nullopt);
  EXPECT_THROW(compare_with_truth(labels, {{7}}), UsageError);
}

TEST(Truth, ContainmentOfLargeClusters) {
  std::vector<Label> labels(29, 5);
  std::fill(labels.begin(), labels.begin() + 9, 1);
  std::fill(labels.begin() + 19, labels.end(), 0);
  const auto found = compare_with_truth(labels, {{0, 9, 10}, {9, 10, 11, 12}}).containment;
  ASSERT_EQ(found.size(), 2);
  EXPECT_THAT(found[0], testing::FieldsAre(9, 10, 4, 1));
  EXPECT_THAT(found[1], testing::FieldsAre(19, 10, 0, std::nullopt));
}

}  // namespace
}  // namespace mmcc::test
