// Weighted costs by their definition, on a matrix of all pairs. It shares no code with the library.
#pragma once

#include <optional>
#include <vector>

#include "mmcc/mmcc.hpp"

namespace mmcc::test {

class Priced {
 public:
  // Every pair costs 1.
  explicit Priced(const Graph& graph);

  // Weights in hundredths on the listed pairs. The seed also picks the threshold, the weight of the
  // other pairs, and whether weights are distances.
  Priced(const Graph& listed, std::uint64_t seed);

  const Graph& graph() const { return graph_; }
  const std::optional<Costs>& costs() const { return costs_; }

  std::vector<double> vertex_costs(const std::vector<Label>& labels) const;

  // The vertices' costs under every partition.
  std::vector<std::vector<double>> all_outcomes() const;

 private:
  Graph graph_;
  std::optional<Costs> costs_;
  std::vector<std::vector<double>> leanings_;  // How much dearer a pair is apart than together.
};

double norm_of(const std::vector<double>& costs, double norm);

}  // namespace mmcc::test
