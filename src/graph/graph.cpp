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
  // Returns the arcs by row and then by target, in arcs itself or in the scratch space.
  std::span<const Arc> sort(std::span<Arc> arcs, unsigned row_bits, unsigned target_bits) {
    scratch_.resize(arcs.size());
    std::span<Arc> other = scratch_;
    const unsigned passes = std::max(1U, (target_bits + kMaxDigitBits - 1) / kMaxDigitBits);
    const unsigned bits = (target_bits + passes - 1) / passes;
    for (unsigned shift = 0; shift < target_bits; shift += bits) {
      distribute(arcs, other, bits, [shift, mask = (1U << bits) - 1](const Arc& arc) {
        return arc.target >> shift & mask;
      });
      std::swap(arcs, other);
    }
    distribute(arcs, other, row_bits, [](const Arc& arc) { return arc.row; });
    return other;
  }

 private:
  // One stable pass of counting sort.
  template <typename Digit>
  void distribute(std::span<const Arc> from, std::span<Arc> to, unsigned bits, Digit digit) {
    starts_.assign(std::size_t{1} << bits, 0);
    const std::span<std::uint32_t> starts = starts_;
    for (const Arc& arc : from) ++starts[digit(arc)];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    for (const Arc& arc : from) to[starts[digit(arc)]++] = arc;
  }

  Array<Arc> scratch_;
  Array<std::uint32_t> starts_;
};

// Copies sorted arcs to the front of block without their repeats, and counts those of each row.
void drop_repeats(std::span<const Arc> sorted, std::span<Arc> block, std::span<Vertex> degrees) {
  std::ranges::fill(degrees, 0);
  std::size_t kept = 0;
  Arc previous{kMaxVertices, 0};
  for (const Arc arc : sorted) {
    const Vertex is_new = arc.target != previous.target || arc.row != previous.row ? 1 : 0;
    block[kept] = previous = arc;
    kept += is_new;
    degrees[arc.row] += is_new;
  }
}

Rows<Arc> arcs_by_block(Context& context, Vertex vertex_count, std::span<const Edge> edges,
                        unsigned row_bits) {
  const Vertex row_mask = (1U << row_bits) - 1;
  const auto both_directions = [=](std::size_t begin, std::size_t end, auto emit) {
    for (const auto [u, v] : edges.subspan(begin, end - begin)) {
      if (std::max(u, v) >= vertex_count) {
        throw UsageError(
            fmt::format("edge ({}, {}) is outside a graph of {} vertices", u, v, vertex_count));
      }
      if (u == v) continue;
      emit(u >> row_bits, Arc{v, static_cast<std::uint16_t>(u & row_mask)});
      emit(v >> row_bits, Arc{u, static_cast<std::uint16_t>(v & row_mask)});
    }
  };
  return group_by_row<Arc>(context, (vertex_count + row_mask) >> row_bits, edges.size(),
                           2 * edges.size(), both_directions);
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
    drop_repeats(sorter.sort(blocks[block], row_bits, bits_below(vertex_count)), blocks[block],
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
