// The sampled metric beside the exact one, on dense graphs.
#include "mmcc/cluster.hpp"
#include "workloads.hpp"

namespace mmcc::bench {

void add_sampling_benchmarks() {
  for (const char* name : {"fb1912", "jena56", "dense-8k"}) {
    for (const std::uint32_t samples : {0, 8, 32, 128}) {
      ClusterOptions options{.method = samples == 0 ? Method::kMetric : Method::kSampled};
      if (samples != 0) options.samples = samples;
      const std::string what = "samples-" + (samples == 0 ? "all" : std::to_string(samples));
      add(name, what, [options](benchmark::State& state, const Graph& graph) {
        std::uint32_t objective = 0;
        while (state.KeepRunning()) {
          objective = cluster(graph, options, {.threads = kThreads, .backend = Backend::kCpu})
                          .max_disagreement;
        }
        state.SetLabel("max " + std::to_string(objective));
      });
    }
  }
}

}  // namespace mmcc::bench
