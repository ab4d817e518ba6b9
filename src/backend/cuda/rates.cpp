#include "backend/cuda/rates.hpp"

#include <cmath>

#include "backend/cuda/trials.hpp"
#include "core/names.hpp"

namespace mmcc {
namespace {

// A sample of a route this much dearer than the fused one could take minutes.
constexpr double kHopelessPriceRatio = 1000;

}  // namespace

std::vector<JoinRate> measure_join_rates(Context& context, Device& device, const Graph& graph) {
  const Classes classes = make_classes(context, graph);
  const JoinTask task{graph, classes, fraction(practical_radii().reach())};
  const std::unique_ptr<ResidentGraph> resident = upload(context, graph, device);
  JoinTrials trials(context, task, *resident);
  const auto rate = [&](double seconds) -> std::optional<double> {
    if (!std::isfinite(seconds)) return std::nullopt;
    return static_cast<double>(graph.edge_count()) / seconds;
  };
  std::vector<JoinRate> rates{{choice_name(Backend::kCpu), rate(trials.seconds_on_cpu())}};
  for (const DeviceRoute route : kDeviceRoutes) {
    const bool hopeless =
        trials.price(route) > kHopelessPriceRatio * trials.price(DeviceRoute::kFused);
    rates.push_back(
        {choice_name(public_route(route)), hopeless ? std::nullopt : rate(trials.seconds(route))});
  }
  return rates;
}

}  // namespace mmcc
