// Prices a join on the CPU and on each route of a device, and times a sample of its rows there.
#pragma once

#include "backend/cuda/device_store.hpp"

namespace mmcc {

inline constexpr std::array kDeviceRoutes{DeviceRoute::kFused, DeviceRoute::kSparse,
                                          DeviceRoute::kDense};

GpuRoute public_route(DeviceRoute route);

// It refers to the context and the task, which must be for all the rows of the resident graph.
class JoinTrials {
 public:
  JoinTrials(Context& context, const JoinTask& task, ResidentGraph& resident);

  // From exact counts of the work, in the time that one core takes for a wedge.
  double price_on_cpu() const;
  double price(DeviceRoute route) const;

  // The seconds that the whole join would take. Infinite if the device refuses the route, or if the
  // CPU's sample alone takes longer than the limit.
  double seconds_on_cpu(std::optional<double> limit = {});
  double seconds(DeviceRoute route);

 private:
  std::vector<std::uint64_t> work_before(DeviceRoute route) const;

  Context& context_;
  const JoinTask& task_;
  std::unique_ptr<DeviceSearch> search_;
  JoinWork work_;
  double tokens_ = 0;
  double index_seconds_ = 0;
};

}  // namespace mmcc
