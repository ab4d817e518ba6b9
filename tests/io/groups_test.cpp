// Clusterings and ground truth in each layout, and their agreement.
#include "fixtures.hpp"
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

TEST_F(GroupFiles, TextAmongNumericLabelsGivesAWarning) {
  EXPECT_THAT(labels_from("1 7\n2 7\n3 NaN\n4 1\n5 1\n"), ElementsAre(0, 0, 1, 2, 2));
  EXPECT_THAT(warnings_, HasSubstr("in:3: the labels mix numbers and text"));
}

TEST_F(GroupFiles, RealGroundTruth) {
  MMCC_REQUIRE_DATA();
  const auto expect = [](const char* graph, const char* truth, std::size_t groups,
                         std::size_t covered, std::size_t unknown) {
    const VertexNames names = read_graph(data_dir() / graph).names;
    const Groups found = read_groups(data_dir() / truth, names);
    EXPECT_EQ(found.members.size(), groups) << truth;
    EXPECT_EQ(names.size() - found.missing_vertices, covered) << truth;
    EXPECT_EQ(found.unknown_vertices, unknown) << truth;
  };
  expect("formats/email-Eu-core.txt.gz", "formats/email-Eu-core-department-labels.txt", 42, 1005,
         0);
  expect("formats/fb1.edges", "formats/fb1.circles", 7, 134, 5);
  expect("formats/com-amazon_train.txt", "formats/com-amazon.sampled.cmty.txt", 100, 3225, 0);
  // The same ego network as fb1, with one circle a column.
  expect("paper/fb414.csv", "paper/fb414.circles.csv", 7, 134, 5);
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
