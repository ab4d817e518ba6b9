// Reading a file's weights as costs.
#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

GraphFile parse_costs(std::string_view text, const Weighting& weighting,
                      const std::filesystem::path& name = "g", const RunOptions& run = {}) {
  Context context(run);
  return parse_graph(context, name, memory_source(text), {.weighting = weighting});
}

double total_cost(const GraphFile& file, const std::vector<Label>& labels) {
  return evaluate_objective(file.graph, labels, 1, file.costs).total;
}

TEST(ReadCosts, EveryFormatKeepsItsWeights) {
  const std::vector<std::pair<const char*, const char*>> files{
      {"g.csv", "source,target,weight\n1,2,5\n2,3,1\n"},
      {"g.csv", ",1,2,3\n1,0,5,0\n2,5,0,1\n3,0,1,0\n"},
      {"out.g", "% sym weighted\n1 2 5\n2 3 1\n"},
      {"g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 1\n"},
      {"g.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n5\n0\n0\n1\n0\n"},
      {"g.graph", "3 2 1\n2 5\n1 5 3 1\n2 1\n"},
      {"g.gr", "p sp 3 2\na 1 2 5\na 2 3 1\n"},
      {"g.net", "*Vertices 3\n*Edges\n1 2 5\n2 3\n"},
      {"g.gml",
       "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
       "edge [ source 1 target 2 weight 5 ] edge [ source 2 target 3 ] ]"},
      {"g.graphml",
       "<graphml><key id='w' for='edge' attr.name='weight'/><graph><node id='1'/><node id='2'/>"
       "<node id='3'/><edge source='1' target='2'><data key='w'>5</data></edge>"
       "<edge source='2' target='3'/></graph></graphml>"}};
  for (const auto& [name, text] : files) {
    SCOPED_TRACE(text);
    const GraphFile file = parse_costs(text, {.threshold = 2}, name);
    EXPECT_EQ(describe(file), "1|2|3| 0-1");
    EXPECT_DOUBLE_EQ(total_cost(file, {0, 1, 2}), 3);
    EXPECT_DOUBLE_EQ(total_cost(file, {0, 0, 0}), 1 + 2);
  }
}

TEST(ReadCosts, TheReportCountsPairsAndThereIsNoWarning) {
  const GraphFile file = parse_costs(
      "source,target,weight\na,b,3\nb,a,0\nb,c,-2\nc,b,-1\nc,c,4\nc,d,1\n", {.threshold = 1}, "g",
      {.on_warning = [](std::string_view text) { ADD_FAILURE() << text; }});
  EXPECT_EQ(describe(file), "a|b|c|d| 0-1");
  EXPECT_TRUE(file.report.weighted);
  EXPECT_EQ(file.report.records, 6);
  EXPECT_EQ(file.report.self_loops, 1);
  EXPECT_EQ(file.report.duplicates, 2);
  EXPECT_EQ(file.report.negative_pairs, 2);
  EXPECT_EQ(file.report.conflicting_pairs, 1);
  EXPECT_DOUBLE_EQ(total_cost(file, {0, 1, 1, 2}), 0.5 + 2.5);
}

TEST(ReadCosts, AnUnweightedEdgeCountsAsOne) {
  const GraphFile file = parse_costs("a b\nb c\n", {.threshold = 0.25});
  EXPECT_FALSE(file.report.weighted);
  EXPECT_DOUBLE_EQ(total_cost(file, {0, 1, 2}), 1.5);
  EXPECT_FALSE(parse("a b\nb c\n").costs);
}

TEST(ReadCosts, ZerosOfAMatrixCountOnlyIfUnlistedPairsDiffer) {
  const char* const triangle = ",a,b,c\na,0,4,0\nb,0,0,4\nc,0,0,0\n";
  EXPECT_EQ(describe(parse_costs(triangle, {.threshold = 3})), "a|b|c| 0-1 1-2");
  EXPECT_EQ(describe(parse_costs(triangle, {.threshold = 1, .unlisted = 9, .distances = true})),
            "a|b|c| 0-2");
}

TEST(ReadCosts, AHugeWeightIsBadInput) {
  EXPECT_THAT([] { parse_costs("source,target,weight\na,b,1e300\n", {}); },
              ThrowsMessage<InputError>(StartsWith("g: a weight must be")));
}

TEST(ReadCosts, ConflictingOptionsAreRefused) {
  EXPECT_THROW(read_graph("none", {.min_weight = 1, .weighting = Weighting{}}), UsageError);
  EXPECT_THROW(read_graph("none", {.ignore_weights = true, .weighting = Weighting{}}), UsageError);
  EXPECT_THROW(read_graph("none", {.weighting = Weighting{.distances = true}}), UsageError);
}

}  // namespace
}  // namespace mmcc::test
