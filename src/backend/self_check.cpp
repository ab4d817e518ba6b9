#include "backend/self_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "generate/generate.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

bool same_balls(Rows<NearClass> a, Rows<NearClass> b) {
  if (a.offsets != b.offsets) return false;
  for (ClassId x = 0; x < a.count(); ++x) {
    std::ranges::sort(a[x], {}, &NearClass::id);
    std::ranges::sort(b[x], {}, &NearClass::id);
  }
  return a.items == b.items;
}

}  // namespace

std::string compare_with_cpu(const Context& parent, Device& device, const Graph& graph, Radii radii,
                             const DeviceTuning& tuning) {
  Context context({.threads = parent.threads()});
  const Classes classes = make_classes(context, graph);
  const JoinTask task{graph, classes, fraction(radii.reach())};
  const auto cpu = make_cpu_store(context, task);
  const auto gpu = make_device_store(context, task, radii.r1, device, tuning);
  if (!same_balls(cpu->balls(), gpu->balls())) return "near pairs";
  // The second radius takes the path that sums scores from the stored pairs.
  for (const Radius r1 : {radii.r1, radii.r2}) {
    if (cpu->scores(r1) != gpu->scores(r1)) return "scores";
  }
  const Clustering expected = cpu->round(radii);
  const Clustering found = gpu->round(radii);
  if (found.labels != expected.labels || found.clusters != expected.clusters) return "labels";
  return found.disagreements == expected.disagreements ? "" : "disagreements";
}

bool passes_self_check(const Context& parent, Device& device) {
  const Graph graph = graph_of(generate_rmat({.scale = 8, .edge_factor = 4}), 1);
  return std::ranges::all_of(
      std::array{DeviceRoute::kSparse, DeviceRoute::kDense}, [&](DeviceRoute route) {
        return compare_with_cpu(parent, device, graph, {{7, 10}, {4, 5}}, {.route = route}).empty();
      });
}

std::vector<CheckResult> check_device(const Context& parent, Device& device) {
  struct Case {
    const char* name;
    Graph graph;
    Radii radii;
  };
  const std::vector<Case> cases{
      {"edgeless", Graph(40, {}, 1), practical_radii()},
      {"ring lattice", ring_lattice(600, 3), practical_radii()},
      {"planted", graph_of(generate_planted({.vertices = 700})), proven_radii()},
      {"skewed", graph_of(generate_rmat({.scale = 9, .edge_factor = 4})), {{4, 5}, {1, 2}}},
      {"dense", graph_of(generate_dense({.vertices = 150, .cliques = 4})), practical_radii()},
  };
  constexpr std::uint64_t kSmallBudget = std::uint64_t{1} << 20;
  std::vector<CheckResult> results;
  for (const Case& each : cases) {
    for (const DeviceRoute route : {DeviceRoute::kSparse, DeviceRoute::kDense}) {
      for (const DeviceTuning& tuning : {DeviceTuning{route}, DeviceTuning{route, kSmallBudget}}) {
        CheckResult& result = results.emplace_back();
        result.name = fmt::format("{}, {}{}", each.name,
                                  route == DeviceRoute::kSparse ? "cuSPARSE" : "cuBLAS",
                                  tuning.block_bytes ? ", small blocks" : "");
        try {
          const std::string different =
              compare_with_cpu(parent, device, each.graph, each.radii, tuning);
          if (!different.empty()) result.failure = "the " + different + " differ from the CPU's";
        } catch (const ResourceError& error) {
          result.failure = error.what();
        }
      }
    }
  }
  return results;
}

}  // namespace mmcc
