// Waves of annealing runs on one region. No single schedule suits every graph, so each wave mixes
// runs from scratch with runs that reheat a known clustering, at temperatures drawn from the seed.
// A wave has the same runs on any number of threads or ranks.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "refine/anneal.hpp"

namespace mmcc {

struct WaveShape {
  std::uint32_t fresh_runs;
  std::uint32_t warm_runs;
  std::uint64_t run_work;
};

class Search {
 public:
  // The starts are labels of the whole graph; the first wave reheats them in turn.
  Search(Region region, const std::vector<std::vector<Label>>& starts, std::uint64_t seed);

  const Region& region() const { return region_; }
  const Annealed& best() const { return best_; }

  // If the context is cancelled, the runs end at once with what they have.
  void run_wave(Context& context, WaveShape shape, std::uint32_t good_enough);

 private:
  Region region_;
  std::vector<std::vector<Label>> starts_;
  std::uint64_t seed_;
  std::uint64_t runs_done_ = 0;
  Annealed best_;
};

}  // namespace mmcc
