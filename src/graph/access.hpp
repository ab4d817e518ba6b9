// Makes a Graph of rows that are already as it needs them.
#pragma once

#include <memory>
#include <utility>

#include "core/rows.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

struct GraphAccess {
  // storage owns the offsets and the targets.
  static Graph adopt(std::shared_ptr<const void> storage, std::span<const std::uint64_t> offsets,
                     const Vertex* targets) {
    Graph graph;
    graph.storage_ = std::move(storage);
    graph.offsets_ = offsets.data();
    graph.targets_ = targets;
    graph.vertex_count_ = static_cast<Vertex>(offsets.size() - 1);
    return graph;
  }

  static Graph adopt(Rows<Vertex> rows) {
    const auto shared = std::make_shared<const Rows<Vertex>>(std::move(rows));
    return adopt(shared, shared->offsets, shared->items.data());
  }
};

}  // namespace mmcc
