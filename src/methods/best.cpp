// The default method. It proves a quick lower bound, takes the best of a few starts, and then goes
// through one stage for each effort up to the one asked for, so more effort is never worse. In a
// stage, a local search and the exact search (targets.hpp) take turns, and then the total is
// lowered under the maximum that they found. All ends as soon as the bound is met.
//
// Where a few hubs decide the maximum, a stage anneals their whole neighbourhood (waves.hpp). On a
// large, flat graph it mends only the clusters round the worst vertices (mend.hpp). Budgets count
// work and not time, so the result does not depend on the machine.
#include "methods/best.hpp"

#include <algorithm>
#include <chrono>

#include "bound/roots.hpp"
#include "bound/targets.hpp"
#include "core/memory_plan.hpp"
#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "methods/efforts.hpp"
#include "methods/methods.hpp"
#include "methods/roundings.hpp"
#include "mmcc/error.hpp"
#include "search/cores.hpp"
#include "search/lower_total.hpp"
#include "search/mend.hpp"
#include "search/starts.hpp"
#include "search/waves.hpp"

namespace mmcc {
namespace {

constexpr std::uint64_t kStartWork = 20'000'000;

// Hubs decide the maximum if they and their neighbours are few, or few beside the bound.
constexpr std::uint64_t kSmallRegion = 4000;
constexpr std::uint64_t kRegionPerBound = 64;

// A margin below the bound lets vertices that are nearly the worst take part.
constexpr std::uint32_t kMarginDivisor = 10;

// How long the quick bound, and lowering the total after a stop, may run over. In seconds.
constexpr double kGrace = 0.3;

// Adds the time for which it lives.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(seconds) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  double& seconds_;
  Clock::time_point start_ = Clock::now();
};

class BestFinder {
 public:
  BestFinder(Stages& stages, const ClusterOptions& options)
      : stages_(stages),
        context_(stages.context()),
        graph_(stages.graph()),
        options_(options),
        seed_(options.seed.value_or(kDefaultSeed)),
        proven_(context_, options.certificate),
        workers_(context_),
        targets_(workers_, graph_, proven_) {}

  Clustering run() {
    add_given_starts();
    bool stopped = false;
    try {
      raise_quick_bound();
      add_hub_starts();
      add_rounding();
      prepare_waves();
      const Effort effort = std::min(options_.effort.value_or(Effort::kDefault), Effort::kHigh);
      for (const EffortStage& stage : kEffortStages) {
        if (stage.effort <= effort) run_stage(stage);
      }
      secure_guarantee();
      while (options_.effort == Effort::kExact && !proven()) run_stage(kEffortStages.back());
      search_for_total(kEffortStages.at(static_cast<std::size_t>(effort)).total_budget);
    } catch (const Interrupted&) {
      stopped = true;
      settle_in_haste();
    }
    best_.backend = stages_.backend();
    best_.lower_bound = lower();
    if (options_.certificate) best_.certificate = proven_.take_certificate(graph_);
    best_.bound_seconds = bound_seconds_;
    best_.stopped_early = stopped;
    best_.guarantee_holds = proven() || (rounded_ && (!stopped || within_proven_factor()));
    return std::move(best_);
  }

 private:
  std::uint32_t lower() const { return proven_.bound(); }
  bool proven() const { return best_.max_disagreement <= lower(); }
  bool within_proven_factor() const { return best_.max_disagreement <= kProvenFactor * lower(); }

  // Returns whether it is the best so far.
  bool keep_if_best(Clustering offered) {
    if (!best_.labels.empty() && std::pair(offered.max_disagreement, offered.total_disagreement) >
                                     std::pair(best_.max_disagreement, best_.total_disagreement)) {
      return false;
    }
    best_ = std::move(offered);
    context_.progress().max_disagreement = best_.max_disagreement;
    return true;
  }

  void offer(Clustering offered) {
    if (keep_if_best(std::move(offered))) settled_ = false;
  }

  Clustering evaluated(std::vector<Label> labels) {
    const Context::Steady steady(context_);
    return stages_.evaluate(std::move(labels));
  }

  void add_start(Clustering start) {
    if (hubs_) starts_.push_back(hubs_->restrict(start.labels));
    offer(std::move(start));
  }

  void add_given_starts() {
    offer(evaluated(singletons(graph_.vertex_count())));
    if (options_.start) offer(evaluated(compact_labels(*options_.start)));
  }

  void raise_bound(Effort effort, std::span<const Vertex> suspects = {}) {
    if (proven()) return;
    const Stopwatch stopwatch(bound_seconds_);
    targets_.set_roots(
        raise_by_roots(workers_, graph_, effort, best_.max_disagreement, suspects, proven_));
  }

  // It both raises the bound and finds clusterings.
  void search_exactly(std::uint64_t work) {
    if (work == 0) return;
    const Stopwatch stopwatch(bound_seconds_);
    for (const std::uint64_t end = workers_.work() + work; !proven() && workers_.work() < end;) {
      if (!settled_) partition_.emplace(context_, best_);
      const auto found = targets_.run(*partition_, best_.max_disagreement, end);
      if (!found) break;
      offer(evaluated(compact_labels(*found)));
      if (waves_) waves_->adopt(hubs_->restrict(best_.labels));
    }
  }

  // It may run a little over the time limit, since a result without a bound says little.
  void raise_quick_bound() {
    context_.set_time_limit(options_.time_limit);  // Refuses a bad one.
    if (options_.time_limit) context_.set_time_limit(*options_.time_limit + kGrace);
    raise_bound(Effort::kFast);
    context_.set_time_limit(options_.time_limit);
  }

  Clustering embedded(std::span<const Label> local) {
    const Context::Steady steady(context_);
    return evaluated(hubs_->embed(context_, graph_.vertex_count(), local));
  }

  void find_hubs() {
    hubs_ = region_of_hubs(context_, graph_, lower() - lower() / kMarginDivisor,
                           std::max(kSmallRegion, kRegionPerBound * lower()));
  }

  void add_hub_starts() {
    if (proven()) return;
    context_.progress().stage = "starts";
    find_hubs();
    if (!hubs_) return;
    if (options_.start) starts_.push_back(hubs_->restrict(*options_.start));
    const std::uint64_t work = kStartWork + 2 * graph_.edge_count();
    offer(embedded(carve_cores(context_, *hubs_, lower(), work)));
    if (proven()) return;
    add_start(embedded(merge_greedily(context_, *hubs_, work, lower())));
    if (3 * std::uint64_t{lower()} < max_degree(graph_) && !proven()) {
      add_start(evaluated(gather_round_hubs(context_, graph_, lower(), work)));
    }
  }

  void add_rounding() {
    if (proven()) return;
    // The join may need the room that the region takes.
    const bool has_hubs = std::exchange(hubs_, std::nullopt).has_value();
    std::optional<Clustering> rounding = round_within_budget(stages_, has_hubs);
    rounded_ = true;
    if (rounding) offer(has_hubs ? *rounding : std::move(*rounding));
    if (!has_hubs || proven()) return;
    find_hubs();
    if (rounding && hubs_) starts_.insert(starts_.begin(), hubs_->restrict(rounding->labels));
  }

  void prepare_waves() {
    if (!hubs_ || proven()) return;
    // The best start first, since a short wave reheats only the first few.
    const std::vector<Label> best = hubs_->restrict(best_.labels);
    std::erase(starts_, best);
    starts_.insert(starts_.begin(), best);
    waves_.emplace(*hubs_, std::move(starts_), seed_);
  }

  void run_stage(const EffortStage& stage) {
    if (waves_ && waves_->affords(stage.runs)) {
      anneal_hubs(stage);
    } else {
      mend_the_worst(stage);
    }
    ++stages_run_;
  }

  // The exact search takes a turn before each wave, which it may make needless.
  void anneal_hubs(const EffortStage& stage) {
    if (stage.effort != Effort::kFast) raise_bound(stage.effort);
    // Runs are seeded by their number, so exact effort must count on.
    if (stage.effort != Effort::kExact) waves_->restart();
    for (std::uint32_t wave = 0; wave < stage.waves && !proven(); ++wave) {
      search_exactly(stage.exact_work_per_wave);
      if (proven()) break;
      waves_->run(context_, wave == 0 ? stage.first_wave : stage.later_waves, stage.runs, lower());
      if (waves_->best().standing.worst <= best_.max_disagreement) {
        offer(embedded(waves_->best().labels));
      }
      context_.throw_if_cancelled();
    }
    settle();
  }

  void mend_the_worst(const EffortStage& stage) {
    settle();
    if (proven()) return;
    context_.progress().stage = "search";
    const Mended mended =
        mend(context_, graph_, *partition_, lower(),
             {.levels = stage.mend_levels,
              .work = stage.mend_work + stage.mend_work_per_edge * graph_.edge_count(),
              .seed = mix(seed_) + stages_run_});
    if (!mended.changed.empty()) settle_round(mended.changed);
    context_.throw_if_cancelled();
    if (stage.effort != Effort::kFast) raise_bound(stage.effort, mended.stuck);
    search_exactly(stage.exact_work_if_flat);
    settle();
  }

  // Lowers the total of the best clustering, and makes that the partition to mend.
  void settle() {
    if (settled_) return;
    partition_.reset();
    context_.progress().stage = "lowering the total";
    partition_ = stages_.lower_total(best_);
    keep_partition();
    settled_ = true;
  }

  // The search for the norm 1, with the maximum as its cap. settle() has made the single moves.
  void search_for_total(const norms::Budget& budget) {
    const CostModel model(graph_, std::nullopt);
    if (!norms::affords_a_run(model, budget)) return;
    context_.progress().stage = "lowering the total";
    norms::Solution solution{best_.labels,
                             {best_.disagreements.begin(), best_.disagreements.end()}};
    try {
      norms::improve(context_, model,
                     {.goal = {.cap = best_.max_disagreement}, .budget = budget, .seed = seed_},
                     solution);
    } catch (const Interrupted&) {
      // What it has found is offered, and then the stop is seen again.
    }
    {
      const Context::Steady steady(context_);
      offer(make_clustering(context_, graph_, compact_labels(solution.labels)));
      partition_.emplace(context_, best_);
    }
    lower_total(context_, graph_, *partition_);
    keep_partition();
  }

  void settle_round(std::span<const Label> changed) {
    context_.progress().stage = "lowering the total";
    try {
      lower_total(context_, graph_, *partition_, changed);
    } catch (const Interrupted&) {
      settled_ = false;
    }
    keep_partition();
  }

  // The partition is offered even after a stop.
  void keep_partition() {
    {
      const Context::Steady steady(context_);
      keep_if_best(partition_->clustering(context_));
    }
    context_.throw_if_cancelled();
  }

  void settle_in_haste() {
    if (settled_) return;
    Context steady({.threads = context_.threads()});
    partition_.reset();
    partition_.emplace(steady, best_);
    try {
      Context brief({.threads = context_.threads()});
      brief.set_time_limit(kGrace);
      lower_total(brief, graph_, *partition_);
    } catch (const Interrupted&) {
      // The moves made so far stand.
    }
    best_ = partition_->clustering(steady);
  }

  // The bound nearly always shows that the result is within the factor of the proven radii.
  void secure_guarantee() {
    if (within_proven_factor()) return;
    offer(round_at_proven_radii(stages_));
    settle();
  }

  Stages& stages_;
  Context& context_;
  const Graph& graph_;
  const ClusterOptions& options_;
  std::uint64_t seed_;
  Proven proven_;
  exact::Workers workers_;
  TargetSearch targets_;
  std::optional<Region> hubs_;
  std::vector<std::vector<Label>> starts_;  // Of the hubs' region.
  std::optional<Waves> waves_;
  std::optional<Partition> partition_;
  Clustering best_;
  bool settled_ = false;  // Whether the total of best_ has been lowered.
  bool rounded_ = false;
  std::uint64_t stages_run_ = 0;
  double bound_seconds_ = 0;
};

}  // namespace

Clustering cluster_best(Context& context, const Graph& graph, const ClusterOptions& options) {
  require_search_memory(context, graph);
  Stages stages(context, graph);
  return find_best(stages, options);
}

Clustering find_best(Stages& stages, const ClusterOptions& options) {
  return BestFinder(stages, options).run();
}

}  // namespace mmcc
