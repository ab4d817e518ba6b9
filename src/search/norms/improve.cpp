// Runs of annealing at temperatures drawn from the seed. Each is crossed with the best solution, so
// a run helps wherever it did better, even if it did worse in all. A small graph gets waves of runs
// in parallel, and a large one few runs, each on all the threads.
#include "search/norms/improve.hpp"

#include <numeric>

#include "core/random.hpp"
#include "graph/traverse.hpp"
#include "search/norms/crossover.hpp"
#include "search/norms/gather.hpp"
#include "search/norms/run.hpp"

namespace mmcc::norms {
namespace {

// From here on, the batches of a pass are large enough to share between threads.
constexpr std::size_t kLargeCount = 20'000;

constexpr std::uint64_t kRunsPerWave = 4;
constexpr std::uint64_t kMinRuns = 2;

// A tiny graph is settled long before its budget is spent.
constexpr std::uint64_t kPassesPerVertex = 4;
constexpr std::uint64_t kVerticesPerRun = 2;

// Weights give a large graph more local optima, and a wider range of temperatures to cool through.
constexpr std::uint64_t kWeightedPasses = 2;
constexpr std::uint64_t kWeightedRuns = 8;

// A shorter run cannot cool.
constexpr std::uint64_t kMinPasses = 8;

// The barriers between good clusterings grow with the degree, and so does the hottest start.
constexpr double kCoolStart = 0.3;
constexpr double kSingleStart = 0.25;
constexpr double kHeatPerNeighbour = 0.08;

// Every other run may pass the cap at first, to get round what it forbids.
constexpr double kLowPenalty = 0.5;
constexpr double kHighPenalty = 20;
constexpr double kFirmAtOnce = 1e30;

// lower_worst() first aims this share lower, and gives up when even the last share resists.
constexpr double kFirstStep = 1.0 / 4;
constexpr double kLastStep = 1.0 / 300;
constexpr std::uint32_t kMaxSteps = 32;
constexpr std::uint64_t kBudgetsPerStep = 8;

bool is_good_enough(const Task& task, const Solution& best) {
  Cost left = task.good_enough;
  return std::ranges::all_of(
      best.costs, [&](Cost cost) { return cost <= task.goal.cap && (left -= cost) >= 0; });
}

// Of one run, or 0 if the budget allows none.
std::uint64_t choose_passes(const CostModel& model, const Budget& budget, std::size_t vertices,
                            std::uint64_t pass) {
  const bool large = vertices >= kLargeCount;
  const std::uint64_t fewest = budget.passes_if_large * (model.weighted() ? kWeightedPasses : 1);
  if (large && fewest != 0) return fewest;
  const std::uint64_t affordable = budget.work / pass / (large ? 1 : kMinRuns);
  const std::uint64_t passes = std::min(
      {std::uint64_t{budget.passes}, affordable, kPassesPerVertex * vertices + kMinPasses});
  return passes < kMinPasses ? fewest : passes;
}

std::uint64_t choose_runs(const CostModel& model, const Budget& budget, std::size_t vertices,
                          std::uint64_t work_of_passes) {
  // Each run also copies and counts the whole graph.
  const std::uint64_t affordable =
      budget.work / (work_of_passes + model.pairs().edge_count() + model.count());
  if (vertices >= kLargeCount)
    return model.weighted() ? std::clamp<std::uint64_t>(affordable, 1, kWeightedRuns) : 1;
  return std::clamp(affordable, kMinRuns,
                    std::min<std::uint64_t>(budget.runs, vertices / kVerticesPerRun + kMinRuns));
}

void improve_among(Context& context, const CostModel& model, const Task& task,
                   std::span<const Vertex> vertices, Solution& best) {
  if (vertices.empty()) return;
  const Budget& budget = task.budget;
  const std::uint64_t pass = pass_work(model, vertices);
  const bool large = vertices.size() >= kLargeCount;
  const std::uint64_t passes = choose_passes(model, budget, vertices.size(), pass);
  if (passes == 0) return;
  const std::uint64_t runs = choose_runs(model, budget, vertices.size(), passes * pass);
  const std::uint64_t wave = large ? 1 : kRunsPerWave;
  const double hottest = 2 * kCoolStart + kHeatPerNeighbour *
                                              static_cast<double>(2 * model.pairs().edge_count()) /
                                              model.count();
  for (std::uint64_t first = 0; first < runs && !is_good_enough(task, best); first += wave) {
    std::vector<std::vector<Label>> found(std::min(wave, runs - first));
    context.run_tasks(found.size(), [&](std::size_t i, int) {
      Random random(task.seed, first + i);
      const bool fresh = task.fresh != nullptr && (first + i) % 2 == 1;
      const RunPlan plan{
          .first_temperature = large ? kSingleStart : random.log_uniform(kCoolStart, hottest),
          .first_penalty = i == 0 ? kFirmAtOnce : random.log_uniform(kLowPenalty, kHighPenalty),
          .passes = passes,
          .work = passes * pass,
          .seed = random.next(),
          .in_batches = large};
      found[i] = anneal_run(context, model, task.goal, fresh ? *task.fresh : best, vertices, plan);
    });
    {
      const Context::Steady steady(context);
      for (auto& labels : found)
        cross(best, solution_of(context, model, std::move(labels)), task.goal);
    }
    context.throw_if_cancelled();
  }
}

// The clusters of the vertices above the cap and of their neighbours.
std::vector<Vertex> vertices_round_excess(const CostModel& model, const Solution& best, Cost cap) {
  std::vector<bool> chosen(model.count() + std::size_t{1});
  for (Vertex u = 0; u < model.count(); ++u) {
    if (best.costs[u] > cap)
      for_each_closed(model.pairs(), u, [&](Vertex v) { chosen[best.labels[v]] = true; });
  }
  std::vector<Vertex> vertices;
  for (Vertex u = 0; u < model.count(); ++u) {
    if (chosen[best.labels[u]]) vertices.push_back(u);
  }
  return vertices;
}

}  // namespace

bool affords_a_run(const CostModel& model, const Budget& budget) {
  const std::uint64_t pass = pass_work(model.count(), 2 * model.pairs().edge_count());
  return pass > 0 && choose_passes(model, budget, model.count(), pass) > 0;
}

void improve(Context& context, const CostModel& model, const Task& task, Solution& best) {
  std::vector<Vertex> vertices(model.count());
  std::iota(vertices.begin(), vertices.end(), 0);
  improve_among(context, model, task, vertices, best);
}

void lower_worst(Context& context, const CostModel& model, const Budget& budget, std::uint64_t seed,
                 Solution& best) {
  Task task{.goal = {}, .budget = budget, .seed = 0};
  task.budget.work /= kBudgetsPerStep;
  task.budget.runs = std::max<std::uint32_t>(kRunsPerWave, budget.runs / kBudgetsPerStep);
  double step = kFirstStep;
  for (std::uint32_t i = 0; i < kMaxSteps && step >= kLastStep && best.worst() > 0; ++i) {
    const Cost worst = best.worst();
    task.goal.cap = worst - static_cast<Cost>(std::ceil(step * static_cast<double>(worst)));
    task.seed = mix(seed) + i;
    cross(best, solution_of(context, model, gather_to_cap(model, best, task.goal.cap)), task.goal);
    improve_among(context, model, task, vertices_round_excess(model, best, task.goal.cap), best);
    if (best.worst() > task.goal.cap) step /= 2;
  }
}

}  // namespace mmcc::norms
