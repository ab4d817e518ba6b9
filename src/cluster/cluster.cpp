// Checks the options of cluster(), and runs the chosen method.
#include "mmcc/cluster.hpp"

#include "backend/metric_store.hpp"

namespace mmcc {

Clustering cluster(const Graph& graph, const ClusterOptions& options, const RunOptions& run) {
  Context context(run);
  const Radii radii{options.r1.value_or(practical_radii().r1),
                    options.r2.value_or(practical_radii().r2)};
  const Classes classes = make_classes(context, graph);
  Clustering clustering =
      make_metric_store(context, {graph, classes, fraction(radii.reach())}, radii.r1)->round(radii);
  clustering.r1 = radii.r1;
  clustering.r2 = radii.r2;
  return clustering;
}

}  // namespace mmcc
