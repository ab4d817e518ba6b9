#include "refine/search.hpp"

#include <atomic>
#include <cmath>

#include "core/random.hpp"
#include "distributed/ranks.hpp"
#include "evaluate/disagreements.hpp"
#include "refine/starts.hpp"

namespace mmcc {
namespace {

double log_uniform(Random& random, double low, double high) {
  return low * std::pow(high / low, random.unit());
}

// The ranges are in proportion to the largest neighbourhood, which bounds the objective.
Schedule draw_schedule(Random random, bool fresh, std::size_t run, double largest) {
  Schedule schedule{};
  // Hot starts are the best on average, but tend to end in the same shape; cool ones find others.
  const bool hot = fresh && (run < 2 || run % 3 == 0);
  if (fresh) {
    schedule.first_tau =
        largest * (hot ? log_uniform(random, 0.25, 1.5) : log_uniform(random, 0.02, 0.12));
  } else {
    schedule.first_tau = log_uniform(random, 1 + largest / 600, 2 + largest / 10);
  }
  schedule.heat = log_uniform(random, !fresh ? 0.015 : hot ? 0.03 : 0.05, hot ? 0.15 : 0.25);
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

Search::Search(Region region, const std::vector<std::vector<Label>>& starts, std::uint64_t seed)
    : region_(std::move(region)), seed_(seed) {
  for (const auto& start : starts) starts_.push_back(region_.restrict(start));
}

void Search::run_wave(Context& context, WaveShape shape, std::uint32_t good_enough) {
  context.progress().stage = "search";
  Ranks* ranks = context.ranks();
  // A rank that was cancelled in an earlier step may hold another region than the rest.
  if (ranks != nullptr) context.throw_if_cancelled();
  const std::size_t count = shape.fresh_runs + shape.warm_runs;
  const std::vector<Label> alone = singletons(region_.count());
  std::vector<Annealed> results(count);
  // Only runs after the first that is good enough may give up, so the winner is always the same.
  std::atomic<std::size_t> first_done = count;
  context.run_tasks(count, [&](std::size_t run, int) {
    if (first_done < run || (ranks != nullptr && !ranks->owns(run))) return;
    const bool fresh = run < shape.fresh_runs;
    Schedule schedule =
        draw_schedule(Random(seed_, runs_done_ + run), fresh, run, std::ranges::max(region_.sizes));
    schedule.work = shape.run_work;
    schedule.good_enough = good_enough;
    results[run] =
        anneal(region_, fresh ? alone : starts_[(run - shape.fresh_runs) % starts_.size()],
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
  starts_ = {compact_labels(best_.labels)};
}

}  // namespace mmcc
