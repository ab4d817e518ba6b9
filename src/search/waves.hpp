// Waves of annealing runs on one region. No single schedule suits every graph, so each wave mixes
// runs from scratch with runs that reheat a known clustering, at temperatures drawn from the seed.
// A wave has the same runs on any number of threads or ranks.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "search/anneal.hpp"

namespace mmcc {

struct WaveShape {
  std::uint32_t fresh_runs = 0;
  std::uint32_t warm_runs = 0;
};

// The work of one run, raised to min_passes over the region as far as max_work allows.
struct RunBudget {
  std::uint64_t work;
  std::uint64_t min_passes;
  std::uint64_t max_work;
};

class Waves {
 public:
  // The first wave reheats the starts in turn, and later ones the best so far.
  Waves(const Region& region, std::vector<std::vector<Label>> starts, std::uint64_t seed)
      : region_(region), starts_(std::move(starts)), seed_(seed) {}

  const Annealed& best() const { return best_; }

  // The next wave reheats the starts again, since longer runs may take them to a better shape.
  void restart() { runs_done_ = 0; }

  // The next wave reheats this clustering, which was found elsewhere.
  void adopt(std::vector<Label> labels) { adopted_ = std::move(labels); }

  // Whether a run could make at least half of its passes.
  bool affords(const RunBudget& budget) const {
    return pass_work(region_) * budget.min_passes <= 2 * budget.max_work;
  }

  // If the context is cancelled, the runs end at once with what they have.
  void run(Context& context, WaveShape shape, const RunBudget& budget, std::uint32_t good_enough);

 private:
  const Region& region_;
  std::vector<std::vector<Label>> starts_;
  std::vector<Label> adopted_;
  std::uint64_t seed_;
  std::uint64_t runs_done_ = 0;
  Annealed best_;
};

}  // namespace mmcc
