// Throughput of each stage on a GPU. Without one they are left out, with the reason.
#include "backend/stages.hpp"
#include "mmcc/error.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

// Wedges are counted as in the full product A·A, whatever the route really visits.
void report_rates(benchmark::State& state, const Graph& graph) {
  double wedges = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u)
    wedges += (graph.degree(u) + 1.0) * (graph.degree(u) + 1.0);
  constexpr auto kRate = benchmark::Counter::kIsIterationInvariantRate;
  state.counters["edges/s"] = {static_cast<double>(graph.edge_count()), kRate};
  state.counters["wedges/s"] = {wedges, kRate};
}

enum class Stage { kClasses, kPairs, kRounding, kWhole, kDefaultMethod };

void time_stage(benchmark::State& state, const Graph& graph, Stage stage) {
  const RunOptions run{.threads = kThreads, .backend = Backend::kCuda};
  Context context(run);
  Stages stages(context, graph);
  const Radii radii = practical_radii();
  // Also starts the libraries, so that no timed run pays for that.
  const Classes classes = stages.classes();
  const JoinTask task{graph, classes, fraction(radii.reach())};
  auto store = stages.store(task, radii.r1);
  if (stage != Stage::kRounding) store.reset();
  while (state.KeepRunning()) {
    if (stage == Stage::kClasses) benchmark::DoNotOptimize(stages.classes());
    if (stage == Stage::kPairs) benchmark::DoNotOptimize(stages.store(task, radii.r1));
    if (stage == Stage::kRounding) benchmark::DoNotOptimize(store->round(radii));
    if (stage == Stage::kWhole)
      benchmark::DoNotOptimize(cluster(graph, {.method = Method::kMetric}, run));
    if (stage == Stage::kDefaultMethod) benchmark::DoNotOptimize(cluster(graph, {}, run));
  }
  report_rates(state, graph);
}

}  // namespace

void add_gpu_benchmarks() {
  std::unique_ptr<Device> device;
  try {
    device = open_device();
  } catch (const ResourceError& error) {
    benchmark::AddCustomContext("GPU benchmarks left out", error.what());
    return;
  }
  benchmark::AddCustomContext("GPU", device->facts().name);
  for (const char* name : {"ca-hepph", "jena56", "rmat-16", "planted-1m", "rmat-20", "dense-8k"}) {
    for (const auto& entry : {std::pair("gpu-classes", Stage::kClasses),
                              {"gpu-pairs", Stage::kPairs},
                              {"gpu-rounding", Stage::kRounding},
                              {"gpu-whole", Stage::kWhole},
                              {"gpu-default", Stage::kDefaultMethod}}) {
      add(name, entry.first, [stage = entry.second](benchmark::State& state, const Graph& graph) {
        time_stage(state, graph, stage);
      });
    }
  }
}

}  // namespace mmcc::bench
