// Runs small generated graphs through a device and through the CPU, and compares each stage's
// result bit for bit. One tiny graph is enough before auto trusts a device. The doctor command runs
// a set that takes every route, with large blocks and with small ones.
#include "backend/cuda/self_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "backend/cpu/cpu_store.hpp"
#include "backend/cuda/stage_check.hpp"
#include "backend/cuda/trials.hpp"
#include "graph/generate.hpp"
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

const char* title_of(DeviceRoute route) {
  if (route == DeviceRoute::kFused) return "fused";
  return route == DeviceRoute::kSparse ? "cuSPARSE" : "cuBLAS";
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

bool passes_self_check(Device& device) {
  const Context context({.threads = 1});
  const Graph graph = graph_of(generate_rmat({.scale = 8, .edge_factor = 4}), 1);
  return compare_stages_with_cpu(context, device, graph).empty() &&
         std::ranges::all_of(kDeviceRoutes, [&](DeviceRoute route) {
           return compare_with_cpu(context, device, graph, {.r1 = {7, 10}, .r2 = {4, 5}},
                                   {.route = route})
               .empty();
         });
}

bool passed_self_check(Device& device) {
  // A check that throws has no verdict, and is made again.
  static const bool passed = passes_self_check(device);
  return passed;
}

std::vector<CheckResult> check_device(const Context& parent, Device& device) {
  struct Case {
    const char* name;
    Graph graph;
    Radii radii;
  };
  const std::vector<Case> cases{
      {.name = "edgeless", .graph = Graph(40, {}, 1), .radii = practical_radii()},
      {.name = "ring lattice", .graph = ring_lattice(600, 3), .radii = practical_radii()},
      {.name = "planted",
       .graph = graph_of(generate_planted({.vertices = 700})),
       .radii = proven_radii()},
      {.name = "skewed",
       .graph = graph_of(generate_rmat({.scale = 9, .edge_factor = 4})),
       .radii = {.r1 = {4, 5}, .r2 = {1, 2}}},
      {.name = "dense",
       .graph = graph_of(generate_dense({.vertices = 150, .cliques = 4})),
       .radii = practical_radii()},
  };
  // Meant to split even these graphs into several blocks.
  constexpr std::uint64_t kSmallBudget = std::uint64_t{1} << 20;
  std::vector<CheckResult> results;
  const auto check = [&](std::string name, const std::function<std::string()>& compare) {
    CheckResult& result = results.emplace_back(CheckResult{std::move(name), ""});
    try {
      const std::string different = compare();
      if (!different.empty()) result.failure = "the " + different + " differ from the CPU's";
    } catch (const ResourceError& error) {
      result.failure = error.what();
    }
  };
  for (const Case& each : cases) {
    check(fmt::format("{}, the stages round the join", each.name),
          [&] { return compare_stages_with_cpu(parent, device, each.graph); });
    for (const DeviceRoute route : kDeviceRoutes) {
      for (const DeviceTuning& tuning :
           {DeviceTuning{.route = route},
            DeviceTuning{.route = route, .block_bytes = kSmallBudget}}) {
        check(fmt::format("{}, {}{}", each.name, title_of(route),
                          tuning.block_bytes ? ", small blocks" : ""),
              [&] { return compare_with_cpu(parent, device, each.graph, each.radii, tuning); });
      }
    }
  }
  return results;
}

}  // namespace mmcc
