// The definitions, written as plainly as possible on an adjacency matrix. Nothing here shares
// code with the library, so that the two can check each other.
#pragma once

#include <cstdint>
#include <vector>

#include "mmcc/mmcc.hpp"

namespace mmcc::test {

class Naive {
 public:
  explicit Naive(const Graph& graph);

  bool positive(Vertex u, Vertex v) const { return closed_[u][v] != 0; }
  NearPair pair(Vertex u, Vertex v) const;
  std::vector<NearPair> near_pairs(Radius radius) const;
  std::vector<std::int64_t> scores(Radius r1) const;
  std::vector<Label> round(Radius r1, Radius r2) const;
  std::vector<std::uint32_t> disagreements(const std::vector<Label>& labels) const;
  std::vector<double> fractional_costs() const;

  // By trying every partition, less those that already do worse than the best.
  std::uint32_t optimum() const;

 private:
  bool inside(Vertex u, Vertex v, Radius radius) const;
  std::int64_t score(Vertex u, Radius r1, const std::vector<Label>& labels) const;
  void search(std::vector<Label>& labels, const std::vector<std::uint32_t>& counts, Label used,
              std::uint32_t& best) const;

  Vertex n_;
  std::vector<std::vector<std::uint8_t>> closed_;
  std::vector<std::vector<std::uint32_t>> common_;
};

}  // namespace mmcc::test
