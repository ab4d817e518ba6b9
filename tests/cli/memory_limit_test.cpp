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

#ifndef MMCC_WITH_ASAN
// AddressSanitizer's own memory would swamp the measurement.
TEST_F(Cli, TheDefaultMethodIsNotQuadraticOnASpider) {
  constexpr int kLegs = 11'000;
  std::string text;
  for (int u = 1; u <= kLegs; ++u) {
    text += fmt::format("0 {0}\n{0} {1}\n", u, u + kLegs);
  }
  write("spider.txt", text);
  write("hubs.txt", hubs_with_leaves(kLegs));
  for (const std::string file : {"spider.txt", "hubs.txt"}) {
    const auto json =
        report("/usr/bin/time -f %M -o peak mmcc cluster --effort high --threads 2 " + file);
    EXPECT_EQ(json["guarantee_holds"], true);
    EXPECT_LT(std::stoul(read("peak")), 100'000) << file;
  }
}

TEST_F(Cli, TheTextIsNotHeldWhole) {
  // 200 MB of text, with a million records.
  const std::string text = "yes \"1 2 $(printf %0200d 0 | tr 0 '#')\" | head -n 1000000";
  for (const char* packing : {"", "| gzip -1"}) {
    const auto json =
        report(text + packing + " | /usr/bin/time -f %M -o peak mmcc info --threads 2 -");
    EXPECT_EQ(json["edges"], 1);
    EXPECT_LT(std::stoul(read("peak")), 60'000);
  }
}

TEST_F(Cli, TheLimitIsKept) {
  write("h.txt", hubs_with_leaves(30'000));
  const auto json = report(
      "/usr/bin/time -f %M -o peak mmcc cluster h.txt --method metric --threads 2 --memory-limit "
      "500M");
  // The 30,000 form one cluster, with the centre's leaf.
  EXPECT_EQ(json["clusters"], 30'001);
  EXPECT_LT(std::stoull(read("peak")) * 1024, 500'000'000);
}

// Asks for as much as each refusal names, so the run that passes has the least room.
TEST_F(Cli, EveryStageKeepsTheLimitOrSaysWhatItNeeds) {
  shell(
      "mmcc generate dense --vertices 6000 --cliques 300 --flip 0.2 -o g.txt; gzip -1 <g.txt >g.gz;"
      "head -n 1500000 g.txt | sed 's/^/a/; s/ / b/; s/$/ 0.5/' >weighted.txt;"
      "mmcc generate planted --vertices 50000 --clique-size 2 --noise 0 -o pairs.txt;"
      "mmcc generate dense --vertices 400 --cliques 3 --flip 0.3 -o small.txt");
  for (const std::string command :
       {"metric g.gz --radius 0.1", "cluster g.txt --method pivot",
        "cluster weighted.txt --effort fast", "bound g.txt --effort fast",
        "sweep pairs.txt --single --step 0.001 --max-radius 0.3",
        "bound small.txt --lp --time-limit 1"}) {
    std::uint64_t megabytes = 1;
    int status = 4;
    for (int refusals = 0; status == 4 && refusals < 12; ++refusals) {
      const Outcome outcome =
          shell("/usr/bin/time -q -f %M -o peak mmcc " + command + " --threads 1 --memory-limit " +
                std::to_string(megabytes) + "M");
      status = outcome.status;
      ASSERT_LT(std::stoull(read("peak")) * 1024,
                std::max<std::uint64_t>(megabytes, 36) * 1'000'000)
          << command;
      const std::size_t at = outcome.err.find("needs about ");
      megabytes = std::max<std::uint64_t>(
          megabytes * 5 / 4,
          at == std::string::npos ? 2 * megabytes : std::stoull(outcome.err.substr(at + 12)));
    }
    EXPECT_EQ(status, 0) << command;
  }
}
#endif

}  // namespace
}  // namespace mmcc::test
