// Starting CUDA takes about a second, so auto opens the GPU only for a graph whose degrees promise
// more work than that, and trusts it only after it agrees with the CPU on a test graph.
//
// Degrees overstate the work of a graph with hubs. So once the graph is on the device, a join is
// priced from exact counts. If it is large enough to repay a trial, the routes whose prices are
// close, and then the CPU, are timed on a sample of its rows.
#include "backend/choice.hpp"

#include <limits>

#include "backend/cuda/trials.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Each token also costs the CPU about as much as this many wedges, outside the counting.
constexpr double kWedgesPerToken = 80;

// The bit routes bound the cost of a large neighbourhood: they compare a token with about this many
// classes in the time of one wedge.
constexpr double kClassesPerWedge = 256;

// The prices are rough, so a route is timed unless it costs this many times the cheapest.
constexpr double kMaxPriceRatio = 16;

double predicted_wedges(const Context& context, const Graph& graph) {
  double wedges = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    const double size = graph.degree(u) + 1;
    wedges +=
        size * (kWedgesPerToken + std::min(size / 2, graph.vertex_count() / kClassesPerWedge));
  }
  return wedges / context.threads();
}

std::vector<DeviceRoute> allowed_routes(const Context& context) {
  std::vector<DeviceRoute> routes(kDeviceRoutes.begin(), kDeviceRoutes.end());
  if (context.gpu_route() == GpuRoute::kAuto) return routes;
  std::erase_if(routes,
                [&](DeviceRoute each) { return public_route(each) != context.gpu_route(); });
  return routes;
}

// The routes are in order of price. Empty for the CPU.
std::optional<DeviceRoute> fastest(JoinTrials& trials, std::span<const DeviceRoute> routes,
                                   bool cpu_may_run, const DevicePolicy& policy) {
  DeviceRoute best = routes[0];
  double least = std::numeric_limits<double>::infinity();
  for (const DeviceRoute route : routes) {
    if (trials.price(route) > kMaxPriceRatio * trials.price(routes[0])) break;
    const double seconds = trials.seconds(route) * policy.handicap(route);
    if (seconds < least) std::tie(best, least) = std::pair(route, seconds);
  }
  // The CPU's trial need not outlast the whole job on the device.
  if (cpu_may_run && (least == std::numeric_limits<double>::infinity() ||
                      (least > 0 && trials.seconds_on_cpu(least) < least))) {
    return std::nullopt;
  }
  return best;
}

}  // namespace

std::unique_ptr<Device> choose_device(Context& context, const Graph& graph,
                                      const DevicePolicy& policy) {
  if (context.backend() == Backend::kCuda) return policy.open();
  // Ranks take a GPU only if they are asked to by name.
  if (context.backend() == Backend::kCpu || context.ranks() != nullptr) return nullptr;
  if (predicted_wedges(context, graph) < policy.min_wedges) return nullptr;
  std::unique_ptr<Device> device;
  try {
    device = policy.open();
  } catch (const ResourceError&) {
    return nullptr;  // Most machines have no GPU, which is nothing to warn about.
  }
  if (!policy.trusts(*device)) {
    throw ResourceError("the GPU disagrees with the CPU on a test graph (see mmcc doctor)");
  }
  return device;
}

std::optional<DeviceTuning> choose_route(Context& context, const JoinTask& task,
                                         ResidentGraph& resident, const DevicePolicy& policy) {
  std::vector<DeviceRoute> routes = allowed_routes(context);
  const bool cpu_may_run = context.backend() == Backend::kAuto;
  if (!cpu_may_run && routes.size() == 1) return DeviceTuning{.route = routes[0]};
  // The module prices its own routes, which serves a small job and a rank's share of the rows.
  if (!cpu_may_run && (context.ranks() != nullptr ||
                       predicted_wedges(context, task.graph) < policy.min_timed_wedges)) {
    return DeviceTuning{};
  }
  std::optional<JoinTrials> trials;
  try {
    trials.emplace(context, task, resident);
  } catch (const ResourceError&) {
    // Without room for the index, the module may still have a way, or else it reports the cause.
    return routes.size() == 1 ? DeviceTuning{.route = routes[0]} : DeviceTuning{};
  }
  std::ranges::stable_sort(routes, {}, [&](DeviceRoute route) { return trials->price(route); });
  std::optional<DeviceRoute> route = routes[0];
  if (trials->price_on_cpu() >= policy.min_timed_wedges) {
    context.progress().stage = "timing the routes";
    route = fastest(*trials, routes, cpu_may_run, policy);
  } else if (cpu_may_run && trials->price_on_cpu() < trials->price(routes[0])) {
    route.reset();
  }
  return route ? std::optional(DeviceTuning{.route = route}) : std::nullopt;
}

void start_device(Backend backend) {
  try {
    const std::unique_ptr<Device> device = open_device();
    if (backend == Backend::kAuto) DevicePolicy().trusts(*device);
  } catch (const std::exception&) {
    // The run meets the same failure when it needs the device, and reports it then.
  }
}

}  // namespace mmcc
