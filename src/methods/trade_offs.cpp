// Every norm and cap starts from the two ends: the least total, and the least maximum. Crossing
// keeps the better parts of each, so the result is never worse under its own norm than either end.
// Without weights, the least maximum is that of the default method.
#include "methods/trade_offs.hpp"

#include <cmath>

#include "bound/packing/stars.hpp"
#include "core/memory_plan.hpp"
#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "methods/best.hpp"
#include "methods/efforts.hpp"
#include "methods/methods.hpp"
#include "mmcc/error.hpp"
#include "search/norms/crossover.hpp"
#include "search/norms/gather.hpp"
#include "search/starts.hpp"

namespace mmcc {
namespace {

// Beyond what a rounding takes: a few solutions, and for each thread a run with its own state.
constexpr std::uint64_t kNormBytesPerVertex = 60;
constexpr std::uint64_t kNormBytesPerVertexAndThread = 24;
constexpr std::uint64_t kBytesPerListedPair = 16;

// A high power gives the maximum its broad shape.
constexpr double kNearlyMaxPower = 8;

// These searches start from good clusterings, and get one part in so many of the budget.
constexpr std::uint64_t kWorstShare = 8;
constexpr std::uint64_t kGoalShare = 4;

// A cap that was a decimal should not lose a unit to rounding.
constexpr double kCapTolerance = 1e-12;

Cost fixed_cap(const CostModel& model, std::optional<double> cap) {
  const double units = cap ? *cap * model.scale() * (1 + kCapTolerance) : kMaxNorm;
  return units < static_cast<double>(norms::kNoCap) / 2 ? static_cast<Cost>(units) : norms::kNoCap;
}

// A norm is at least the maximum, and is least for a given sum when all costs are equal.
double bound_on_norm(const TradeOffs& ends, double norm) {
  const double count = std::max<double>(1, ends.model().count());
  const double spread = 2 * static_cast<double>(ends.total_bound()) * std::pow(count, 1 / norm - 1);
  return std::max<double>(ends.worst_bound(), spread);
}

}  // namespace

TradeOffs::TradeOffs(Context& context, const Graph& graph, const ClusterOptions& options)
    : context_(context), graph_(graph), options_(options), model_(graph, options.costs) {
  const std::uint64_t per_vertex =
      kNormBytesPerVertex + kNormBytesPerVertexAndThread * context.threads();
  require_rounding_memory(
      context, graph,
      per_vertex * graph.vertex_count() +
          (model_.weighted() ? kBytesPerListedPair * model_.pairs().edge_count() : 0));
  context.set_time_limit(options.time_limit);
}

// High effort begins where the default ends, so it is never worse.
template <typename Search>
void TradeOffs::for_each_effort(const char* stage, Search search) {
  context_.progress() = {.stage = stage, .max_disagreement = {}, .lower_bound = {}};
  std::uint64_t seed = mix(options_.seed.value_or(kDefaultSeed));
  try {
    const Effort effort = options_.effort.value_or(Effort::kDefault);
    for (const EffortStage& each : kEffortStages) {
      if (!stopped_ && std::min(effort, Effort::kDefault) <= each.effort && each.effort <= effort)
        search(each.norm_budget, ++seed);
    }
  } catch (const Interrupted&) {
    stopped_ = true;
  }
}

norms::Solution TradeOffs::solution_of(std::vector<Label> labels) {
  const Context::Steady steady(context_);
  return norms::solution_of(context_, model_, std::move(labels));
}

void TradeOffs::take_start(norms::Solution& best, const norms::Goal& goal) {
  if (options_.start) norms::cross(best, solution_of(compact_labels(*options_.start)), goal);
}

const norms::Solution& TradeOffs::least_total() {
  if (least_total_) return *least_total_;
  const norms::Solution alone = solution_of(singletons(graph_.vertex_count()));
  norms::Solution& best = least_total_.emplace(alone);
  take_start(best, {});
  bool bounded = model_.weighted();
  for_each_effort("lowering the total", [&](const norms::Budget& budget, std::uint64_t seed) {
    const auto good_enough = static_cast<Cost>(2 * total_bound_);
    norms::improve(
        context_, model_,
        {.goal = {}, .budget = budget, .seed = seed, .fresh = &alone, .good_enough = good_enough},
        best);
    // After the first search, since a result matters more than its bound if time is short.
    if (!std::exchange(bounded, true)) total_bound_ = pack_stars(context_, graph_);
    context_.throw_if_cancelled();
  });
  return best;
}

const norms::Solution& TradeOffs::least_worst() {
  if (least_worst_) return *least_worst_;
  if (!model_.weighted()) {
    Clustering found = cluster_best(context_, graph_, options_);
    worst_bound_ = found.lower_bound.value_or(0);
    stopped_ = stopped_ || found.stopped_early;
    return least_worst_.emplace(solution_of(std::move(found.labels)));
  }
  norms::Solution& best = least_worst_.emplace(least_total());
  take_start(best, {.cap = 0});
  for_each_effort("search", [&](norms::Budget budget, std::uint64_t seed) {
    budget.work /= kWorstShare;
    norms::Solution shaped = best;
    norms::improve(context_, model_,
                   {.goal = {.power = kNearlyMaxPower}, .budget = budget, .seed = seed}, shaped);
    norms::cross(best, shaped, {.cap = std::min(best.worst(), shaped.worst())});
    norms::lower_worst(context_, model_, budget, seed, best);
    const norms::Goal capped{.cap = best.worst()};
    norms::cross(best, least_total(), capped);
    norms::improve(context_, model_, {.goal = capped, .budget = budget, .seed = seed}, best);
  });
  return best;
}

norms::Solution TradeOffs::best_for(const norms::Goal& goal, const norms::Solution& start) {
  norms::Solution best = least_worst();
  const norms::Solution& other_end = least_total();
  if (goal.power == 1 && other_end.worst() <= goal.cap) {
    norms::cross(best, other_end, goal);
    return best;
  }
  for (const norms::Solution* each : {&other_end, &start}) norms::cross(best, *each, goal);
  take_start(best, goal);
  if (other_end.worst() > goal.cap && !stopped_)
    norms::cross(best, solution_of(norms::gather_to_cap(model_, other_end, goal.cap)), goal);
  for_each_effort("search", [&](norms::Budget budget, std::uint64_t seed) {
    budget.work /= kGoalShare;
    norms::improve(context_, model_,
                   {.goal = goal, .budget = budget, .seed = seed, .fresh = &other_end}, best);
  });
  return best;
}

Clustering cluster_by_norm(Context& context, const Graph& graph, const ClusterOptions& options) {
  TradeOffs ends(context, graph, options);
  const double norm = options.norm.value_or(kMaxNorm);
  const Cost cap = fixed_cap(ends.model(), options.cap);
  const norms::Solution found =
      norm == kMaxNorm            ? ends.least_worst()
      : norm == 1 && !options.cap ? ends.least_total()
                                  : ends.best_for({.power = norm, .cap = cap}, ends.least_worst());
  const Context::Steady steady(context);
  Clustering clustering = make_clustering(context, graph, compact_labels(context, found.labels));
  clustering.stopped_early = ends.stopped();
  clustering.objective = summarise_costs(ends.model(), found.costs, norm);
  if (!ends.model().weighted()) {
    // Rounding errors must not lift the bound above a value that meets it.
    clustering.objective.lower_bound =
        std::min(bound_on_norm(ends, norm), clustering.objective.value);
  }
  if (found.worst() > cap)
    clustering.cap = ends.worst_bound() > cap ? CapOutcome::kImpossible : CapOutcome::kNotFound;
  return clustering;
}

}  // namespace mmcc
