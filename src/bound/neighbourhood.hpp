// Refutes a target by peeling one vertex's neighbourhood, in time linear in the edges that touch
// it. The argument is in docs/bounds.md.
#pragma once

#include <cstdint>
#include <vector>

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
  bool kept(Vertex v) const { return place_[v] != kElsewhere && dropped_[place_[v]] == 0; }
  bool adjacent(Vertex v) const { return place_[v] != kElsewhere; }

  // The least sum of the root's and v's disagreements in one cluster, if that cluster can hold at
  // most shared of the vertices in both closed neighbourhoods.
  std::uint64_t pair_cost(Vertex v, std::uint32_t shared) const {
    return std::uint64_t{graph_.degree(root_)} + graph_.degree(v) + 2 - 2 * std::uint64_t{shared};
  }

  const Graph& graph() const { return graph_; }
  Vertex root() const { return root_; }

 private:
  static constexpr std::uint32_t kElsewhere = ~std::uint32_t{0};

  Graph graph_;
  Vertex root_ = 0;
  std::vector<std::uint32_t> place_;  // Among the root's neighbours. The rest is by place.
  std::vector<std::uint32_t> common_;
  std::vector<std::uint32_t> shared_;
  std::vector<std::uint8_t> dropped_;
  std::vector<Vertex> queue_;
};

}  // namespace mmcc
