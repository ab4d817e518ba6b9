// Each failure gives one clear line, its exit status, and no partial output.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

TEST_F(Cli, WrongUsage) {
  expect_failure("mmcc", 2, "name a command");
  expect_failure("mmcc frobnicate", 2, "frobnicate");
  expect_failure("mmcc cluster", 2, "GRAPH");
  expect_failure("mmcc cluster g.csv --colour -o out.csv", 2, "--colour");
  expect_failure("mmcc cluster g.csv --r1 1.5 -o out.csv", 2, "--r1: a radius must be");
  expect_failure("mmcc cluster g.csv --method magic", 2, "--method must be one of");
  expect_failure("mmcc cluster g.csv --threads two", 2, "--threads takes a whole number");
  expect_failure("mmcc cluster g.csv --threads -3 -o out.csv", 2, "threads must be");
  expect_failure("mmcc generate planted -o out.mtx", 2, "does not write .mtx");
  expect_failure("mmcc generate planted --keep 2 -o out.gr", 2, "keep");
  expect_failure("mmcc generate planted --vertices -1 -o out.gr", 2, "--vertices");
  expect_failure("mmcc evaluate - -", 2, "standard input");
}

TEST_F(Cli, BadInput) {
  write("short.txt", "1 2\n2 3\n4\n");
  expect_failure("mmcc cluster missing.csv -o out.csv", 3, "missing.csv");
  expect_failure("mmcc cluster short.txt -o out.csv", 3, "short.txt:3:");
  expect_failure("mmcc cluster . -o out.csv", 3, "directory");
}

TEST_F(Cli, AnEarlierOutputSurvivesAFailure) {
  write("out.csv", "earlier");
  expect_failure("mmcc cluster missing.csv -o out.csv", 3, "missing.csv");
  ASSERT_EQ(shell("mmcc generate planted -o big.gr").status, 0);
  expect_failure("ulimit -f 1; mmcc cluster big.gr --method metric -o out.csv", 4, "out.csv");
  EXPECT_EQ(read("out.csv"), "earlier");
}

TEST_F(Cli, AKillLeavesTheEarlierOutputAndNothingElse) {
  write("out.csv", "earlier");
  const std::set<std::string> before = files();
  EXPECT_EQ(shell("sleep 1 | timeout --foreground -s KILL 0.5 mmcc cluster - -o out.csv").status,
            137);
  EXPECT_EQ(read("out.csv"), "earlier");
  EXPECT_EQ(files(), before);
}

#ifndef MMCC_WITH_ASAN
// AddressSanitizer cannot start in so little address space.
TEST_F(Cli, RunningOutOfMemoryGivesAdvice) {
  expect_failure("ulimit -v 400000; mmcc generate rmat --scale 26 -o out.gr", 4, "out of memory;");
}
#endif

TEST_F(Cli, ReadingFlagsSettleATable) {
  write("t.txt", "0,1,2\n7,8,-1\n8,9,3\n");
  EXPECT_EQ(report("mmcc info t.txt --format edge-list --header --columns 1,2,3")["edges"], 1);
  EXPECT_EQ(report("mmcc info t.txt --no-header --columns 1,2,3 --min-weight 2")["edges"], 2);
  expect_failure("mmcc info t.txt --format sheet", 2, "sheet");
}

TEST_F(Cli, BadOutputFailsBeforeTheWork) {
  expect_failure("mmcc cluster missing.csv -o nowhere/out.csv", 2, "nowhere/out.csv");
  expect_failure("mmcc cluster g.csv -o /dev/full", 4, "/dev/full");
}

TEST_F(Cli, TheInputIsNeverOverwritten) {
  const std::string before = read("g.csv");
  ASSERT_EQ(shell("ln -s g.csv link.csv").status, 0);
  expect_failure("mmcc cluster g.csv -o ./g.csv", 2, "overwrite");
  expect_failure("mmcc cluster g.csv -o link.csv", 2, "overwrite");
  expect_failure("mmcc cluster - -o g.csv < g.csv", 2, "overwrite");
  EXPECT_EQ(read("g.csv"), before);
}

}  // namespace
}  // namespace mmcc::test
