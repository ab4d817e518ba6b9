#include "search/waves.hpp"

#include <atomic>
#include <cmath>

#include "core/random.hpp"
#include "core/ranks.hpp"
#include "evaluate/disagreements.hpp"
#include "search/starts.hpp"

namespace mmcc {
namespace {

// A tiny region is settled long before its budget is spent.
constexpr std::uint64_t kMaxPassesPerVertex = 40;

// Beyond this, more runs find more than longer ones.
constexpr std::uint64_t kLongRunPasses = 1200;

struct Range {
  double low;
  double high;
};

// How a run begins. τ is a share of the largest neighbourhood, which bounds the objective.
struct Warmth {
  Range tau;
  Range heat;
};

// From scratch, hot runs are the best on average but tend to end in the same shape; cool ones find
// others. A run that reheats a clustering must stay cool enough to keep its shape.
constexpr Warmth kHot{.tau = {0.25, 1.5}, .heat = {0.03, 0.15}};
constexpr Warmth kCool{.tau = {0.02, 0.12}, .heat = {0.05, 0.25}};
constexpr Warmth kReheated{.tau = {1.0 / 600, 0.1}, .heat = {0.015, 0.25}};

// Added to the τ of a reheated run, which on a small graph would otherwise begin frozen.
constexpr Range kReheatedBase{1, 2};

Schedule draw_schedule(Random random, bool fresh, std::size_t run, double largest) {
  const bool hot = run < 2 || run % 3 == 0;
  const Warmth& warmth = !fresh ? kReheated : hot ? kHot : kCool;
  const Range base = fresh ? Range{0, 0} : kReheatedBase;
  Schedule schedule{};
  schedule.first_tau = random.log_uniform(base.low + largest * warmth.tau.low,
                                          base.high + largest * warmth.tau.high);
  schedule.heat = random.log_uniform(warmth.heat.low, warmth.heat.high);
  schedule.seed = random.next();
  return schedule;
}

// Fills in how the runs of the other ranks ended.
void share_standings(Ranks& ranks, std::vector<Annealed>& results) {
  struct RunStanding {
    std::size_t run;
    Standing standing;
  };
  std::vector<RunStanding> mine;
  for (std::size_t run = 0; run < results.size(); ++run) {
    if (ranks.owns(run)) mine.push_back({run, results[run].standing});
  }
  for (const auto& [run, standing] : ranks.gather(mine)) results[run].standing = standing;
}

}  // namespace

void Waves::run(Context& context, WaveShape shape, const RunBudget& budget,
                std::uint32_t good_enough) {
  context.progress().stage = "search";
  Ranks* ranks = context.ranks();
  // A rank that was cancelled in an earlier step may hold another region than the rest.
  if (ranks != nullptr) context.throw_if_cancelled();
  const std::uint64_t pass = pass_work(region_);
  const std::uint64_t work =
      std::min({std::max(budget.work, budget.min_passes * pass), budget.max_work,
                kMaxPassesPerVertex * region_.count() * pass});
  const auto copies = static_cast<std::uint32_t>(work / (kLongRunPasses * pass) + 1);
  shape = {shape.fresh_runs * copies, shape.warm_runs * copies};
  const std::size_t count = shape.fresh_runs + shape.warm_runs;
  std::vector<std::vector<Label>> warm = runs_done_ == 0 ? starts_ : decltype(starts_){};
  if (!adopted_.empty()) warm.insert(warm.begin(), std::exchange(adopted_, {}));
  if (warm.empty()) warm.push_back(compact_labels(best_.labels));
  const std::vector<Label> alone = singletons(region_.count());
  std::vector<Annealed> results(count);
  // Only runs after the first that is good enough may give up, so the winner is always the same.
  std::atomic<std::size_t> first_done = count;
  context.run_tasks(count, [&](std::size_t run, int) {
    if (first_done < run || (ranks != nullptr && !ranks->owns(run))) return;
    const bool fresh = run < shape.fresh_runs;
    Schedule schedule =
        draw_schedule(Random(seed_, runs_done_ + run), fresh, run, std::ranges::max(region_.sizes));
    schedule.work = work / copies;
    schedule.good_enough = good_enough;
    results[run] = anneal(region_, fresh ? alone : warm[(run - shape.fresh_runs) % warm.size()],
                          schedule, [&] { return first_done < run || context.cancelled(); });
    if (results[run].standing.worst > good_enough) return;
    for (std::size_t seen = first_done;
         run < seen && !first_done.compare_exchange_weak(seen, run);) {
    }
  });
  runs_done_ += count;
  if (ranks != nullptr) share_standings(*ranks, results);
  Annealed* winner = &best_;
  for (Annealed& result : results) {
    if (result.standing < winner->standing) winner = &result;
    if (result.standing.worst <= good_enough) break;
  }
  if (winner != &best_) {
    // Only the rank that made the run has labels for it.
    if (ranks != nullptr) winner->labels = ranks->gather(winner->labels);
    best_ = std::move(*winner);
  }
}

}  // namespace mmcc
