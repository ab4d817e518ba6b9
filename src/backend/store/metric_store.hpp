// The seam between the methods and the hardware. A back end finds the near pairs, keeps them
// wherever suits it, and rounds them on request. All back ends give the same bits. A store refers
// to the context and to what its task refers to.
#pragma once

#include <functional>
#include <memory>

#include "metric/balls/ball_search.hpp"
#include "metric/balls/near_pairs.hpp"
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

// The bytes left for near pairs. Throws ResourceError if the limit does not cover the rest.
std::uint64_t room_for_pairs(const Context& context, const JoinTask& task);

// Warns that it is slower. Holds about room bytes of balls at once; by default, what the limit
// leaves.
std::unique_ptr<MetricStore> make_recomputing_store(Context& context, const JoinTask& task,
                                                    std::unique_ptr<BallSearch> search,
                                                    std::optional<std::uint64_t> room = {});

}  // namespace mmcc
