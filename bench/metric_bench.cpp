// The whole of the metric method, from a loaded graph to labels, beside the bare matrix product.
#include "baselines.hpp"
#include "mmcc/cluster.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
benchmark::internal::Benchmark* add_metric(const std::string& name, const std::string& what,
                                           int threads) {
  return add(name, what, [threads](benchmark::State& state, const Graph& graph) {
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(cluster(graph, {.method = Method::kMetric},
                                       {.threads = threads, .backend = Backend::kCpu}));
    }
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
}

}  // namespace mmcc::bench
