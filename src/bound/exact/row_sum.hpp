// Turns the simplex's weights into a deduction: a sum of rows with integer weights.
#pragma once

#include <string>

#include "bound/exact/simplex.hpp"

namespace mmcc::exact {

// The rows are the simplex's tight ones, and the weights are its own, times scale and rounded.
class RowSum {
 public:
  RowSum(const Frame& frame, const Simplex& simplex, std::int32_t scale);

  // Whether even the cheapest choice of every vertex overdraws the sum.
  bool contradicts() const { return slack_ < 0; }

  // The choices of a column that do not overdraw the sum. Not empty, unless it contradicts.
  Domain affordable(std::uint32_t column) const;

  // The vertices of the fringe that lower the sum by joining a cluster, those that lower it most
  // first. The simplex does not know of them.
  std::vector<Known> wanted() const;

  // As a line of a certificate.
  std::string line() const;

 private:
  struct WeightedRow {
    Row row;
    std::int32_t weight;
  };

  void add(const WeightedRow& term);
  void allow_for_fringe(std::uint32_t cluster);

  const Frame& frame_;
  const Simplex& simplex_;
  std::vector<WeightedRow> terms_;
  std::vector<std::int32_t> costs_;  // By cluster, and then by column.
  std::vector<std::int32_t> least_;  // For each column.
  std::vector<std::pair<std::int32_t, Vertex>> gains_;
  std::int64_t slack_ = 0;
};

}  // namespace mmcc::exact
