// The graph of positive ("alike") edges. Every pair that is not an edge is negative.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace mmcc {

using Vertex = std::uint32_t;

struct Edge {
  Vertex u;
  Vertex v;
};

// Undirected, simple and immutable. Copies share their storage.
class Graph {
 public:
  Graph() = default;

  // Vertices are 0 to vertex_count - 1. Direction, duplicates and self-loops are dropped.
  // threads = 0 uses every core.
  Graph(Vertex vertex_count, std::span<const Edge> edges, int threads = 0);

  // From compressed sparse rows (CSR), which are copied: the neighbours of u are
  // targets[offsets[u]] up to, but not including, targets[offsets[u + 1]]. Direction, duplicates
  // and self-loops are dropped, and rows that are already increasing and symmetric need no sort.
  // Throws UsageError unless the offsets rise from 0 to targets.size() and each target is a vertex.
  static Graph from_csr(std::span<const std::uint64_t> offsets, std::span<const Vertex> targets,
                        int threads = 0);
  static Graph from_csr(std::span<const std::int32_t> offsets,
                        std::span<const std::int32_t> targets, int threads = 0);
  static Graph from_csr(std::span<const std::int64_t> offsets,
                        std::span<const std::int64_t> targets, int threads = 0);

  Vertex vertex_count() const { return vertex_count_; }
  std::uint64_t edge_count() const { return vertex_count_ == 0 ? 0 : offsets_[vertex_count_] / 2; }
  Vertex degree(Vertex u) const { return static_cast<Vertex>(offsets_[u + 1] - offsets_[u]); }

  // In increasing order, without u.
  std::span<const Vertex> neighbours(Vertex u) const { return {targets_ + offsets_[u], degree(u)}; }

 private:
  friend struct GraphAccess;

  std::shared_ptr<const void> storage_;
  const std::uint64_t* offsets_ = nullptr;
  const Vertex* targets_ = nullptr;
  Vertex vertex_count_ = 0;
};

}  // namespace mmcc
