// The paper's other methods and its synthetic study, from the command line.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

TEST_F(Cli, EachMethodReportsItsOwnFigures) {
  EXPECT_EQ(report("mmcc cluster g.csv --method sampled --samples 9 -o labels.csv")["method"],
            "sampled");
  EXPECT_EQ(read("labels.csv"), kLabels);
  const auto pivot = report("mmcc cluster g.csv --method pivot --trials 40");
  EXPECT_EQ(pivot["trials"]["count"], 40);
  EXPECT_EQ(pivot["trials"]["best"], 1);
  for (const std::string command :
       {"cluster g.csv --method lp", "bound g.csv --lp", "sweep g.csv --method lp"}) {
    const auto json = report("mmcc " + command + " --gap 0.001");
    EXPECT_GT(json["lp_lower"], 0.5);
    EXPECT_LE(json["lp_upper"].get<double>() - json["lp_lower"].get<double>(), 0.001);
  }
}

TEST_F(Cli, MethodsRefuseWhatTheyCannotDo) {
  expect_failure("mmcc cluster g.csv --method sampled", 2, "epsilon");
  expect_failure("mmcc cluster g.csv --method sampled --epsilon 0.1", 2, "at most 0.00027");
  expect_failure("mmcc cluster g.csv --method sampled --epsilon 0.0001 --r1 0.5", 2, "radii");
  expect_failure("mmcc cluster g.csv --method pivot --trials 0", 2, "trials");
  expect_failure("mmcc cluster g.csv --method pivot --backend cuda", 2, "pivot");
  expect_failure("mmcc bound g.csv --gap 0.1", 2, "gap");
  expect_failure("mmcc sweep g.csv --method pivot", 2, "metric or lp");
  ASSERT_EQ(shell("mmcc generate planted --vertices 20000 -o big.gr").status, 0);
  expect_failure("mmcc bound big.gr --lp", 2, "vertices");
}

TEST_F(Cli, TheSyntheticStudyFlipsAnExactNumberOfPairs) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 100 --cliques 10 --flips 495 -o s.gr "
                  "--truth-output t.csv")
                .status,
            0);
  const auto json = report("mmcc evaluate s.gr t.csv");
  EXPECT_EQ(json["clusters"], 10);
  EXPECT_EQ(json["total_disagreement"], 495);
  expect_failure("mmcc generate dense --vertices 4 --cliques 2 --flips 7 -o x.gr", 2, "flips");
}

}  // namespace
}  // namespace mmcc::test
