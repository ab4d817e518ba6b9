// The part of a graph that one process holds: all of it, or the rows of every few stripes of
// vertices. The functions that say so are collective, so every rank calls them at the same point.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "core/ranks.hpp"
#include "core/rows.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// The neighbours of each vertex that was asked for, in that order.
struct FetchedRows {
  Array<std::span<const Vertex>> rows;
  std::vector<std::vector<Vertex>> storage;  // What came from the ranks.
};

class GraphShare {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): a graph is the whole of itself.
  GraphShare(const Graph& whole) : rows_(whole), edge_count_(whole.edge_count()) {}

  // Collective. Each rank brings any part of the edges, which may repeat or be self-loops.
  GraphShare(Context& context, Ranks& ranks, Vertex vertex_count, Array<Edge> edges);

  // Null if this is the whole graph.
  Ranks* ranks() const { return ranks_; }
  // Every vertex, with no neighbours for those that are not held.
  const Graph& rows() const { return rows_; }

  Vertex vertex_count() const { return rows_.vertex_count(); }
  std::uint64_t edge_count() const { return edge_count_; }
  Vertex degree(Vertex u) const { return ranks_ == nullptr ? rows_.degree(u) : degrees_[u]; }
  bool holds(Vertex u) const { return ranks_ == nullptr || holder_of(u) == rank_; }

  // Collective, as are all the functions below.
  std::uint64_t sum(std::uint64_t mine) const {
    return ranks_ == nullptr ? mine : ranks_->sum(mine);
  }
  template <typename T>
  std::vector<T> gather(std::vector<T> mine) const {
    return ranks_ == nullptr ? std::move(mine) : ranks_->gather(mine);
  }

  // Sets values[u] to value_of(u) for every vertex, each worked out where its row is held.
  template <typename T, typename ValueOf>
  void fill(Context& context, std::span<T> values, ValueOf value_of) const {
    const std::size_t grain = row_grain(vertex_count(), 2 * rows_.edge_count());
    context.run_ranges(vertex_count(), grain, [&](std::size_t begin, std::size_t end, int) {
      for (auto u = static_cast<Vertex>(begin); u < end;) {
        const auto stop = static_cast<Vertex>(
            ranks_ == nullptr ? end : std::min<std::size_t>(end, (u | (kStripe - 1)) + 1));
        if (!holds(u)) u = stop;
        for (; u < stop; ++u) values[u] = value_of(u);
      }
    });
    complete(values);
  }

  // Each rank has the values of the vertices that it holds, and gets those of the others.
  template <typename T>
  void complete(std::span<T> values) const {
    if (ranks_ != nullptr) complete_bytes(std::as_writable_bytes(values), sizeof(T));
  }

  FetchedRows fetch(Context& context, std::span<const Vertex> wanted) const;
  Graph assemble(Context& context) const;

 private:
  // Long enough to be read in order, and short enough to spread a run of hubs over the ranks.
  static constexpr Vertex kStripe = 16;

  std::uint32_t holder_of(Vertex u) const { return u / kStripe % rank_count_; }
  void complete_bytes(std::span<std::byte> values, std::size_t size) const;
  Rows<Vertex> deal_arcs(Context& context, Vertex vertex_count, std::span<const Edge> edges) const;

  Graph rows_;
  std::uint64_t edge_count_ = 0;
  Ranks* ranks_ = nullptr;
  std::uint32_t rank_ = 0;
  std::uint32_t rank_count_ = 1;
  Array<Vertex> degrees_;
};

// Collective: the rows below count, with spare unwritten items after them. own_row(i) gives row i
// on at most one rank, and is empty on the others.
template <typename OwnRow>
Rows<std::uint32_t> merge_rows(Context& context, Ranks& ranks, std::size_t count, OwnRow own_row,
                               std::size_t spare = 0) {
  // Bounds the items that are in flight beside the result.
  constexpr std::uint64_t kPieceItems = std::uint64_t{1} << 18;
  auto sizes =
      tabulate<std::uint32_t>(context, count, [&](std::size_t i) { return own_row(i).size(); });
  const Array<std::uint32_t> own =
      select(context, count, [&](std::size_t i) { return sizes[i] != 0; });
  ranks.add_up(sizes);
  auto rows = sized_rows<std::uint32_t>(
      context, count, [&](std::size_t i) { return sizes[i]; }, spare);
  std::vector<std::uint32_t> mine;
  auto next = own.begin();
  for (std::uint64_t end = 0; end < rows.offsets.back();) {
    end += kPieceItems;
    mine.clear();
    for (; next != own.end() && rows.offsets[*next] < end; ++next) {
      const std::span<const std::uint32_t> row = own_row(*next);
      mine.push_back(*next);
      mine.insert(mine.end(), row.begin(), row.end());
    }
    const std::vector<std::uint32_t> all = ranks.gather(mine);
    for (auto item = all.begin(); item != all.end();) {
      const std::span<std::uint32_t> row = rows[*item++];
      std::copy_n(item, row.size(), row.begin());
      item += std::ssize(row);
    }
  }
  return rows;
}

}  // namespace mmcc
