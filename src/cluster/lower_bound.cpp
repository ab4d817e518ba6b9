// lower_bound(): the combinatorial bound, and on request the LP's.
#include <cmath>

#include "bound/bound.hpp"
#include "cluster/methods.hpp"
#include "core/memory_plan.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

Bound lower_bound(const Graph& graph, const BoundOptions& options, const RunOptions& run) {
  if (options.gap && !options.lp) throw UsageError("a gap applies only to the LP bound");
  Context context(run);
  context.set_time_limit(options.time_limit);
  require_memory(context, "this graph", search_memory(graph, context.threads()));
  Bound bound;
  const double gap = options.gap.value_or(kDefaultGap);
  if (options.lp) check_lp_input(graph, gap);
  // Before the LP, which may use up the time and prove little.
  try {
    raise_lower_bound(context, graph, options.effort, max_degree(graph), bound.lower_bound);
  } catch (const Interrupted&) {
    bound.stopped_early = true;
  }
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
