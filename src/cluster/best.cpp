#include "cluster/best.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "backend/metric_store.hpp"
#include "bound/bound.hpp"
#include "cluster/grid.hpp"
#include "core/memory_plan.hpp"
#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"
#include "refine/polish.hpp"
#include "refine/search.hpp"
#include "refine/starts.hpp"

namespace mmcc {
namespace {

// Work is in neighbours looked at; a core does some 200 million a second.
struct Budget {
  std::uint64_t start_work;  // For each start, and for the sweep.
  std::uint64_t run_work;    // For each annealing run, unless that is too few sweeps or too many.
  std::uint64_t min_sweeps;
  std::uint64_t max_run_work;
  std::uint32_t waves;
  WaveShape first_wave;
  WaveShape later_waves;
};

// In the order of Effort.
constexpr std::array kBudgets = {
    Budget{3'000'000, 3'000'000, 20, 50'000'000, 1, {1, 1, 0}, {0, 0, 0}},
    Budget{20'000'000, 16'000'000, 70, 200'000'000, 2, {2, 2, 0}, {1, 3, 0}},
    Budget{200'000'000, 50'000'000, 130, 800'000'000, 8, {4, 4, 0}, {3, 5, 0}},
};

// A tiny region is settled long before its budget is spent.
constexpr std::uint64_t kMaxSweepsPerVertex = 40;

// Beyond this, more runs find more than longer ones.
constexpr std::uint64_t kLongRunSweeps = 1200;

// After an interruption, a few passes still mend most of the total.
constexpr std::uint32_t kHurriedPasses = 2;

class BestFinder {
 public:
  BestFinder(Context& context, const Graph& graph, const ClusterOptions& options)
      : context_(context),
        graph_(graph),
        options_(options),
        effort_(options.effort.value_or(Effort::kDefault)),
        budget_(kBudgets.at(static_cast<std::size_t>(effort_))),
        seed_(options.seed.value_or(1)) {}

  Clustering run() {
    offer(singletons(graph_.vertex_count()));
    if (options_.start) add_start(compact_labels(*options_.start));
    bool stopped = false;
    try {
      add_roundings();
      improve();
      context_.progress().stage = "lowering the total";
      offer(lower_total(context_, graph_, best_.labels));
      stopped = context_.cancelled();
    } catch (const Interrupted&) {
      stopped = true;
    }
    if (stopped) offer(lower_total(steady_, graph_, best_.labels, kHurriedPasses));
    best_.labels = compact_labels(best_.labels);
    best_.backend = backend_;
    best_.lower_bound = lower_;
    best_.bound_seconds = bound_seconds_;
    best_.stopped_early = stopped;
    return std::move(best_);
  }

 private:
  bool proven() const { return best_.max_disagreement <= lower_; }

  void offer(std::vector<Label> labels) {
    Clustering offered = make_clustering(steady_, graph_, std::move(labels));
    if (best_.labels.empty() || std::pair(offered.max_disagreement, offered.total_disagreement) <=
                                    std::pair(best_.max_disagreement, best_.total_disagreement)) {
      best_ = std::move(offered);
    }
    context_.progress().max_disagreement = best_.max_disagreement;
  }

  void add_start(std::vector<Label> labels) {
    starts_.push_back(labels);
    offer(std::move(labels));
  }

  void raise_bound(Effort effort) {
    if (proven()) return;
    const auto start = std::chrono::steady_clock::now();
    const auto add_time = [&] {
      bound_seconds_ +=
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    try {
      raise_lower_bound(context_, graph_, effort, best_.max_disagreement, lower_);
    } catch (const Interrupted&) {
      add_time();
      throw;
    }
    add_time();
  }

  // The rounding at the proven radii comes before the time limit, so its guarantee always holds.
  void add_roundings() {
    const Classes classes = make_classes(context_, graph_);
    const auto store_for = [&](Radii radii) {
      return make_metric_store(context_, {graph_, classes, fraction(radii.reach())}, radii.r1);
    };
    auto store = store_for(proven_radii());
    offer(store->round(proven_radii()).labels);
    backend_ = store->backend();
    store.reset();
    context_.set_time_limit(options_.time_limit);
    raise_bound(Effort::kFast);
    if (proven()) return;

    Radii radii = practical_radii();
    const std::vector<Radii> grid = affordable_grid();
    store = store_for(grid.empty() ? radii : grid.back());
    if (!grid.empty()) {
      const SweepPoint point = best_point(store->sweep(grid));
      radii = {point.r1, point.r2};
    }
    add_start(store->round(radii).labels);
    if (store->backend() == Backend::kCuda) backend_ = Backend::kCuda;
  }

  // The finest of a few grids that fits the budget; empty if none does.
  std::vector<Radii> affordable_grid() const {
    constexpr std::uint64_t kWorkPerVertex = 30;
    const std::uint64_t point_work =
        2 * graph_.edge_count() + kWorkPerVertex * graph_.vertex_count();
    for (const SweepOptions& options :
         {SweepOptions{{1, 20}, {4, 5}, false}, SweepOptions{{1, 10}, {4, 5}, false},
          SweepOptions{{1, 10}, {7, 10}, true}}) {
      if (auto grid = make_grid(options); grid.size() * point_work <= budget_.start_work)
        return grid;
    }
    return {};
  }

  void add_combinatorial_starts() {
    context_.progress().stage = "starts";
    const std::uint64_t work = budget_.start_work + 2 * graph_.edge_count();
    add_start(merge_greedily(context_, graph_, work));
    if (3 * std::uint64_t{lower_} < max_degree(graph_) && !proven()) {
      add_start(gather_round_hubs(context_, graph_, lower_, work));
    }
    // The best one first, since a short wave reheats only the first few.
    std::erase(starts_, best_.labels);
    starts_.insert(starts_.begin(), best_.labels);
  }

  void improve() {
    if (!proven()) add_combinatorial_starts();
    if (proven()) return;
    // A margin below the bound lets vertices that are nearly the worst take part.
    Region hubs = region_of_hubs(context_, graph_, lower_ - lower_ / 10);
    if (sweep_work(hubs) * budget_.min_sweeps <= 2 * budget_.max_run_work) {
      search_hubs(std::move(hubs));
    } else {
      hubs = {};
      search_round_the_worst();
    }
  }

  void run_wave(Search& search, WaveShape shape, const std::vector<Label>& elsewhere) {
    const Region& region = search.region();
    const std::uint64_t sweep = sweep_work(region);
    const std::uint64_t work =
        std::min({std::max(budget_.run_work, budget_.min_sweeps * sweep), budget_.max_run_work,
                  kMaxSweepsPerVertex * region.count() * sweep});
    const auto copies = static_cast<std::uint32_t>(work / (kLongRunSweeps * sweep) + 1);
    shape = {shape.fresh_runs * copies, shape.warm_runs * copies, work / copies};
    search.run_wave(context_, shape, lower_);
    offer(region.embed(elsewhere, search.best().labels));
    context_.throw_if_cancelled();
  }

  // The bound comes after a wave, when it has a good objective to aim at, and before the rest,
  // which it may make needless.
  void search_hubs(Region hubs) {
    Search search(std::move(hubs), starts_, seed_);
    const std::vector<Label> alone = singletons(graph_.vertex_count());
    for (std::uint32_t wave = 0; wave < budget_.waves && !proven(); ++wave) {
      run_wave(search, wave == 0 ? budget_.first_wave : budget_.later_waves, alone);
      if (wave == 0 && effort_ != Effort::kFast) raise_bound(effort_);
    }
  }

  // Too many vertices matter to anneal them all, so mend a good start where it is worst.
  void search_round_the_worst() {
    context_.progress().stage = "starts";
    for (const std::vector<Label>& start : std::exchange(starts_, {})) {
      offer(lower_total(context_, graph_, start, 4 * budget_.waves));
    }
    if (effort_ != Effort::kFast) raise_bound(effort_);
    const std::uint64_t volume = budget_.max_run_work / budget_.min_sweeps / 8;
    for (std::uint32_t wave = 0; wave < 3 * budget_.waves && !proven(); ++wave) {
      const std::uint32_t before = best_.max_disagreement;
      Search search(
          region_of_worst(context_, graph_, best_.labels, best_.disagreements, lower_, volume),
          {best_.labels}, mix(seed_ + wave));
      run_wave(search, budget_.first_wave, best_.labels);
      if (best_.max_disagreement == before && wave + 1 >= budget_.waves) return;
    }
  }

  Context& context_;
  Context steady_{{.threads = context_.threads()}};  // For steps that must end even after a stop.
  const Graph& graph_;
  const ClusterOptions& options_;
  Effort effort_;
  Budget budget_;
  std::uint64_t seed_;
  std::vector<std::vector<Label>> starts_;
  Clustering best_;
  Backend backend_ = Backend::kCpu;
  std::uint32_t lower_ = 0;
  double bound_seconds_ = 0;
};

}  // namespace

Clustering cluster_best(Context& context, const Graph& graph, const ClusterOptions& options) {
  require_memory(context, "this graph", search_memory(graph, context.threads()));
  return BestFinder(context, graph, options).run();
}

}  // namespace mmcc
