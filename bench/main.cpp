// Runs the benchmarks, then prints the ratios between those that ran.
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <vector>

#include "baselines.hpp"
#include "mmcc/io.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  // With repetitions, the median stands for them.
  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.iterations != 0 && (run.aggregate_name.empty() || run.aggregate_name == "median")) {
        times_[run.run_name.function_name] = run.GetAdjustedRealTime();
        if (const auto read = run.counters.find("read_ms"); read != run.counters.end()) {
          read_times_[run.run_name.function_name] = read->second;
        }
      }
    }
  }

  void Finalize() override {
    int compared = 0;
    double ratios = 1;
    double readings = 1;
    for (const auto& [name, time] : times_) {
      const std::string graph = name.substr(0, name.find('/'));
      const auto ours = times_.find(graph + (name.ends_with("/sweep") ? "/single-run" : "/metric"));
      if (ours == times_.end() || ours->first == name || name.ends_with("/single-run") ||
          name.ends_with("/join-work") || name.find("/best-") != std::string::npos)
        continue;
      fmt::print("{} takes {:.2f} times as long as {}\n", name, time / ours->second, ours->first);
      if (!name.ends_with("/graphblas")) continue;
      ++compared;
      ratios *= time / ours->second;
      readings *= read_times_[ours->first] / ours->second;
    }
    if (compared == 0) return;
    fmt::print(
        "As geometric means over {} graphs, GraphBLAS takes {:.1f} times as long as the metric, "
        "and reading {:.2f} times\n",
        compared, std::pow(ratios, 1.0 / compared), std::pow(readings, 1.0 / compared));
  }

 private:
  std::map<std::string, double> times_;
  std::map<std::string, double> read_times_;
};

}  // namespace
}  // namespace mmcc::bench

int main(int argc, char** argv) {
  // A baseline gets a new process too: mmcc_bench --product LIBRARY FILE.
  if (argc == 4 && std::string_view(argv[1]) == "--product") {
    const auto product = std::string_view(argv[2]) == "graphblas" ? mmcc::bench::graphblas_product
                                                                  : mmcc::bench::openblas_product;
    fmt::print("{}\n", product(mmcc::read_graph(argv[3]).graph));
    return 0;
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  mmcc::bench::add_metric_benchmarks();
  mmcc::bench::add_popcount_benchmarks();
  mmcc::bench::add_quality_benchmarks();
  mmcc::bench::add_sampling_benchmarks();
  mmcc::bench::add_join_work_benchmarks();
  mmcc::bench::add_host_share_benchmarks();
  mmcc::bench::add_gpu_benchmarks();
  mmcc::bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
