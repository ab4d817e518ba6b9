// Runs the benchmarks, then prints the ratios between those that ran.
#include <fmt/core.h>

#include <map>
#include <vector>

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
      }
    }
  }

  void Finalize() override {
    for (const auto& [name, time] : times_) {
      const std::string graph = name.substr(0, name.find('/'));
      const auto ours = times_.find(graph + (name.ends_with("/sweep") ? "/single-run" : "/metric"));
      if (ours == times_.end() || ours->first == name || name.ends_with("/single-run") ||
          name.find("/best-") != std::string::npos)
        continue;
      fmt::print("{} takes {:.2f} times as long as {}\n", name, time / ours->second, ours->first);
    }
  }

 private:
  std::map<std::string, double> times_;
};

}  // namespace
}  // namespace mmcc::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  mmcc::bench::add_read_benchmarks();
  mmcc::bench::add_metric_benchmarks();
  mmcc::bench::add_popcount_benchmarks();
  mmcc::bench::add_quality_benchmarks();
  mmcc::bench::add_sampling_benchmarks();
  mmcc::bench::add_gpu_benchmarks();
  mmcc::bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
