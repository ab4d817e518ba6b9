// The clusterings between the least maximum and the least total.
#pragma once

#include "mmcc/cluster.hpp"
#include "search/norms/improve.hpp"

namespace mmcc {

// It refers to all that it is made from. Of the options, it leaves the norm and the cap to its
// caller. After a stop, each method returns the best that it has at once.
class TradeOffs {
 public:
  TradeOffs(Context& context, const Graph& graph, const ClusterOptions& options);

  const CostModel& model() const { return model_; }
  bool stopped() const { return stopped_; }

  // Each is found once.
  const norms::Solution& least_total();
  const norms::Solution& least_worst();

  // No worse than either of those, or than the start.
  norms::Solution best_for(const norms::Goal& goal, const norms::Solution& start);

  // What has been proven by the way. Both are 0 with weights.
  std::uint64_t total_bound() const { return total_bound_; }
  std::uint32_t worst_bound() const { return worst_bound_; }

 private:
  template <typename Search>
  void for_each_effort(const char* stage, Search search);
  norms::Solution solution_of(std::vector<Label> labels);
  void take_start(norms::Solution& best, const norms::Goal& goal);

  Context& context_;
  const Graph& graph_;
  const ClusterOptions& options_;
  CostModel model_;
  std::optional<norms::Solution> least_total_;
  std::optional<norms::Solution> least_worst_;
  std::uint64_t total_bound_ = 0;
  std::uint32_t worst_bound_ = 0;
  bool stopped_ = false;
};

// The method kBest with a finite norm, or with costs.
Clustering cluster_by_norm(Context& context, const Graph& graph, const ClusterOptions& options);

}  // namespace mmcc
