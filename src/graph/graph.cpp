#include "mmcc/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/rows.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Two neighbourhood sizes must add up within 32 bits.
constexpr Vertex kMaxVertices = std::numeric_limits<std::int32_t>::max();

// Sorts each row, and drops repeats.
Rows<Vertex> simplify(Context& context, Rows<Vertex> rows) {
  const std::size_t grain = row_grain(rows.count(), rows.items.size());
  Array<Vertex> kept(rows.count());
  std::atomic<bool> shrank = false;
  context.run_ranges(rows.count(), grain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t u = begin; u < end; ++u) {
      const std::span<Vertex> row = rows[u];
      if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
      kept[u] = static_cast<Vertex>(std::unique(row.begin(), row.end()) - row.begin());
      if (kept[u] != row.size()) shrank.store(true, std::memory_order_relaxed);
    }
  });
  if (!shrank) return rows;
  auto simple = sized_rows<Vertex>(context, rows.count(), [&](std::size_t u) { return kept[u]; });
  context.run_ranges(rows.count(), grain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t u = begin; u < end; ++u) {
      std::copy_n(rows[u].begin(), kept[u], simple[u].begin());
    }
  });
  return simple;
}

}  // namespace

Graph::Graph(Vertex vertex_count, std::span<const Edge> edges, int threads)
    : vertex_count_(vertex_count) {
  if (vertex_count > kMaxVertices) {
    throw UsageError(
        fmt::format("a graph has at most {} vertices; got {}", kMaxVertices, vertex_count));
  }
  Context context({.threads = threads});
  const auto both_directions = [&](std::size_t begin, std::size_t end, auto emit) {
    for (std::size_t i = begin; i < end; ++i) {
      const auto [u, v] = edges[i];
      if (std::max(u, v) >= vertex_count) {
        throw UsageError(
            fmt::format("edge ({}, {}) is outside a graph of {} vertices", u, v, vertex_count));
      }
      if (u == v) continue;
      emit(u, v);
      emit(v, u);
    }
  };
  const auto rows = std::make_shared<const Rows<Vertex>>(
      simplify(context, group_by_row<Vertex>(context, vertex_count, edges.size(), 2 * edges.size(),
                                             both_directions)));
  offsets_ = rows->offsets.data();
  targets_ = rows->items.data();
  storage_ = rows;
}

}  // namespace mmcc
