// The choice of back end, on a machine with a GPU or without one.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

TEST_F(Cli, CudaRunsOrSaysWhyNot) {
  const auto doctor = report("mmcc doctor");
  EXPECT_EQ(doctor["build"]["version"], MMCC_VERSION);
  EXPECT_GE(doctor["cpu"]["threads"], 1);
  const std::string command = "mmcc cluster g.csv --method metric --backend cuda -o labels.csv";
  if (doctor["gpu"]["usable"]) {
    EXPECT_EQ(report(command)["backend"], "cuda");
    EXPECT_EQ(read("labels.csv"), kLabels);
  } else {
    expect_failure(command, 4, doctor["gpu"]["reason"]);
    expect_failure("mmcc metric g.csv --backend cuda", 4, doctor["gpu"]["reason"]);
  }
}

TEST_F(Cli, ACpuRunLoadsNoCudaLibrary) {
  const Outcome outcome = shell("LD_DEBUG=files mmcc cluster g.csv");
  EXPECT_THAT(outcome.err, HasSubstr("file=libc.so"));
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("file=libcu")));
}

}  // namespace
}  // namespace mmcc::test
