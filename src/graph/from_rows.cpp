// Copies the rows, and then checks that each entry above the diagonal has its mirror image.
#include "graph/from_rows.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <limits>
#include <memory>
#include <utility>

#include "core/rows.hpp"

namespace mmcc {

struct GraphAccess {
  static Graph adopt(Rows<Vertex> rows) {
    const auto shared = std::make_shared<const Rows<Vertex>>(std::move(rows));
    Graph graph;
    graph.storage_ = shared;
    graph.offsets_ = shared->offsets.data();
    graph.targets_ = shared->items.data();
    graph.vertex_count_ = shared->count();
    return graph;
  }
};

namespace {

constexpr std::size_t kMirrorsAhead = 32;

// Read in order, the entries (u, v) above the diagonal must list the front of each row v. Each
// part follows its own range of v.
bool is_symmetric(Context& context, const Rows<Vertex>& rows) {
  const std::size_t count = rows.count();
  const std::size_t parts =
      std::min(rows.items.size() / kLightGrain + 1, static_cast<std::size_t>(context.threads()));
  Array<std::uint64_t> cursors = rows.offsets;
  std::atomic<bool> symmetric = true;
  context.run_ranges(parts, 1, [&](std::size_t part, std::size_t, int) {
    const std::size_t low = count * part / parts;
    const std::size_t high = count * (part + 1) / parts;
    // Entries are gathered first, so that the cache misses of their mirror images overlap.
    Array<Edge> batch;
    for (Vertex u = 0; u < high && symmetric;) {
      std::size_t size = 0;
      for (; u < high && size < kLightGrain; ++u) {
        if (batch.size() < size + rows.size(u)) batch.resize(size + rows.size(u));
        const std::size_t first = std::max<std::size_t>(low, u + 1);
        for (const Vertex v : rows[u]) {
          batch[size] = {u, v};
          size += v - first < high - first ? 1 : 0;
        }
      }
      for (std::size_t i = 0; i < size; ++i) {
        if (i + 2 * kMirrorsAhead < size) {
          __builtin_prefetch(&cursors[batch[i + 2 * kMirrorsAhead].v]);
          __builtin_prefetch(rows.items.data() + cursors[batch[i + kMirrorsAhead].v]);
        }
        const std::uint64_t at = cursors[batch[i].v]++;
        if (at >= rows.items.size() || rows.items[at] != batch[i].u) {
          symmetric = false;
          return;
        }
      }
    }
    // Each cursor must have stopped at its own row's diagonal.
    for (std::size_t v = low; v < high; ++v) {
      const std::uint64_t end = rows.offsets[v + 1];
      if (cursors[v] > end || (cursors[v] < end && rows.items[cursors[v]] < v)) symmetric = false;
    }
  });
  return symmetric;
}

}  // namespace

std::optional<Graph> graph_from_rows(Context& context, std::span<const std::int64_t> offsets,
                                     std::span<const std::int32_t> targets) {
  if (offsets.empty() || offsets.front() != 0 || !std::ranges::is_sorted(offsets) ||
      std::cmp_greater(offsets.back(), targets.size()) ||
      std::cmp_greater(offsets.size() - 1, std::numeric_limits<std::int32_t>::max())) {
    return std::nullopt;
  }
  const std::size_t count = offsets.size() - 1;
  const auto row_of = [&](std::size_t u) {
    return std::span(targets.data() + offsets[u], targets.data() + offsets[u + 1]);
  };
  std::atomic<bool> ordered = true;
  Rows<Vertex> rows = sized_rows<Vertex>(context, count, [&](std::size_t u) {
    std::int32_t previous = -1;
    std::size_t size = 0;
    for (const std::int32_t v : row_of(u)) {
      if (std::exchange(previous, v) >= v) ordered = false;
      size += std::cmp_equal(v, u) ? 0 : 1;
    }
    if (std::cmp_greater_equal(previous, count)) ordered = false;
    return size;
  });
  if (!ordered) return std::nullopt;
  context.run_ranges(
      count, row_grain(count, targets.size()), [&](std::size_t begin, std::size_t end, int) {
        for (std::size_t u = begin; u < end; ++u) {
          std::ranges::remove_copy(row_of(u), rows[u].data(), static_cast<std::int32_t>(u));
        }
      });
  if (!is_symmetric(context, rows)) return std::nullopt;
  return GraphAccess::adopt(std::move(rows));
}

}  // namespace mmcc
