// --memory-limit, on a graph whose near pairs are quadratic and that has no twins to merge.
#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

// Three hubs joined to count vertices that each have a private leaf.
std::string hubs_with_leaves(int count) {
  std::string text;
  for (int u = 3; u < 3 + count; ++u) {
    for (const int v : {0, 1, 2, u + count})
      text += std::to_string(u) + ' ' + std::to_string(v) + '\n';
  }
  return text;
}

TEST_F(Cli, ALimitChangesNoResult) {
  write("h.txt", hubs_with_leaves(1200));
  for (const std::string command :
       {"cluster h.txt --method metric", "metric h.txt", "sweep h.txt --step 0.3",
        "cluster h.txt --method sampled --samples 4"}) {
    const std::string run = "mmcc " + command + " --threads 2 -o - ";
    const Outcome free = shell(run + "| cksum");
    const Outcome limited = shell(run + "--memory-limit 50M | cksum");
    EXPECT_EQ(limited.out, free.out) << command;
    EXPECT_THAT(limited.err, HasSubstr("recomputing")) << command;
    EXPECT_THAT(free.err, testing::Not(HasSubstr("recomputing")));
  }
  expect_failure("mmcc cluster h.txt --memory-limit 1M", 4, "needs about");
  expect_failure("mmcc cluster h.txt --memory-limit lots", 2, "500M");
}

#ifndef __SANITIZE_ADDRESS__
// AddressSanitizer's own memory would swamp the measurement.
TEST_F(Cli, TheLimitIsKept) {
  write("h.txt", hubs_with_leaves(30'000));
  const auto json = report(
      "/usr/bin/time -f %M -o peak mmcc cluster h.txt --method metric --threads 2 --memory-limit "
      "500M");
  // The 30,000 form one cluster, with the centre's leaf.
  EXPECT_EQ(json["clusters"], 30'001);
  EXPECT_LT(std::stoull(read("peak")) * 1024, 500'000'000);
}
#endif

}  // namespace
}  // namespace mmcc::test
