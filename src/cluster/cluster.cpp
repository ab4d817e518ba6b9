// Runs the chosen method.
#include "mmcc/cluster.hpp"

#include <fmt/core.h>

#include "backend/metric_store.hpp"
#include "cluster/best.hpp"
#include "cluster/options.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

Clustering cluster_by_metric(Context& context, const Graph& graph, const ClusterOptions& options) {
  const Radii radii{options.r1.value_or(practical_radii().r1),
                    options.r2.value_or(practical_radii().r2)};
  const Classes classes = make_classes(context, graph);
  Clustering clustering =
      make_metric_store(context, {graph, classes, fraction(radii.reach())}, radii.r1)->round(radii);
  clustering.r1 = radii.r1;
  clustering.r2 = radii.r2;
  return clustering;
}

}  // namespace

Clustering cluster(const Graph& graph, const ClusterOptions& options, const RunOptions& run) {
  const Method method = checked_method(options, run);
  if (options.start && options.start->size() != graph.vertex_count()) {
    throw UsageError(fmt::format("the start has {} labels for a graph of {} vertices",
                                 options.start->size(), graph.vertex_count()));
  }
  Context context(run);
  Clustering clustering =
      (method == Method::kBest ? cluster_best : cluster_by_metric)(context, graph, options);
  clustering.method = method;
  return clustering;
}

}  // namespace mmcc
