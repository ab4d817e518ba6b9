// Refutes a target by peeling one vertex's neighbourhood, in time linear in the edges that touch
// it. The argument is in docs/bounds.md.
#pragma once

#include <cstdint>
#include <vector>

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// One thread's view of the graph round a root.
class Neighbourhood {
 public:
  explicit Neighbourhood(Graph graph);

  // The edges read by centre_on(root), and at most by one peel.
  static std::uint64_t cost(const Graph& graph, Vertex root);

  void centre_on(Vertex root);

  // Drops the neighbours that cannot share the root's cluster if no vertex has more than target
  // disagreements. False if more than target go, which refutes the target.
  bool peel(std::uint32_t target);

  // The least target from lower to upper that peeling does not refute, or else upper.
  std::uint32_t bound(Context& context, std::uint32_t lower, std::uint32_t upper);

  // After a peel that returned true: whether v is a neighbour that is left.
  bool kept(Vertex v) const { return adjacent(v) && dropped_[place_[v]] == 0; }
  bool adjacent(Vertex v) const { return (marks_[v / kWordBits] >> (v % kWordBits) & 1) != 0; }

  // The least sum of the root's and v's disagreements in one cluster, if that cluster can hold at
  // most shared of the vertices in both closed neighbourhoods.
  std::uint64_t pair_cost(Vertex v, std::uint32_t shared) const {
    return std::uint64_t{graph_.degree(root_)} + graph_.degree(v) + 2 - 2 * std::uint64_t{shared};
  }

  const Graph& graph() const { return graph_; }
  Vertex root() const { return root_; }

 private:
  static constexpr std::uint32_t kWordBits = 64;

  Graph graph_;
  Vertex root_ = 0;
  // A bit for each of the root's neighbours. On a large graph these stay in cache; places would
  // not.
  std::vector<std::uint64_t> marks_;
  Array<std::uint32_t> place_;  // Of each marked vertex, among those. The rest is by place.
  std::vector<std::uint32_t> common_;
  std::vector<std::uint32_t> shared_;
  std::vector<std::uint8_t> dropped_;
  std::vector<Vertex> queue_;
};

}  // namespace mmcc
