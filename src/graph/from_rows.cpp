// Builds a graph from compressed sparse rows. Most such rows are already increasing and symmetric,
// so they are copied, and then each entry above the diagonal is checked for its mirror image. That
// is cheaper than the sort which any other rows go through.
#include "graph/from_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <utility>

#include "core/rows.hpp"
#include "graph/access.hpp"
#include "graph/from_edges.hpp"
#include "graph/vertex_limit.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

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

template <typename Offset>
void check_offsets(std::span<const Offset> offsets, std::size_t target_count) {
  if (offsets.empty() || offsets.front() != 0)
    throw UsageError("the row offsets must start with 0");
  check_vertex_count(offsets.size() - 1);
  if (const auto fall = std::ranges::is_sorted_until(offsets); fall != offsets.end()) {
    throw UsageError(fmt::format("the row offsets must not decrease; row {} runs from {} to {}",
                                 fall - offsets.begin() - 1, *(fall - 1), *fall));
  }
  if (std::cmp_not_equal(offsets.back(), target_count)) {
    throw UsageError(fmt::format("the row offsets end at {}, but there are {} targets",
                                 offsets.back(), target_count));
  }
}

template <typename Offset, typename Target>
std::span<const Target> row_of(std::span<const Offset> offsets, std::span<const Target> targets,
                               std::size_t u) {
  return {targets.data() + offsets[u], targets.data() + offsets[u + 1]};
}

// Gives nothing unless the rows are strictly increasing, within the graph and symmetric.
template <typename Offset, typename Target>
std::optional<Graph> copy_sorted_rows(Context& context, std::span<const Offset> offsets,
                                      std::span<const Target> targets) {
  const std::size_t count = offsets.size() - 1;
  std::atomic<bool> ordered = true;
  Rows<Vertex> rows = sized_rows<Vertex>(context, count, [&](std::size_t u) {
    std::int64_t previous = -1;
    std::size_t size = 0;
    for (const std::int64_t v : row_of(offsets, targets, u)) {
      if (std::exchange(previous, v) >= v) ordered = false;
      size += std::cmp_equal(v, u) ? 0 : 1;
    }
    if (std::cmp_greater_equal(previous, count)) ordered = false;
    return size;
  });
  if (!ordered) return std::nullopt;
  context.run_ranges(count, row_grain(count, targets.size()),
                     [&](std::size_t begin, std::size_t end, int) {
                       for (std::size_t u = begin; u < end; ++u) {
                         std::ranges::remove_copy(row_of(offsets, targets, u), rows[u].data(),
                                                  static_cast<Target>(u));
                       }
                     });
  if (!is_symmetric(context, rows)) return std::nullopt;
  return GraphAccess::adopt(std::move(rows));
}

template <typename Offset, typename Target>
Graph graph_from_any_rows(std::span<const Offset> offsets, std::span<const Target> targets,
                          int threads) {
  check_offsets(offsets, targets.size());
  Context context({.threads = threads});
  if (std::optional<Graph> graph = copy_sorted_rows(context, offsets, targets)) return *graph;
  const auto count = static_cast<Vertex>(offsets.size() - 1);
  Array<Edge> edges;
  edges.reserve(targets.size());
  for (Vertex u = 0; u < count; ++u) {
    for (const Target v : row_of(offsets, targets, u)) {
      if (std::cmp_less(v, 0) || std::cmp_greater_equal(v, count)) {
        throw UsageError(
            fmt::format("row {} holds {}, which is outside a graph of {} vertices", u, v, count));
      }
      edges.push_back({u, static_cast<Vertex>(v)});
    }
  }
  return graph_from_edges(context, count, std::move(edges));
}

}  // namespace

std::optional<Graph> graph_from_rows(Context& context, std::span<const std::int64_t> offsets,
                                     std::span<const std::int32_t> targets) {
  check_offsets(offsets, targets.size());
  return copy_sorted_rows(context, offsets, targets);
}

Graph Graph::from_csr(std::span<const std::uint64_t> offsets, std::span<const Vertex> targets,
                      int threads) {
  return graph_from_any_rows(offsets, targets, threads);
}

Graph Graph::from_csr(std::span<const std::int32_t> offsets, std::span<const std::int32_t> targets,
                      int threads) {
  return graph_from_any_rows(offsets, targets, threads);
}

Graph Graph::from_csr(std::span<const std::int64_t> offsets, std::span<const std::int64_t> targets,
                      int threads) {
  return graph_from_any_rows(offsets, targets, threads);
}

}  // namespace mmcc
