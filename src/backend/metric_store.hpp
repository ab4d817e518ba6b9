// The seam between the methods and the hardware. A back end finds the near pairs, keeps them
// wherever suits it, and rounds them on request. All back ends give the same bits.
#pragma once

#include <functional>
#include <memory>

#include "backend/device.hpp"
#include "metric/ball_search.hpp"
#include "metric/near_pairs.hpp"
#include "metric/radii.hpp"
#include "mmcc/cluster.hpp"
#include "mmcc/sweep.hpp"

namespace mmcc {

class MetricStore {
 public:
  virtual ~MetricStore() = default;

  // Neither radius may exceed the one that the store was made for.
  virtual Clustering round(Radii radii) = 0;
  virtual Array<std::int64_t> scores(Radius r1) = 0;
  virtual Rows<NearClass> balls() = 0;
  virtual Backend backend() const = 0;

  // By default, a view of balls().
  virtual BallSource ball_source();

  // The outcome at each point, in order. By default, one round() for each.
  virtual std::vector<SweepPoint> sweep(std::span<const Radii> grid);
};

// Loads the CUDA module and opens the GPU. Throws ResourceError with the reason if it cannot.
std::unique_ptr<Device> open_device();

// How the GPU is found and when it is worth using. Tests replace these.
struct DevicePolicy {
  std::function<std::unique_ptr<Device>()> open = open_device;
  // Starting CUDA and its libraries takes about a second, in which a CPU counts this many wedges.
  double min_wedges = 2e9;
};

// The bytes left for near pairs. Throws ResourceError if the limit does not cover the rest.
std::uint64_t room_for_pairs(const Context& context, const JoinTask& task);

// Each store refers to the context and to what the task refers to. r1 is the first radius that will
// be scored, which a device sums as it goes.

// On the back end that the context asks for.
std::unique_ptr<MetricStore> make_metric_store(Context& context, const JoinTask& task, Radius r1,
                                               const DevicePolicy& policy = {});

// These two store the pairs if they fit in memory, and otherwise recompute them.
std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task);
std::unique_ptr<MetricStore> make_device_store(Context& context, const JoinTask& task, Radius r1,
                                               Device& device, const DeviceTuning& tuning = {});

// These two throw TooManyPairs if the pairs do not fit.
NearPairs find_pairs_on_cpu(Context& context, const JoinTask& task);
std::unique_ptr<MetricStore> store_on_device(Context& context, const JoinTask& task, Radius r1,
                                             Device& device, const DeviceTuning& tuning = {});

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task, NearPairs near);

std::unique_ptr<BallSearch> make_device_search(Context& context, const JoinTask& task,
                                               Device& device, const DeviceTuning& tuning = {});
// Warns that it is slower. Holds about room bytes of balls at once; by default, what the limit
// leaves.
std::unique_ptr<MetricStore> make_recomputing_store(Context& context, const JoinTask& task,
                                                    std::unique_ptr<BallSearch> search,
                                                    std::optional<std::uint64_t> room = {});

}  // namespace mmcc
