// The seam between the methods and the hardware. A back end finds the near pairs, keeps them
// wherever suits it, and rounds them on request. All back ends give the same bits.
#pragma once

#include <memory>

#include "metric/near_pairs.hpp"
#include "metric/radii.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

class MetricStore {
 public:
  virtual ~MetricStore() = default;

  // Neither radius may exceed the one that the store was made for.
  virtual Clustering round(Radii radii) = 0;
  virtual Array<std::int64_t> scores(Radius r1) = 0;
  virtual const NearPairs& pairs() = 0;
};

// On the back end that the context asks for. The context and what task refers to must outlive it.
std::unique_ptr<MetricStore> make_metric_store(Context& context, const JoinTask& task);

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task);

}  // namespace mmcc
