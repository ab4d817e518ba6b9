// The default method, the bound and the sweep from the command line.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

TEST_F(Cli, TheDefaultMethodReportsItsProof) {
  const auto json = report("mmcc cluster g.csv -o labels.csv");
  EXPECT_EQ(read("labels.csv"), kLabels);
  EXPECT_EQ(json["method"], "best");
  EXPECT_EQ(json["lower_bound"], 1);
  EXPECT_EQ(json["optimal"], true);
  EXPECT_EQ(json["stopped_early"], false);
  EXPECT_GT(json["seconds"]["bound"], 0);
  EXPECT_THAT(shell("mmcc cluster g.csv --start labels.csv").out,
              HasSubstr("max disagreement 1, optimal"));
  EXPECT_EQ(report("mmcc bound g.csv --effort high")["lower_bound"], 1);
}

TEST_F(Cli, AnIgnoredFlagIsAnError) {
  expect_failure("mmcc cluster g.csv --method best --r1 0.5", 2,
                 "r1 does not apply to the method best");
  expect_failure("mmcc cluster g.csv --r1 0.5 --effort high", 2, "effort");
  expect_failure("mmcc cluster g.csv --method metric --start none.csv", 2, "start");
  expect_failure("mmcc cluster g.csv --time-limit -1", 2, "time limit");
}

TEST_F(Cli, StoppingEarlyStillWritesTheLabels) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 600 --flip 0.4 -o hard.gr").status, 0);
  const auto limited = report("mmcc cluster hard.gr --effort high --time-limit 0.05 -o a.csv");
  EXPECT_EQ(limited["stopped_early"], true);
  EXPECT_EQ(report("mmcc evaluate hard.gr a.csv")["max_disagreement"], limited["max_disagreement"]);

  const Outcome interrupted = shell(
      "timeout --foreground --preserve-status -s INT 2 mmcc cluster hard.gr --effort high -o "
      "b.csv");
  EXPECT_EQ(interrupted.status, 130);
  EXPECT_THAT(interrupted.out, HasSubstr("stopped early by an interrupt"));
  EXPECT_EQ(report("mmcc evaluate hard.gr b.csv")["vertices"], 600);
}

TEST_F(Cli, ARepeatedSignalDoesNotLoseTheResult) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 600 --flip 0.4 -o hard.gr").status, 0);
  for (const std::string signal : {"TERM", "INT"}) {
    const Outcome outcome =
        shell(fmt::format("mmcc cluster hard.gr --effort high -o {0}.csv & sleep 2; for i in $(seq "
                          "200); do kill -{0} $! 2>/dev/null; done; wait $!",
                          signal));
    EXPECT_EQ(outcome.status, 130) << signal;
    EXPECT_EQ(report("mmcc evaluate hard.gr " + signal + ".csv")["vertices"], 600);
  }
}

TEST_F(Cli, SweepGivesATableCsvOrJson) {
  EXPECT_THAT(
      shell("mmcc sweep g.csv --step 0.4").out,
      HasSubstr(
          "r1 \\ r2   0 0.4 0.8\n0         3   1   1\n0.4           1   1\n0.8               1\n"));
  EXPECT_EQ(shell("mmcc sweep g.csv --step 0.5 --single -o -").out,
            "r1,r2,clusters,max_disagreement,total_disagreement\n0,0,4,3,5\n0.5,0.5,2,1,1\n");
  const auto json = report("mmcc sweep g.csv");
  EXPECT_EQ(json["points"].size(), 210);
  EXPECT_EQ(json["max_disagreement"], 1);
  EXPECT_EQ(json["r2"], 0.25);
}

}  // namespace
}  // namespace mmcc::test
