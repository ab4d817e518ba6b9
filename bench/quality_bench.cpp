// What the default method reaches and how long it takes, and what a sweep costs.
#include "core/names.hpp"
#include "mmcc/mmcc.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

void add_best(const std::string& name, Effort effort) {
  add(name, "best-" + choice_name(effort), [effort](benchmark::State& state, const Graph& graph) {
    Clustering found;
    while (state.KeepRunning()) {
      found = cluster(graph, {.effort = effort}, {.threads = kThreads, .backend = Backend::kCpu});
    }
    state.SetLabel("max " + std::to_string(found.max_disagreement) + ", bound " +
                   std::to_string(found.lower_bound.value_or(0)) + ", total " +
                   std::to_string(found.total_disagreement));
  })->Iterations(1);
}

void add_sweep(const std::string& name) {
  add(name, "sweep", [](benchmark::State& state, const Graph& graph) {
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(sweep(graph, {}, {.threads = kThreads, .backend = Backend::kCpu}));
    }
  });
}

}  // namespace

void add_quality_benchmarks() {
  for (const char* name : {"fb348", "fb414", "fb686", "fb698", "fb3980", "fb0", "fb107", "fb1684",
                           "fb1912", "fb3437", "lastfm", "ca-hepth", "ca-hepph", "email-Enron",
                           "jena56", "facebook_combined", "ca-GrQc", "musae_git"}) {
    add_best(name, Effort::kDefault);
    add_best(name, Effort::kHigh);
    add_sweep(name);
    add_metric(name, "single-run", kThreads);
  }
  for (const char* name : {"planted-1m", "star-1m", "k3-1m"}) add_best(name, Effort::kDefault);
}

}  // namespace mmcc::bench
