// Norms, caps, weights and the frontier from the command line.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

using testing::Not;
using testing::StartsWith;

class CliObjective : public Cli {
 protected:
  CliObjective() {
    // With k leaves beside the hub, the hub has 8 - k disagreements and each of them has k - 1.
    write("star.txt", "h a\nh b\nh c\nh d\nh e\nh f\nh g\nh i\n");
    write("w.csv", "source,target,weight\na,b,1\nb,c,0.75\na,c,0.375\nc,d,0.625\n");
  }
};

TEST_F(CliObjective, TheDefaultIsTheMaximum) {
  const auto json = report("mmcc cluster g.csv --norm max");
  EXPECT_EQ(json["objective"], nlohmann::json::parse(R"({"norm": "max", "value": 1,
      "lower_bound": 1, "total": 1, "worst": 1, "worst_vertex": "cy"})"));
  EXPECT_FALSE(json.contains("cap"));
  EXPECT_EQ(shell("mmcc cluster g.csv --norm max").out, shell("mmcc cluster g.csv").out);
  EXPECT_FALSE(report("mmcc cluster g.csv").contains("objective"));
}

TEST_F(CliObjective, AHighTotalPointsToTheFrontier) {
  EXPECT_THAT(shell("mmcc cluster star.txt").out, HasSubstr("mmcc frontier"));
  EXPECT_THAT(shell("mmcc cluster g.csv").out, Not(HasSubstr("frontier")));
}

TEST_F(CliObjective, ANormIsJudgedOnlyByItsOwnBound) {
  const auto json = report("mmcc cluster star.txt --norm 1 -o labels.csv");
  EXPECT_EQ(json["total_disagreement"], 7);
  EXPECT_EQ(json["objective"]["norm"], 1);
  EXPECT_EQ(json["objective"]["value"], 14);
  EXPECT_EQ(json.value("optimal", false), json["objective"].value("lower_bound", 0.0) == 14);
  EXPECT_FALSE(json.contains("guarantee_holds"));
  EXPECT_EQ(report("mmcc evaluate star.txt labels.csv --norm 1")["objective"]["value"], 14);
  EXPECT_THAT(shell("mmcc cluster g.csv --norm 2").out,
              HasSubstr("max disagreement 1\nl2 norm of the disagreements 1.41"));
}

TEST_F(CliObjective, ACapThatIsMet) {
  const auto json = report("mmcc cluster star.txt --norm 1 --cap 5");
  EXPECT_EQ(json["cap"]["outcome"], "met");
  EXPECT_EQ(json["max_disagreement"], 5);
  EXPECT_EQ(json["total_disagreement"], 8);
}

TEST_F(CliObjective, ACapThatIsNotMetStillWritesTheLabels) {
  const Outcome outcome = shell("mmcc cluster star.txt --cap 3 -o labels.csv");
  EXPECT_EQ(outcome.status, 5);
  EXPECT_THAT(outcome.out,
              HasSubstr("the cap of 3 is not met, and the bound proves it impossible"));
  EXPECT_EQ(report("mmcc evaluate star.txt labels.csv")["max_disagreement"], 4);
  const Outcome weighted = shell("mmcc cluster w.csv --threshold 0.5 --norm 1 --cap 0 --json");
  EXPECT_EQ(weighted.status, 5);
  EXPECT_NE(nlohmann::json::parse(weighted.out)["cap"]["outcome"], "met");
}

TEST_F(CliObjective, WeightedLabelsHaveCostsAndReadBack) {
  const Outcome outcome = shell("mmcc cluster w.csv --threshold 0.5 --norm 1 -o labels.csv");
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(outcome.out, HasSubstr("total cost 0.25;"));
  EXPECT_THAT(read("labels.csv"), StartsWith("vertex,cluster,disagreements,cost\na,0,"));
  for (const std::string command : {"evaluate w.csv", "cluster w.csv --start"}) {
    const auto json = report("mmcc " + command + " labels.csv --threshold 0.5 --norm 1");
    EXPECT_EQ(json["objective"]["total"], 0.25) << command;
  }
}

TEST_F(CliObjective, UnlistedPairsAndDistancesChangeTheCosts) {
  write("one.csv", "vertex,cluster\na,0\nb,0\nc,0\nd,0\n");
  const auto total = [&](const std::string& flags) {
    return report("mmcc evaluate w.csv one.csv --threshold 0.5 " + flags)["objective"]["total"];
  };
  EXPECT_EQ(total(""), 1.125);
  EXPECT_EQ(total("--unlisted -1"), 3.125);
  EXPECT_EQ(total("--unlisted 2 --distances"), 3.875);
  EXPECT_EQ(report("mmcc info w.csv --threshold 0.5")["negative_pairs"], 1);
}

TEST_F(CliObjective, TheFrontierIsATableCsvOrJson) {
  EXPECT_THAT(shell("mmcc frontier star.txt").out,
              HasSubstr("cap  total  clusters\n  4     10         5\n"));
  EXPECT_THAT(shell("mmcc frontier star.txt -o -").out, StartsWith("cap,total,clusters\n4,10,5\n"));
  const auto json = report("mmcc frontier star.txt --threshold 0.5 --effort fast --seed 2");
  EXPECT_EQ(json["points"].front()["cap"], 2);
  EXPECT_EQ(json["points"].back()["total"], 3.5);
  EXPECT_EQ(json["stopped_early"], false);
}

TEST_F(CliObjective, OtherCommandsSayWhyTheyRefuseTheFlags) {
  for (const std::string command :
       {"bound g.csv", "verify g.csv p", "sweep g.csv", "metric g.csv"}) {
    for (const char* flag : {" --threshold 0.5", " --norm 1", " --distances"}) {
      expect_failure("mmcc " + command + flag, 2, "only for the maximum disagreement");
    }
  }
  expect_failure("mmcc frontier g.csv --cap 3", 2, "--cap does not apply to frontier");
  expect_failure("mmcc frontier g.csv --effort exact", 2, "exact");
  EXPECT_THAT(shell("mmcc bound --help").out, Not(HasSubstr("--norm")));
}

TEST_F(CliObjective, BadOptionsAreRefusedBeforeReading) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--norm 0.5", "at least 1"},
      {"--norm inf", "--norm takes max or"},
      {"--norm nan", "--norm takes max or"},
      {"--cap nan", "--cap takes a number"},
      {"--cap -1", "cap"},
      {"--threshold 1e999", "--threshold takes a number"},
      {"--threshold 1e300", "threshold"},
      {"--unlisted 0", "--threshold"},
      {"--threshold 1 --distances", "unlisted"},
      {"--threshold 1 --min-weight 1", "give only one"},
      {"--threshold 1 --method metric", "method metric"},
      {"--norm 1 --effort exact", "exact"},
      {"--threshold 1 --certificate p", "certificate"}};
  for (const auto& [flags, cause] : cases)
    expect_failure("mmcc cluster none.csv " + flags, 2, cause);
}

}  // namespace
}  // namespace mmcc::test
