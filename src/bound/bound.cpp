// Chooses the vertices to refute on, and shares out the work between them.
#include "bound/bound.hpp"

#include <algorithm>
#include <numeric>

#include "bound/neighbourhood.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

void raise_lower_bound(Context& context, const Graph& graph, Effort effort, std::uint32_t upper,
                       std::uint32_t& lower) {
  context.progress().stage = "lower bound";
  context.progress().lower_bound = lower;
  if (lower >= upper || graph.edge_count() == 0) return;
  std::vector<Vertex> roots(graph.vertex_count());
  std::iota(roots.begin(), roots.end(), 0);
  std::ranges::stable_sort(roots, std::greater{}, [&](Vertex u) { return graph.degree(u); });
  const std::uint64_t budget = effort == Effort::kFast ? 3'000'000 : 30'000'000;
  Neighbourhood around(graph);
  std::uint64_t work = 0;
  for (const Vertex root : roots) {
    if (work > budget || lower >= std::min(upper, graph.degree(root))) break;
    context.throw_if_cancelled();
    work += Neighbourhood::cost(graph, root);
    around.centre_on(root);
    context.progress().lower_bound = lower = around.bound(lower, upper);
  }
}

Bound lower_bound(const Graph& graph, const BoundOptions& options, const RunOptions& run) {
  Context context(run);
  context.set_time_limit(options.time_limit);
  std::uint32_t max_degree = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    max_degree = std::max(max_degree, graph.degree(u));
  }
  Bound bound;
  try {
    raise_lower_bound(context, graph, options.effort, max_degree, bound.lower_bound);
  } catch (const Interrupted&) {
    bound.stopped_early = true;
  }
  return bound;
}

}  // namespace mmcc
