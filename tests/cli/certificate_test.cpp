// --certificate, --effort exact and mmcc verify.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

// cy has a neighbour that al lacks, so the two cannot both be without a disagreement.
constexpr const char* kSmallProof = "mmcc-certificate 1 6 7\nh 0\nv 2\nk\nx\n";

TEST_F(Cli, VerifyReportsTheBound) {
  write("p.cert", kSmallProof);
  EXPECT_EQ(shell("mmcc verify g.csv p.cert").out,
            "g.csv: 6 vertices, 7 edges\nends 'source' and 'target'; no weight\n"
            "verified: no clustering does better than 1\n");
  const auto json = report("gzip <p.cert | mmcc verify g.csv - --header --format edge-list");
  EXPECT_EQ(json["lower_bound"], 1);
  EXPECT_TRUE(json["seconds"].contains("verify"));
}

TEST_F(Cli, VerifyExitsWith1OnlyIfTheProofFails) {
  write("p.cert", kSmallProof);
  write("false.cert", "mmcc-certificate 1 6 7\nh 1\nv 2\nk\nx\n");
  write("other.csv", "source,target\na,b\n");
  shell("gzip <p.cert | head -c 30 >cut.gz");
  expect_failure("mmcc verify g.csv false.cert --json", 1, "false.cert:5: the proof fails");
  expect_failure("mmcc verify other.csv p.cert", 1,
                 "6 vertices and 7 edges, but this one has 2 and 1");
  expect_failure("head -n 4 p.cert | mmcc verify g.csv -", 1, "standard input:5: the file ends");
  expect_failure("mmcc verify g.csv cut.gz", 1, "cut.gz");
  expect_failure("mmcc verify g.csv g.csv", 1, "g.csv:1: this is not a certificate");
  expect_failure("mmcc verify g.csv none.cert", 3, "none.cert: cannot read");
  expect_failure("mmcc verify none.csv p.cert", 3, "none.csv: cannot read");
  expect_failure("mmcc verify g.csv", 2, "CERTIFICATE is required");
  expect_failure("mmcc verify - -", 2, "only one input");
}

TEST_F(Cli, ACertificateProvesTheReportedBoundAtEachEffort) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 16 --cliques 2 --flip 0.3 -o d.gr").status, 0);
  for (const std::string command : {"mmcc cluster d.gr", "mmcc bound d.gr"}) {
    for (const std::string effort : {"fast", "default", "exact"}) {
      const auto json = report(fmt::format("{} --certificate p.cert --effort {}", command, effort));
      EXPECT_EQ(json["certified_bound"], json["lower_bound"]);
      EXPECT_EQ(report("mmcc verify d.gr p.cert")["lower_bound"], json["lower_bound"]);
    }
    EXPECT_FALSE(report(command + " --effort fast").contains("certified_bound"));
  }
  EXPECT_EQ(report("mmcc cluster d.gr --effort exact")["optimal"], true);
  const Outcome piped = shell("mmcc bound g.csv --certificate - | mmcc verify g.csv -");
  EXPECT_THAT(piped.err, HasSubstr("the certificate proves a bound of 1\n"));
  EXPECT_THAT(piped.out, HasSubstr("verified"));
}

TEST_F(Cli, ACertificateLeavesOutWhatOnlyTheLpProves) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 20 --cliques 1 --flip 0.3 -o d.gr").status, 0);
  const std::string command = "mmcc bound d.gr --effort fast --lp --certificate p.cert";
  const auto json = report(command);
  EXPECT_LT(json["certified_bound"], json["lower_bound"]);
  EXPECT_EQ(report("mmcc verify d.gr p.cert")["lower_bound"], json["certified_bound"]);
  EXPECT_THAT(shell(command).out, HasSubstr("; the rest comes from the LP"));
}

TEST_F(Cli, ACertificateIsWrittenAfterAnEarlyStop) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 300 --flip 0.4 -o hard.gr").status, 0);
  const auto limited =
      report("mmcc bound hard.gr --effort exact --time-limit 0.05 --certificate a.cert");
  EXPECT_EQ(limited["stopped_early"], true);
  EXPECT_EQ(report("mmcc verify hard.gr a.cert")["lower_bound"], limited["lower_bound"]);

  const Outcome interrupted = shell(
      "timeout --foreground --preserve-status -s INT 2 mmcc cluster hard.gr --effort exact --json "
      "--certificate b.cert");
  ASSERT_EQ(interrupted.status, 130);
  EXPECT_EQ(report("mmcc verify hard.gr b.cert")["lower_bound"],
            nlohmann::json::parse(interrupted.out)["lower_bound"]);
}

TEST_F(Cli, TheProgressLineShowsTheGap) {
  ASSERT_EQ(shell("mmcc generate dense --vertices 60 --flip 0.4 -o hard.gr").status, 0);
  EXPECT_THAT(
      shell("script -qec 'mmcc cluster hard.gr --effort exact --time-limit 2' /dev/null").out,
      testing::ContainsRegex("max disagreement [0-9]+  lower bound [0-9]+  gap [0-9.]+%"));
}

TEST_F(Cli, ABadPathForTheCertificateFailsBeforeTheWork) {
  for (const std::string command : {"mmcc cluster", "mmcc bound"}) {
    expect_failure(command + " none.csv --certificate no/p.cert", 2, "its folder does not exist");
    expect_failure(command + " g.csv --certificate ./g.csv", 2, "would overwrite an input");
    expect_failure(command + " none.csv --certificate p.cert", 3, "none.csv");
  }
  expect_failure("mmcc cluster g.csv -o p --certificate ./p", 2, "two outputs");
  expect_failure("mmcc cluster g.csv --method metric --certificate p", 2,
                 "a certificate does not apply");
}

}  // namespace
}  // namespace mmcc::test
