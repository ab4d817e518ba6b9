// Everything passes between the ranks in pieces, so that no message is as large as a share.
#include "graph/share.hpp"

#include "core/memory_plan.hpp"
#include "graph/access.hpp"
#include "graph/vertex_limit.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kEdgesPerExchange = std::size_t{1} << 16;
constexpr std::size_t kStripesPerGather = std::size_t{1} << 10;  // For each rank.
// How early a row's offset is requested from memory, and twice how early its items are.
constexpr std::size_t kRowsAhead = 16;

// Sorts each row, drops its repeats, and closes the gaps.
void simplify(Context& context, Rows<Vertex>& rows, Array<Vertex>& sizes) {
  context.run_ranges(rows.count(), row_grain(rows.count(), rows.items.size()),
                     [&](std::size_t begin, std::size_t end, int) {
                       for (std::size_t u = begin; u < end; ++u) {
                         const std::span<Vertex> row = rows[u];
                         std::ranges::sort(row);
                         sizes[u] = std::unique(row.begin(), row.end()) - row.begin();
                       }
                     });
  std::uint64_t kept = 0;
  for (Vertex u = 0; u < rows.count(); ++u) {
    const Vertex* const row = rows.items.data() + std::exchange(rows.offsets[u], kept);
    if (row != rows.items.data() + kept) std::copy_n(row, sizes[u], rows.items.data() + kept);
    kept += sizes[u];
  }
  rows.offsets.back() = kept;
  rows.items.resize(kept);
  release_tail(rows.items.data(), sizeof(Vertex) * rows.items.capacity(), sizeof(Vertex) * kept);
}

}  // namespace

GraphShare::GraphShare(Context& context, Ranks& ranks, Vertex vertex_count, Array<Edge> edges)
    : ranks_(&ranks),
      rank_(static_cast<std::uint32_t>(ranks.rank())),
      rank_count_(static_cast<std::uint32_t>(ranks.count())) {
  check_vertex_count(vertex_count);
  Rows<Vertex> rows = deal_arcs(context, vertex_count, edges);
  edges = Array<Edge>();
  degrees_.resize(vertex_count);
  simplify(context, rows, degrees_);
  edge_count_ = sum(rows.items.size()) / 2;
  rows_ = GraphAccess::adopt(std::move(rows));
  complete(std::span(degrees_));
}

Rows<Vertex> GraphShare::deal_arcs(Context& context, Vertex vertex_count,
                                   std::span<const Edge> edges) const {
  Array<Vertex> counts(vertex_count, 0);
  for (const auto [u, v] : edges) {
    counts[u] += u != v ? 1 : 0;
    counts[v] += u != v ? 1 : 0;
  }
  ranks_->add_up(counts);
  auto rows = sized_rows<Vertex>(context, vertex_count, [&](std::size_t u) {
    return holds(static_cast<Vertex>(u)) ? counts[u] : 0;
  });
  counts = Array<Vertex>();
  require_memory(
      context, "reading",
      edges.size_bytes() + sizeof(Vertex) * (rows.items.size() + std::uint64_t{4} * vertex_count));
  // Each row is filled from its end, which leaves its offset at its start.
  std::shift_left(rows.offsets.begin(), rows.offsets.end(), 1);
  rows.offsets.back() = rows.items.size();
  std::vector<std::vector<Edge>> parcels(rank_count_);
  while (ranks_->any(!edges.empty())) {
    context.throw_if_cancelled();
    const std::span<const Edge> piece = edges.first(std::min(edges.size(), kEdgesPerExchange));
    edges = edges.subspan(piece.size());
    for (std::vector<Edge>& parcel : parcels) parcel.clear();
    for (const auto [u, v] : piece) {
      if (u == v) continue;
      parcels[holder_of(u)].push_back({u, v});
      parcels[holder_of(v)].push_back({v, u});
    }
    for (const std::vector<Edge>& arcs : ranks_->exchange(parcels)) {
      for (std::size_t i = 0; i < arcs.size(); ++i) {
        if (i + 2 * kRowsAhead < arcs.size()) {
          __builtin_prefetch(&rows.offsets[arcs[i + 2 * kRowsAhead].u], 1);
          __builtin_prefetch(&rows.items[rows.offsets[arcs[i + kRowsAhead].u] - 1], 1);
        }
        rows.items[--rows.offsets[arcs[i].u]] = arcs[i].v;
      }
    }
  }
  return rows;
}

void GraphShare::complete_bytes(std::span<std::byte> values, std::size_t size) const {
  const std::size_t stripe = kStripe * size;
  const std::size_t turn = stripe * rank_count_;
  std::vector<std::byte> mine;
  for (std::size_t begin = 0; begin < values.size(); begin += turn * kStripesPerGather) {
    const std::size_t end = std::min(values.size(), begin + turn * kStripesPerGather);
    const auto for_each_stripe = [&](std::size_t rank, auto visit) {
      for (std::size_t at = begin + rank * stripe; at < end; at += turn) {
        visit(values.subspan(at, std::min(stripe, end - at)));
      }
    };
    mine.clear();
    for_each_stripe(rank_,
                    [&](auto bytes) { mine.insert(mine.end(), bytes.begin(), bytes.end()); });
    const std::vector<std::byte> all = ranks_->gather(mine);
    const std::byte* next = all.data();
    for (std::size_t rank = 0; rank < rank_count_; ++rank) {
      for_each_stripe(rank, [&](auto bytes) {
        std::copy_n(next, bytes.size(), bytes.begin());
        next += bytes.size();
      });
    }
  }
}

FetchedRows GraphShare::fetch(Context& context, std::span<const Vertex> wanted) const {
  FetchedRows fetched{Array<std::span<const Vertex>>(wanted.size()), {}};
  if (ranks_ == nullptr) {
    context.run_ranges(wanted.size(), kLightGrain / 4,
                       [&](std::size_t begin, std::size_t end, int) {
                         for (std::size_t i = begin; i < end; ++i)
                           fetched.rows[i] = rows_.neighbours(wanted[i]);
                       });
    return fetched;
  }
  std::vector<std::vector<Vertex>> parcels(rank_count_);
  for (const Vertex u : wanted) parcels[holder_of(u)].push_back(u);
  const std::vector<std::vector<Vertex>> requests = ranks_->exchange(parcels);
  context.run_ranges(rank_count_, 1, [&](std::size_t rank, std::size_t, int) {
    const std::vector<Vertex>& asked = requests[rank];
    std::size_t total = 0;
    for (const Vertex u : asked) total += rows_.degree(u);
    std::vector<Vertex>& parcel = parcels[rank];
    parcel.clear();
    parcel.reserve(total);
    for (std::size_t i = 0; i < asked.size(); ++i) {
      if (i + kRowsAhead < asked.size()) {
        __builtin_prefetch(rows_.neighbours(asked[i + kRowsAhead]).data());
      }
      const std::span<const Vertex> row = rows_.neighbours(asked[i]);
      parcel.insert(parcel.end(), row.begin(), row.end());
    }
  });
  fetched.storage = ranks_->exchange(parcels);
  std::vector<std::size_t> used(rank_count_, 0);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const std::uint32_t rank = holder_of(wanted[i]);
    fetched.rows[i] = std::span(fetched.storage[rank]).subspan(used[rank], degrees_[wanted[i]]);
    used[rank] += fetched.rows[i].size();
  }
  return fetched;
}

Graph GraphShare::assemble(Context& context) const {
  if (ranks_ == nullptr) return rows_;
  require_memory(
      context, "the whole graph",
      sizeof(Edge) * (edge_count_ + rows_.edge_count() + std::uint64_t{3} * vertex_count()));
  return GraphAccess::adopt(merge_rows(context, *ranks_, vertex_count(), [&](std::size_t u) {
    return rows_.neighbours(static_cast<Vertex>(u));
  }));
}

}  // namespace mmcc
