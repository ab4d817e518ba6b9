// lower_bound(): a number of disagreements that every clustering gives to some vertex. Fast effort
// only peels round the vertices of high degree. More effort runs the default method, whose
// clusterings show the proof where to look and when to stop. The LP runs on request, and takes only
// small graphs. The larger bound is returned, and it is valid even if the run is cut short.
#include <cmath>

#include "bound/roots.hpp"
#include "core/memory_plan.hpp"
#include "graph/traverse.hpp"
#include "methods/best.hpp"
#include "methods/methods.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

Bound bound_by_peeling(Context& context, const Graph& graph, bool writes_certificate) {
  Bound bound;
  Proven proven(context, writes_certificate);
  try {
    exact::Workers workers(context);
    raise_by_roots(workers, graph, Effort::kFast, max_degree(graph), {}, proven);
  } catch (const Interrupted&) {
    bound.stopped_early = true;
  }
  bound.lower_bound = proven.bound();
  if (writes_certificate) bound.certificate = proven.take_certificate(graph);
  return bound;
}

Bound bound_by_search(Context& context, const Graph& graph, const BoundOptions& options) {
  Clustering best = cluster_best(context, graph,
                                 {.effort = options.effort,
                                  .time_limit = options.time_limit,
                                  .certificate = options.certificate});
  return {.lower_bound = best.lower_bound.value_or(0),
          .stopped_early = best.stopped_early,
          .certificate = std::move(best.certificate)};
}

}  // namespace

Bound lower_bound(const Graph& graph, const BoundOptions& options, const RunOptions& run) {
  if (options.gap && !options.lp) throw UsageError("a gap applies only to the LP bound");
  RunOptions on_cpu = run;
  on_cpu.backend = Backend::kCpu;
  Context context(on_cpu);
  context.set_time_limit(options.time_limit);
  require_search_memory(context, graph);
  const double gap = options.gap.value_or(kDefaultGap);
  if (options.lp) check_lp_input(graph, gap);
  // Before the LP, which may use up the time and prove little.
  Bound bound = options.effort == Effort::kFast
                    ? bound_by_peeling(context, graph, options.certificate)
                    : bound_by_search(context, graph, options);
  if (options.lp) {
    const LpSolution solution = solve_lp(context, graph, gap);
    bound.lower_bound =
        std::max(bound.lower_bound, static_cast<std::uint32_t>(std::ceil(solution.lower)));
    bound.stopped_early = bound.stopped_early || solution.stopped_early;
    bound.lp = LpRange{solution.lower, solution.upper};
  }
  return bound;
}

}  // namespace mmcc
