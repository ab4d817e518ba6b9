// How much of the default method's time no GPU can take over. It runs the method on one thread
// twice: on the CPU, and through a stand-in for the device that does each stage with its CPU twin.
// What the second run spends outside the stand-in stays on the host. That includes a copy of every
// array that would cross the bus. All times are CPU time, and none is a GPU's.
#include <cstring>
#include <ctime>

#include "backend/cpu/cpu_store.hpp"
#include "evaluate/disagreements.hpp"
#include "methods/best.hpp"
#include "search/lower_total.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// The stand-in's state, and the time spent in it.
struct DeviceLedger {
  template <typename Work>
  auto charge(Work work) {
    const double start = cpu_seconds();
    auto result = work();
    seconds += cpu_seconds() - start;
    return result;
  }

  template <typename... Spans>
  void send(Spans... spans) {
    for (auto bytes : {std::as_bytes(spans)...}) {
      while (!bytes.empty()) {
        const std::size_t size = std::min(bytes.size(), staging.size());
        std::memcpy(staging.data(), bytes.data(), size);
        bytes = bytes.subspan(size);
      }
    }
  }

  const Graph& graph;
  Context context{{.threads = 1}};
  Classes classes{};
  std::vector<std::byte> staging = std::vector<std::byte>(std::size_t{8} << 20);
  double seconds = 0;
};

template <typename Values>
auto fetched(const Values& values) {
  return std::vector(values.begin(), values.end());
}

class StandInMetric final : public DeviceMetric {
 public:
  StandInMetric(DeviceLedger& ledger, const DeviceInput& input)
      : ledger_(ledger), store_(ledger.charge([&] {
          return make_cpu_store(ledger.context, {.graph = ledger.graph,
                                                 .classes = ledger.classes,
                                                 .radius = input.radius,
                                                 .max_pairs = input.max_pairs});
        })) {}

  DeviceClustering round(Fraction r1, Fraction r2, const FinishRounding& /*finish*/) override {
    const Clustering found = ledger_.charge([&] {
      return store_->round({{r1.numerator, r1.denominator}, {r2.numerator, r2.denominator}});
    });
    return {fetched(found.labels), fetched(found.disagreements), found.clusters};
  }
  std::vector<std::int64_t> scores(Fraction /*r1*/) override { throw std::logic_error("scores"); }
  DeviceBalls balls() override { throw std::logic_error("balls"); }

 private:
  DeviceLedger& ledger_;
  std::unique_ptr<MetricStore> store_;
};

class StandInGraph final : public ResidentGraph {
 public:
  explicit StandInGraph(DeviceLedger& ledger) : ledger_(ledger) {}

  DeviceClasses classes(const DeviceClassOrder& /*order*/) override {
    const Classes& found = ledger_.classes =
        ledger_.charge([&] { return make_classes(ledger_.context, ledger_.graph); });
    return {fetched(found.members.offsets), fetched(found.members.items), fetched(found.sizes),
            fetched(found.twin_differences)};
  }

  DeviceEvaluation evaluate(std::span<const Label> labels) override {
    ledger_.send(labels);
    const Evaluation found =
        ledger_.charge([&] { return count_disagreements(ledger_.context, ledger_.graph, labels); });
    return {fetched(found.disagreements), found.clusters};
  }

  DeviceDescent lower_total(const DeviceDescentStart& start) override {
    ledger_.send(start.labels, start.disagreements);
    const DeviceDescent found = ledger_.charge([&] {
      Clustering from;
      from.labels = fetched(start.labels);
      from.disagreements = fetched(start.disagreements);
      Partition partition(ledger_.context, from);
      Pause pause = lower_total_until_pause(ledger_.context, ledger_.graph, partition, start.cap,
                                            start.few_moves);
      return DeviceDescent{fetched(partition.labels()),
                           partition.clustering(ledger_.context).disagreements,
                           std::move(pause.changed), std::move(pause.queue)};
    });
    return {fetched(found.labels), fetched(found.disagreements), found.changed, found.queue};
  }

  std::unique_ptr<DeviceMetric> build(const DeviceInput& input) override {
    ledger_.send(input.member_offsets, input.members, input.sizes, input.twin_differences,
                 input.window_begins);
    return std::make_unique<StandInMetric>(ledger_, input);
  }

  std::unique_ptr<DeviceSearch> build_search(const DeviceInput& /*input*/) override {
    throw std::logic_error("the stand-in stores its pairs");
  }

 private:
  DeviceLedger& ledger_;
};

class StandInDevice final : public Device {
 public:
  explicit StandInDevice(DeviceLedger& ledger) : ledger_(ledger) {}

  DeviceFacts facts() const override { return {}; }
  std::unique_ptr<ResidentGraph> upload(const DeviceAdjacency& adjacency) override {
    ledger_.send(adjacency.offsets, adjacency.neighbours);
    return std::make_unique<StandInGraph>(ledger_);
  }

 private:
  DeviceLedger& ledger_;
};

void measure_host_share(benchmark::State& state, const Graph& graph) {
  double whole = 0;
  double host = 0;
  while (state.KeepRunning()) {
    double start = cpu_seconds();
    const Clustering expected = cluster(graph, {}, {.threads = 1, .backend = Backend::kCpu});
    whole += cpu_seconds() - start;

    DeviceLedger ledger{graph};
    // A route is named because the stand-in has none to time.
    Context context({.threads = 1, .backend = Backend::kCuda, .gpu_route = GpuRoute::kFused});
    start = cpu_seconds();
    Stages stages(context, graph,
                  {.open = [&] { return std::make_unique<StandInDevice>(ledger); }});
    const Clustering found = find_best(stages, {});
    host += cpu_seconds() - start - ledger.seconds;
    if (found.labels != expected.labels) return state.SkipWithError("the labels differ");
  }
  state.counters["whole_s"] = {whole, benchmark::Counter::kAvgIterations};
  state.counters["host_s"] = {host, benchmark::Counter::kAvgIterations};
  state.counters["host_percent"] = 100 * host / whole;
}

}  // namespace

void add_host_share_benchmarks() { add("planted-1m", "best-host-share", measure_host_share); }

}  // namespace mmcc::bench
