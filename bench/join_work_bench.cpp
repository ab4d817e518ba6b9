// The work that each route of the GPU would do, counted on the host. It needs no GPU, and the time
// is that of counting.
#include "backend/cuda/join_work.hpp"
#include "metric/radii.hpp"
#include "workloads.hpp"

namespace mmcc::bench {

void add_join_work_benchmarks() {
  for (const char* name : {"email-Enron", "planted-1m", "rmat-20"}) {
    add(name, "join-work", [](benchmark::State& state, const Graph& graph) {
      Context context({.threads = kThreads});
      const Classes classes = make_classes(context, graph);
      JoinWork work;
      while (state.KeepRunning())
        work = count_join_work(context, {graph, classes, fraction(practical_radii().reach())});
      state.counters["fused-wedges"] = static_cast<double>(work.wedges_before.back());
      state.counters["spgemm-products"] = static_cast<double>(work.products);
      state.counters["gemm-cells"] = static_cast<double>(work.cells);
    })->Iterations(1);
  }
}

}  // namespace mmcc::bench
