// Builds sorted adjacency rows from a list of edges. Sending each edge straight to its two rows
// misses the cache every time, so edges first go to a few hundred blocks of consecutive rows, and
// each block is then radix-sorted within the cache.
#include "mmcc/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "core/rows.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Two neighbourhood sizes must add up within 32 bits.
constexpr Vertex kMaxVertices = std::numeric_limits<std::int32_t>::max();

constexpr std::size_t kEdgesPerBlock = std::size_t{1} << 13;
constexpr std::size_t kMaxBlocks = 512;  // Unless that needs more than kMaxRowBits.
constexpr unsigned kMaxRowBits = 16;
constexpr unsigned kMaxDigitBits = 11;
constexpr std::size_t kPartsPerThread = 2;
constexpr std::size_t kArcsAhead = 16;

// One direction of an edge. Packed, since all arcs together are the peak of memory use.
struct [[gnu::packed]] Arc {
  Vertex target;
  std::uint16_t row;  // Within its block.
};

unsigned bits_below(std::size_t count) {
  return static_cast<unsigned>(std::bit_width(std::max<std::size_t>(count, 1) - 1));
}

// Sorts blocks, keeping its scratch space from one to the next.
class alignas(64) BlockSorter {
 public:
  // Leaves each row's distinct targets, in order, at the front of arcs, and their count in degrees.
  void sort(std::span<Arc> arcs, unsigned target_bits, std::span<Vertex> degrees) {
    keys_.resize(arcs.size());
    other_.resize(arcs.size());
    const unsigned passes = std::max(1U, (target_bits + kMaxDigitBits - 1) / kMaxDigitBits);
    const unsigned bits = (target_bits + passes - 1) / passes;
    const Key mask = (Key{1} << bits) - 1;

    // Each pass counts the digits of the next. The last digit is the row.
    next_counts_.assign(mask + 1, 0);
    for (const Arc& arc : arcs) ++next_counts_[arc.target & mask];
    for (unsigned pass = 0; pass < passes; ++pass) {
      const bool last = pass + 1 == passes;
      const Digit digit{pass * bits, mask};
      const Digit next = last ? kRow : Digit{(pass + 1) * bits, mask};
      start_pass(last ? degrees.size() : mask + 1);
      if (pass == 0) {
        distribute<Arc>(arcs, digit, next);
      } else {
        distribute<Key>(keys_, digit, next);
      }
    }
    start_pass(0);
    for (const Key key : keys_) other_[cursors_[kRow(key)]++] = key;
    drop_repeats(arcs, degrees);
  }

 private:
  using Key = std::uint64_t;  // The row above the target.

  struct Digit {
    unsigned shift;
    Key mask;
    Key operator()(Key key) const { return key >> shift & mask; }
  };
  static constexpr Digit kRow{32, 0xffff};

  static Key key_of(Key key) { return key; }
  static Key key_of(const Arc& arc) { return Key{arc.row} << kRow.shift | arc.target; }

  void start_pass(std::size_t next_digits) {
    cursors_.swap(next_counts_);
    std::exclusive_scan(cursors_.begin(), cursors_.end(), cursors_.begin(), std::uint32_t{0});
    next_counts_.assign(next_digits, 0);
  }

  // One stable pass of counting sort, which ends up in keys_.
  template <typename Item>
  void distribute(std::span<const Item> from, Digit digit, Digit next) {
    for (const Item& item : from) {
      const Key key = key_of(item);
      other_[cursors_[digit(key)]++] = key;
      ++next_counts_[next(key)];
    }
    keys_.swap(other_);
  }

  // The sorted keys are in other_, and each row ends at its cursor.
  void drop_repeats(std::span<Arc> arcs, std::span<Vertex> degrees) const {
    std::size_t kept = 0;
    std::size_t i = 0;
    Key previous = ~Key{0};
    for (std::size_t row = 0; row < degrees.size(); ++row) {
      const std::size_t before = kept;
      for (const std::size_t end = cursors_[row]; i < end; ++i) {
        arcs[kept].target = static_cast<Vertex>(other_[i]);
        kept += std::exchange(previous, other_[i]) != other_[i] ? 1 : 0;
      }
      degrees[row] = static_cast<Vertex>(kept - before);
    }
  }

  Array<Key> keys_;
  Array<Key> other_;
  Array<std::uint32_t> cursors_;
  Array<std::uint32_t> next_counts_;
};

// Each part of the edges counts its arcs for each block, and then fills its own stretch of each.
Rows<Arc> arcs_by_block(Context& context, Vertex vertex_count, std::span<const Edge> edges,
                        unsigned row_bits) {
  const Vertex row_mask = (1U << row_bits) - 1;
  const std::size_t block_count = (vertex_count + row_mask) >> row_bits;
  const std::size_t parts = std::min(edges.size() / kLightGrain + 1,
                                     kPartsPerThread * static_cast<std::size_t>(context.threads()));
  const auto for_each_arc = [&](std::size_t part, auto visit) {
    const std::size_t begin = edges.size() * part / parts;
    for (const auto [u, v] : edges.subspan(begin, edges.size() * (part + 1) / parts - begin)) {
      if (std::max(u, v) >= vertex_count) {
        throw UsageError(
            fmt::format("edge ({}, {}) is outside a graph of {} vertices", u, v, vertex_count));
      }
      if (u == v) continue;
      visit(u, v);
      visit(v, u);
    }
  };

  std::vector<Array<std::uint64_t>> cursors(parts);
  context.run_tasks(parts, [&](std::size_t part, int) {
    cursors[part].assign(block_count, 0);
    for_each_arc(part,
                 [=, count = cursors[part].data()](Vertex u, Vertex) { ++count[u >> row_bits]; });
  });
  Rows<Arc> blocks;
  for (std::size_t block = 0; block < block_count; ++block) {
    std::uint64_t end = blocks.offsets.back();
    for (auto& cursor : cursors) {
      const std::uint64_t count = std::exchange(cursor[block], end);
      end += count;
    }
    blocks.offsets.push_back(end);
  }
  blocks.items.resize(blocks.offsets.back() + kArcsAhead);
  context.run_tasks(parts, [&](std::size_t part, int) {
    for_each_arc(
        part, [=, cursor = cursors[part].data(), arcs = blocks.items.data()](Vertex u, Vertex v) {
          Arc* const arc = arcs + cursor[u >> row_bits]++;
          // The processor cannot follow this many streams by itself.
          __builtin_prefetch(arc + kArcsAhead, 1, 2);
          *arc = {v, static_cast<std::uint16_t>(u & row_mask)};
        });
  });
  return blocks;
}

Rows<Vertex> adjacency_rows(Context& context, Vertex vertex_count, std::span<const Edge> edges) {
  const std::size_t most_blocks = std::min(edges.size() / kEdgesPerBlock + 1, kMaxBlocks);
  const unsigned row_bits =
      std::min(bits_below((vertex_count + most_blocks - 1) / most_blocks), kMaxRowBits);
  Rows<Arc> blocks = arcs_by_block(context, vertex_count, edges, row_bits);
  const auto first_row = [&](std::size_t block) {
    return std::min<std::size_t>(block << row_bits, vertex_count);
  };

  Array<Vertex> degrees(vertex_count);
  std::vector<BlockSorter> sorters(static_cast<std::size_t>(context.threads()));
  context.run_tasks(blocks.count(), [&](std::size_t block, int worker) {
    BlockSorter& sorter = sorters[static_cast<std::size_t>(worker)];
    sorter.sort(blocks[block], bits_below(vertex_count),
                {degrees.data() + first_row(block), degrees.data() + first_row(block + 1)});
  });
  sorters.clear();

  auto rows = sized_rows<Vertex>(context, vertex_count, [&](std::size_t u) { return degrees[u]; });
  context.run_tasks(blocks.count(), [&](std::size_t block, int) {
    const std::uint64_t begin = rows.offsets[first_row(block)];
    std::ranges::transform(blocks[block].first(rows.offsets[first_row(block + 1)] - begin),
                           rows.items.data() + begin, [](const Arc& arc) { return arc.target; });
  });
  return rows;
}

}  // namespace

Graph::Graph(Vertex vertex_count, std::span<const Edge> edges, int threads)
    : vertex_count_(vertex_count) {
  if (vertex_count > kMaxVertices) {
    throw UsageError(
        fmt::format("a graph has at most {} vertices; got {}", kMaxVertices, vertex_count));
  }
  Context context({.threads = threads});
  const auto rows =
      std::make_shared<const Rows<Vertex>>(adjacency_rows(context, vertex_count, edges));
  offsets_ = rows->offsets.data();
  targets_ = rows->items.data();
  storage_ = rows;
}

}  // namespace mmcc
