// The whole of the metric method, from a loaded graph to labels, beside the bare matrix product.
#include <malloc.h>

#include <fstream>

#include "baselines.hpp"
#include "mmcc/cluster.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

// Of the whole process since the reset, the graph included.
std::uint64_t peak_megabytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes * 1024 / 1'000'000;
}

}  // namespace

benchmark::internal::Benchmark* add_metric(const std::string& name, const std::string& what,
                                           int threads) {
  return add(name, what, [threads](benchmark::State& state, const Graph& graph) {
    reset_peak_memory();
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(cluster(graph, {.method = Method::kMetric},
                                       {.threads = threads, .backend = Backend::kCpu}));
    }
    state.SetLabel("peak " + std::to_string(peak_megabytes()) + " MB");
    state.counters["edges/s"] = {static_cast<double>(graph.edge_count()),
                                 benchmark::Counter::kIsIterationInvariantRate};
  });
}

void add_metric_benchmarks() {
  for (const char* name : {"ca-hepph", "email-Enron", "jena56", "rmat-16", "planted-1m"}) {
    add(name, "graphblas", graphblas_product);
    add_metric(name, "metric", kThreads);
  }
  add_metric("planted-1m", "metric-1-thread", 1);
  add_metric("rmat-20", "metric", kThreads);
  add_metric("rmat-20", "metric-1-thread", 1);
  add("dense-8k", "openblas", openblas_product);
  add_metric("dense-8k", "metric", kThreads);
  for (const char* name : {"star-1m", "k3-1m", "ring-100k", "ring-1m", "planted-10m"})
    add_metric(name, "metric", kThreads);
}

}  // namespace mmcc::bench
