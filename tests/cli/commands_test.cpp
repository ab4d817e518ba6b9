// What each command prints and writes.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

TEST_F(Cli, ClusterWritesLabelsAndReport) {
  auto json = report("mmcc cluster g.csv --method metric -o labels.csv");
  EXPECT_EQ(read("labels.csv"), kLabels);
  for (const char* stage : {"read", "cluster", "total"}) EXPECT_GT(json["seconds"][stage], 0);
  json.erase("seconds");
  EXPECT_EQ(json, nlohmann::json::parse(R"({"schema": 1, "vertices": 6, "edges": 7,
      "method": "metric", "backend": "cpu", "r1": 0.7, "r2": 0.7, "clusters": 2,
      "max_disagreement": 1, "total_disagreement": 1, "worst_vertex": "cy"})"));
}

TEST_F(Cli, StreamsKeepLabelsAndSummaryApart) {
  for (const std::string output : {"-", "/dev/stdout"}) {
    const Outcome outcome = shell("cat g.csv | mmcc cluster - --r1 7/10 -o " + output + " | cat");
    EXPECT_EQ(outcome.out, kLabels);
    EXPECT_THAT(outcome.err, HasSubstr("max disagreement 1"));
  }
}

TEST_F(Cli, EvaluateRecountsFromTheLabels) {
  write("one.csv",
        "vertex,cluster,disagreements\nflo,0,0\nal,0,0\nbo,0,0\ncy,0,0\ndi,0,0\ned,0,0\n");
  const auto json = report("mmcc evaluate g.csv one.csv");
  EXPECT_EQ(json["max_disagreement"], 3);
  EXPECT_EQ(json["total_disagreement"], 8);
  EXPECT_EQ(json["worst_vertex"], "al");
  EXPECT_EQ(json["norms"]["l1"], 16);
  EXPECT_NEAR(json["norms"]["l2"], std::sqrt(44), 1e-12);
  EXPECT_EQ(json["worst_vertices"][4],
            nlohmann::json::parse(
                R"({"vertex": "cy", "disagreements": 2, "cut_edges": 0, "unlike_mates": 2})"));
}

TEST_F(Cli, EvaluateComparesWithGroundTruth) {
  ASSERT_EQ(shell("mmcc cluster g.csv -o out.txt --output-format lines").status, 0);
  EXPECT_EQ(read("out.txt"), "# one cluster a line\nal\tbo\tcy\ndi\ted\tflo\n");
  write("t.circles", "left al bo cy zed\nright di ed\n");
  EXPECT_EQ(
      report("mmcc evaluate g.csv out.txt --truth t.circles")["truth"],
      nlohmann::json::parse(
          R"({"groups": 2, "unknown_vertices": 1, "missing_vertices": 1, "containment": [], "ari": 1.0, "nmi": 1.0})"));
}

TEST_F(Cli, ControlCharactersNeverReachATerminal) {
  write("odd.csv", "source,target\nred\x1b[31m,b\n");
  const Outcome outcome =
      shell("script -qec 'mmcc cluster odd.csv -o -; mmcc metric odd.csv -o -' /dev/null");
  EXPECT_THAT(outcome.out, HasSubstr("red\\x1b[31m,0,0"));
  EXPECT_THAT(outcome.out, testing::Not(HasSubstr("\x1b[31m")));
}

TEST_F(Cli, InfoCountsWhatWasMergedAndDropped) {
  write("h.txt", "1 2\n2 1\n3 3\n1 4\n");
  const auto json = report("mmcc info h.txt");
  EXPECT_EQ(json["vertices"], 4);
  EXPECT_EQ(json["edges"], 2);
  EXPECT_EQ(json["duplicates"], 1);
  EXPECT_EQ(json["self_loops"], 1);
  EXPECT_EQ(json["isolated_vertices"], 1);
  EXPECT_EQ(json["max_degree"], 2);
}

TEST_F(Cli, MetricListsPairsInOrder) {
  const auto json = report("mmcc metric g.csv --radius 0.25 --fractional-cost -o pairs.csv");
  EXPECT_EQ(read("pairs.csv"),
            "source,target,distance,common,combined\nal,bo,0,3,3\nal,cy,0.25,3,4\nbo,cy,0.25,3,4\n"
            "di,ed,0.25,3,4\ndi,flo,0.25,3,4\ned,flo,0,3,3\n");
  EXPECT_EQ(json["near_pairs"], 6);
  EXPECT_NEAR(json["fractional_cost"], 2 * 0.25 + 2.0 / 3 + 2.0 / 6, 1e-9);
  EXPECT_EQ(report("mmcc metric g.csv")["near_pairs"], 7);
}

TEST_F(Cli, GeneratedGraphsReadBackWhole) {
  for (const std::string kind :
       {"planted --vertices 90", "rmat --scale 8", "dense --vertices 40"}) {
    for (const char* file : {"x.gr", "x.csv", "x.txt"}) {
      const auto written = report("mmcc generate " + kind + " --seed 5 -o " + file);
      const auto found = report(std::string("mmcc info ") + file);
      EXPECT_EQ(found["vertices"], written["vertices"]);
      EXPECT_EQ(found["edges"], written["edges"]);
    }
    EXPECT_EQ(shell("mmcc generate " + kind + " --seed 5 -o -").out, read("x.txt"));
    EXPECT_NE(shell("mmcc generate " + kind + " --seed 6 -o -").out, read("x.txt"));
  }
}

TEST_F(Cli, EveryHelpHasAnExample) {
  for (const std::string command : {"", "cluster", "evaluate", "bound", "sweep", "doctor", "info",
                                    "metric", "generate", "generate rmat"}) {
    const Outcome outcome = shell("mmcc " + command + " --help");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, HasSubstr("Example: mmcc " + command));
  }
}

}  // namespace
}  // namespace mmcc::test
