// mmcc-mpi under Open MPI's mpirun, over shared memory, against mmcc.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/random.hpp"
#include "support/program.hpp"

namespace mmcc::test {
namespace {

using testing::HasSubstr;

// A deadlock ends as status 124. Ranks outnumber the cores, so they must not spin.
constexpr const char* kMpirun =
    "timeout 120 " MMCC_MPIRUN
    " --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader"
    " --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo"
    " --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0";

class Mpi : public ProgramTest {
 protected:
  // Noisy groups, a chain of ties, and twins of both kinds with other classes near them.
  Mpi() {
    std::string text;
    const auto edge = [&text](int u, int v) { text += fmt::format("{} {}\n", u, v); };
    Random random(1, 0);
    for (int u = 0; u < 150; ++u) {
      for (int v = 0; v < u; ++v) {
        if (random.unit() < (u / 15 == v / 15 ? 0.6 : 0.02)) edge(u, v);
      }
    }
    for (int u = 0; u < 60; ++u) {
      for (const int step : {1, 2}) edge(200 + u, 200 + (u + step) % 60);
    }
    for (int u = 0; u < 40; ++u) {
      for (int hub = 0; hub <= u % 5; ++hub) edge(300 + u, 350 + hub);
    }
    for (int u = 0; u < 8; ++u) {
      for (int v = 0; v < u; ++v) edge(400 + u, 400 + v);
    }
    edge(400, 350);
    write("g.txt", text);
  }

  static std::string on_ranks(int ranks, const std::string& arguments) {
    return fmt::format("{} -n {} mmcc-mpi {}", kMpirun, ranks, arguments);
  }

  void expect_same(const std::string& arguments, std::initializer_list<int> rank_counts) const {
    const std::string command = "cluster " + arguments + " -o -";
    const Outcome single = shell("mmcc " + command);
    ASSERT_EQ(single.status, 0) << single.err;
    for (const int ranks : rank_counts) {
      const Outcome spread =
          shell(on_ranks(ranks, command + (ranks == 2 ? " --threads 2" : " --threads 1")));
      EXPECT_EQ(spread.status, 0) << spread.err;
      EXPECT_EQ(spread.out, single.out) << arguments << " on " << ranks;
    }
  }

  // mpirun adds lines of its own.
  void expect_error(const std::string& command, int status, const std::string& cause) const {
    const auto before = files();
    const Outcome outcome = shell(command);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(outcome.err.find("mmcc: error"), outcome.err.rfind("mmcc: error")) << outcome.err;
    EXPECT_EQ(files(), before);
  }

  // So noisy that the bound is never met, and a long search is still running when it is stopped.
  void write_hard_graph() const {
    shell("mmcc generate dense --vertices 500 --cliques 5 --flip 0.35 -o big.txt");
  }

  // Two ranks, of which the second gets the signal once it has opened its graph.
  std::string signalling(const std::string& signal, const std::string& options) const {
    write_hard_graph();
    shell("mkfifo pipe");
    write("rank.sh", fmt::format("{{ cat big.txt >pipe; kill -{} $$; }} &\n"
                                 "exec mmcc-mpi cluster pipe {}\n",
                                 signal, options));
    return on_ranks(1, "cluster big.txt " + options + " : -n 1 sh rank.sh");
  }
};

TEST_F(Mpi, WritesOneCertificate) {
  const Outcome spread = shell(on_ranks(2, "cluster g.txt --threads 1 --certificate -"));
  EXPECT_EQ(spread.status, 0) << spread.err;
  EXPECT_EQ(spread.out, shell("mmcc cluster g.txt --certificate -").out);
  write("p.cert", spread.out);
  EXPECT_EQ(shell("mmcc verify g.txt p.cert").status, 0);
}

TEST_F(Mpi, MendsAFlatGraphAndKeepsThePairBudget) {
  shell("mmcc generate planted --vertices 6000 --clique-size 5 -o flat.txt");
  expect_same("flat.txt", {2});
  // A spider, whose legs are all near each other, beside a part that needs the search.
  std::string text = read("g.txt");
  for (int u = 1000; u < 2600; ++u)
    text += fmt::format("{} {}\n{} {}\n{} {}\n", u % 2 + 998, u, 997, u, u, u + 2000);
  write("spider.txt", text);
  expect_same("spider.txt --effort fast", {3});
}

TEST_F(Mpi, MetricMatchesOneProcess) { expect_same("g.txt --method metric", {1, 2, 3, 4}); }

TEST_F(Mpi, SaysWhenEveryRankHoldsTheWholeGraph) {
  shell(
      "mmcc generate planted --vertices 5000 -o p.txt; gzip -k p.txt; sed 's/$/ 1/' p.txt >w.txt");
  const std::string labels = shell("mmcc cluster p.txt --method metric -o -").out;
  const auto notice = [&](const std::string& arguments) {
    const Outcome outcome = shell(on_ranks(3, "cluster --threads 1 -o - " + arguments));
    EXPECT_TRUE(outcome.out == labels || arguments.starts_with("g.txt")) << arguments;
    return outcome.err;
  };
  EXPECT_THAT(notice("p.txt --method metric"), testing::Not(HasSubstr("warning")));
  EXPECT_THAT(notice("p.txt.gz --method metric"),
              HasSubstr("whole graph, because the file is packed"));
  EXPECT_THAT(notice("w.txt --method metric"),
              HasSubstr("whole graph, because the edges have weights"));
  EXPECT_THAT(notice("g.txt --effort fast"),
              HasSubstr("whole graph, because only the metric method"));
}

TEST_F(Mpi, AFaultInAnotherRanksPartHasItsLine) {
  shell(
      "mmcc generate planted --vertices 5000 -o p.txt; head -n 40000 p.txt >bad.txt; echo 7 "
      ">>bad.txt");
  expect_error(on_ranks(3, "cluster bad.txt --method metric -o out.csv"), 3, "bad.txt:40001: ");
  const std::string first =
      on_ranks(1, "cluster p.txt --method metric : -n 1 mmcc-mpi cluster --method metric ");
  expect_error(first + "bad.txt", 3, "different graphs");
  expect_error(first + "missing.txt", 3, "rank 1: missing.txt");
}

TEST_F(Mpi, UnequalRadiiMatchOneProcess) {
  expect_same("g.txt --r1 0.8 --r2 0.3", {3});
  expect_same("g.txt --r1 0.3 --r2 0.85", {2});
  expect_same("g.txt --r1 0 --r2 0.6", {2});
}

TEST_F(Mpi, SampledMatchesOneProcess) {
  expect_same("g.txt --method sampled --samples 6 --seed 3", {1, 2, 3, 4});
}

TEST_F(Mpi, BestMatchesOneProcess) {
  shell("mmcc generate dense --vertices 60 --cliques 5 --flip 0.25 -o noisy.txt");
  expect_same("noisy.txt", {1, 2, 3, 4});
  expect_same("g.txt --effort fast", {3});
}

TEST_F(Mpi, RanksMayOutnumberVertices) {
  write("path.txt", "a b\nb c\n");
  expect_same("path.txt --method metric", {4});
  expect_same("path.txt --method sampled --samples 2", {4});
  expect_same("path.txt", {4});
}

TEST_F(Mpi, TimeLimitGivesAClustering) {
  write_hard_graph();
  const Outcome outcome = shell(
      on_ranks(3, "cluster big.txt --effort high --time-limit 0.3 --threads 1 --json -o out.csv"));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("\"stopped_early\": true"));
  EXPECT_THAT(outcome.out, HasSubstr("\"bytes_received\""));
  EXPECT_EQ(shell("mmcc evaluate big.txt out.csv").status, 0);
}

TEST_F(Mpi, RefusesWhatItCannotDo) {
  expect_error(on_ranks(2, "cluster -"), 2, "standard input");
  expect_error(on_ranks(2, "info g.txt"), 2, "only the command cluster");
}

TEST_F(Mpi, CudaRunsOrSaysWhyNot) {
  const Outcome single = shell("mmcc cluster g.txt --method metric --backend cuda");
  if (single.status == 0) return expect_same("g.txt --method metric --backend cuda", {1});
  expect_error(on_ranks(2, "cluster g.txt --method metric --backend cuda"), 4, single.err);
}

TEST_F(Mpi, ErrorOnOneRankEndsTheJob) {
  write("other.txt", "a b\n");
  const std::string first = on_ranks(1, "cluster g.txt -o out.csv : -n 1 mmcc-mpi cluster ");
  expect_error(first + "missing.txt", 3, "rank 1: missing.txt");
  expect_error(first + "other.txt", 3, "different graphs");
  expect_error(on_ranks(2, "cluster g.txt -o none/out.csv"), 2, "cannot write");
}

TEST_F(Mpi, RanksRepeatAWeightedSearchAndCompareTheirWeights) {
  write("a.csv", "source,target,weight\na,b,0.9\nb,c,0.7\n");
  write("b.csv", "source,target,weight\na,b,0.9\nb,c,0.8\n");
  const std::string flags = " --threshold 0.5 --norm 2";
  const Outcome shared = shell(on_ranks(2, "cluster a.csv -o -" + flags));
  EXPECT_EQ(shared.status, 0) << shared.err;
  EXPECT_EQ(shared.out, shell("mmcc cluster a.csv -o -" + flags).out);
  expect_error(on_ranks(1, "cluster a.csv" + flags + " : -n 1 mmcc-mpi cluster b.csv" + flags), 3,
               "different graphs or weights");
}

// The first rank's rows are nearly all leaves, so only the others run out of room.
TEST_F(Mpi, PairsBeyondTheMemoryLimitAreRecomputed) {
  std::string text = read("g.txt");
  for (int u = 0; u < 2000; ++u) text += fmt::format("u{0} a\nu{0} b\nu{0} c\nu{0} leaf{0}\n", u);
  write("hubs.txt", text);
  const std::string command = "cluster hubs.txt --method metric --threads 1 -o -";
  const Outcome limited = shell(on_ranks(3, command + " --memory-limit 45M"));
  EXPECT_EQ(limited.status, 0) << limited.err;
  EXPECT_EQ(limited.out, shell("mmcc " + command).out);
  EXPECT_THAT(limited.err, HasSubstr("recomputing"));
}

TEST_F(Mpi, KilledRankLeavesNoOutput) {
  expect_error(signalling("KILL", "--effort high -o out.csv"), 137, "signal 9");
}

TEST_F(Mpi, InterruptOnOneRankStopsAll) {
  const Outcome outcome = shell(signalling("INT", "--effort high --threads 1"));
  EXPECT_EQ(outcome.status, 130) << outcome.err;
  EXPECT_THAT(outcome.out + outcome.err, HasSubstr("interrupt"));
}

TEST_F(Mpi, RefusesALibraryThatGrantsNoThreads) {
  expect_error(
      fmt::format("{} -n 2 env LD_PRELOAD={} mmcc-mpi cluster g.txt", kMpirun, MMCC_THREADLESS_MPI),
      4, "does not allow threads");
}

}  // namespace
}  // namespace mmcc::test
