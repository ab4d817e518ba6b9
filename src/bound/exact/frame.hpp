// One node of the inner tree, and the dense copy of the graph on which it is worked.
#pragma once

#include "bound/exact/pinning.hpp"

namespace mmcc::exact {

// A limit on one vertex's disagreements. If it is inside, it is in the one cluster of the set.
// Otherwise it is in none of them, so they hold at most the target of its neighbours.
struct Row {
  Vertex vertex;
  Domain clusters;
  bool inside;
};

// It is small, so that many can wait. Its vertices are the graph's.
struct Node {
  std::vector<Known> known;  // Any other vertex, the fringe, has the domain that the pins leave it.
  // The basis to start from; both are empty for none. Each vertex's choices are side by side.
  std::vector<Row> tight;
  std::vector<Choice> basics;
};

// Numbers a node's vertices from 0: first the columns, which may still move, and then the others
// that have a row. It holds the workspace's places while it lives.
class Frame {
 public:
  // Arrays are padded to a multiple of this, so that vector loops have no remainder.
  static constexpr std::uint32_t kLanes = 32;

  Frame(const Pinning& pinning, const Node& node, Workspace& workspace);
  ~Frame();
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;

  // If not, the node is too large, and nothing below applies.
  bool fits() const { return fits_; }

  std::uint32_t place(Vertex v) const { return workspace.places[v]; }
  // Closed adjacency, as 0 or 1: of any vertex to the columns, and of a column to every vertex.
  const std::int8_t* to_columns(std::uint32_t v) const {
    return &to_columns_[std::size_t{v} * column_span];
  }
  const std::int8_t* to_all(std::uint32_t column) const {
    return &to_all_[std::size_t{column} * span];
  }

  const Pinning& pinning;
  Workspace& workspace;
  std::uint32_t clusters;
  std::vector<Known> known;  // By place. Those from count on are settled outside, and light.
  std::uint32_t columns = 0;
  std::uint32_t count = 0;
  std::uint32_t column_span = 0;  // The same two, padded.
  std::uint32_t span = 0;

  // For each vertex, what its row starts from: |N[v]| − target inside, and −target outside.
  std::vector<float> inside_base;
  std::vector<float> outside_base;  // Far lower for a light vertex, whose row never matters.
  // Without the columns: each cluster's size, and how much it holds of each N[v].
  std::vector<std::int32_t> settled_sizes;
  std::vector<float> settled_near;

 private:
  void number(const Node& node);
  void link();

  bool fits_ = false;
  std::vector<std::int8_t> to_columns_;
  std::vector<std::int8_t> to_all_;
};

}  // namespace mmcc::exact
