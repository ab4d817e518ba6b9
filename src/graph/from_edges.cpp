// Builds sorted adjacency rows from a list of edges. Sending each edge straight to its two rows
// misses the cache every time, so the work goes by blocks of consecutive rows:
//
//   1. Each edge goes to the block of its lower end.
//   2. Each block is sorted within the cache, unless it is in order, and loses its repeats. That
//      gives the upper part of every row.
//   3. Each edge goes to the block of its higher end, in the memory of the finished rows.
//   4. There the edges are already in order within each row, and only need spreading out.
#include "graph/from_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "core/memory_plan.hpp"
#include "graph/access.hpp"
#include "graph/vertex_limit.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kEdgesPerBlock = std::size_t{1} << 13;
constexpr std::size_t kUsualBlocks = 512;
// Up to 2^10 blocks are accepted if an entry then fits in one word.
constexpr unsigned kMostBlockBits = 10;
constexpr unsigned kMaxRowBits = 16;
constexpr unsigned kMaxDigitBits = 12;
constexpr unsigned kWordBits = 32;
constexpr std::size_t kPartsPerThread = 4;
// The processor cannot follow hundreds of streams by itself.
constexpr std::size_t kEntriesAhead = 32;

unsigned bits_below(std::size_t count) {
  return static_cast<unsigned>(std::bit_width(std::max<std::size_t>(count, 1) - 1));
}

struct BlockShape {
  BlockShape(Vertex vertex_count, std::size_t edge_count)
      : vertices(vertex_count), target_bits(bits_below(vertex_count)) {
    const std::size_t wanted = std::min(edge_count / kEdgesPerBlock + 1, kUsualBlocks);
    row_bits = std::min(bits_below((vertices + wanted - 1) / wanted), kMaxRowBits);
    if (2 * target_bits <= kWordBits + kMostBlockBits) {
      row_bits = std::min(row_bits, kWordBits - target_bits);
    }
    count = (vertices + (std::size_t{1} << row_bits) - 1) >> row_bits;
  }

  Vertex first_row(std::size_t block) const {
    return static_cast<Vertex>(std::min(block << row_bits, vertices));
  }

  std::size_t vertices;
  unsigned target_bits;
  unsigned row_bits;
  std::size_t count;
};

struct AdjacencyStorage {
  Array<std::uint64_t> offsets;
  Array<Edge> targets;  // Two in each.
};

// An entry is a row within its block, above a target. A wide one has its top in an array apart.
template <typename Entry>
class RowBuilder {
 public:
  RowBuilder(Context& context, const BlockShape& shape, std::size_t edge_count)
      : context_(context),
        shape_(shape),
        parts_(std::min(edge_count / kLightGrain + 1,
                        kPartsPerThread * static_cast<std::size_t>(context.threads()))),
        cursors_(parts_),
        scratch_(static_cast<std::size_t>(context.threads())) {}

  // room may be the memory of the edges.
  Graph build(std::span<const Edge> edges, Array<Edge> room) {
    deal_by_lower_end(edges);
    sort_blocks();
    const std::uint64_t edge_count = std::reduce(kept_.begin(), kept_.end());
    const auto storage = std::make_shared<AdjacencyStorage>(AdjacencyStorage{{}, std::move(room)});
    storage->targets.resize(edge_count);
    release_tail(storage->targets.data(), sizeof(Edge) * storage->targets.capacity(),
                 sizeof(Edge) * edge_count);
    auto* const targets = reinterpret_cast<Vertex*>(storage->targets.data());
    storage->offsets.resize(shape_.vertices + 1);
    storage->offsets.back() = 2 * edge_count;
    deal_by_higher_end(targets);
    context_.run_ranges(shape_.count, 1, [&](std::size_t block, std::size_t, int worker) {
      spread_out(block, targets, storage->offsets.data(), scratch_[worker]);
    });
    return GraphAccess::adopt(storage, storage->offsets, targets);
  }

 private:
  static constexpr bool kWide = sizeof(Entry) > sizeof(Vertex);

  struct alignas(64) Scratch {
    Array<Entry> entries;
    Array<Entry> other;
    Array<std::uint64_t> counts;
  };

  // Small enough to copy into a loop, where the compiler can keep it in registers.
  struct Packing {
    unsigned row_bits;
    unsigned target_bits;

    Entry pack(Vertex row, Vertex target) const {
      return Entry{row & ((1U << row_bits) - 1)} << target_bits | target;
    }
    Vertex row(Entry entry) const { return static_cast<Vertex>(entry >> target_bits); }
    Vertex target(Entry entry) const { return entry & ((1U << target_bits) - 1); }
  };
  Packing packing() const { return {shape_.row_bits, shape_.target_bits}; }

  static void store(Entry entry, Vertex* low, std::uint16_t* high, std::uint64_t place) {
    __builtin_prefetch(low + place + kEntriesAhead, 1, 2);
    low[place] = static_cast<Vertex>(entry);
    if constexpr (kWide) {
      __builtin_prefetch(high + place + kEntriesAhead, 1, 2);
      high[place] = static_cast<std::uint16_t>(entry >> kWordBits);
    }
  }

  void load(const Vertex* low, std::uint64_t high_begin, std::size_t count,
            Array<Entry>& entries) const {
    entries.clear();
    // Blocks differ in size, and fresh pages for each larger one would be slow.
    if (count > entries.capacity()) entries.reserve(count + count / 2);
    entries.resize(count);
    Entry* const out = entries.data();
    if constexpr (kWide) {
      const std::uint16_t* const high = high_.data() + high_begin;
      for (std::size_t i = 0; i < count; ++i) out[i] = Entry{high[i]} << kWordBits | low[i];
    } else {
      std::copy_n(low, count, out);
    }
  }

  // Turns each part's count for each block into its first place, and returns the blocks' bounds.
  std::vector<std::uint64_t> place_parts() {
    std::vector<std::uint64_t> bounds(shape_.count + 1, 0);
    for (std::size_t block = 0; block < shape_.count; ++block) {
      std::uint64_t end = bounds[block];
      for (auto& cursor : cursors_) end += std::exchange(cursor[block], end);
      bounds[block + 1] = end;
    }
    return bounds;
  }

  void deal_by_lower_end(std::span<const Edge> edges) {
    const auto edges_of = [&](std::size_t part) {
      const std::size_t begin = edges.size() * part / parts_;
      return edges.subspan(begin, edges.size() * (part + 1) / parts_ - begin);
    };
    context_.run_ranges(parts_, 1, [&](std::size_t part, std::size_t, int) {
      cursors_[part].assign(shape_.count, 0);
      std::uint64_t* const counts = cursors_[part].data();
      const BlockShape shape = shape_;
      for (const auto [u, v] : edges_of(part)) {
        if (std::max(u, v) >= shape.vertices) fail_outside({u, v});
        counts[std::min(u, v) >> shape.row_bits] += u != v ? 1 : 0;
      }
    });
    upper_bounds_ = place_parts();
    require_room(edges.size());
    low_.resize(upper_bounds_.back() + kEntriesAhead);
    high_.resize(kWide ? low_.size() : 0);
    context_.run_ranges(parts_, 1, [&](std::size_t part, std::size_t, int) {
      std::uint64_t* const cursors = cursors_[part].data();
      const Packing packer = packing();
      Vertex* const low = low_.data();
      std::uint16_t* const high = high_.data();
      for (const auto [u, v] : edges_of(part)) {
        if (u == v) continue;
        const Vertex lower = std::min(u, v);
        store(packer.pack(lower, u ^ v ^ lower), low, high, cursors[lower >> packer.row_bits]++);
      }
    });
  }

  [[noreturn]] void fail_outside(Edge edge) const {
    throw UsageError(fmt::format("edge ({}, {}) is outside a graph of {} vertices", edge.u, edge.v,
                                 shape_.vertices));
  }

  // A hub makes its block, and so the scratch space, as large as its row.
  void require_room(std::uint64_t edge_count) const {
    std::uint64_t largest = 0;
    for (std::size_t block = 0; block < shape_.count; ++block) {
      largest = std::max(largest, upper_bounds_[block + 1] - upper_bounds_[block]);
    }
    const std::uint64_t per_edge = sizeof(Edge) + sizeof(Vertex) + (kWide ? 2 : 0);
    require_memory(context_, "reading",
                   per_edge * edge_count + 3 * sizeof(Vertex) * shape_.vertices +
                       2 * sizeof(Entry) * std::min(largest * scratch_.size(), edge_count));
  }

  // From here on a part is a run of blocks, and all have about as many entries.
  template <typename Visit>
  void for_each_block(std::size_t part, Visit visit) const {
    const auto first_of = [&](std::size_t which) {
      const std::uint64_t place = (upper_bounds_.back() + 1) * which / parts_;
      return static_cast<std::size_t>(
          std::lower_bound(upper_bounds_.begin(), upper_bounds_.end() - 1, place) -
          upper_bounds_.begin());
    };
    for (std::size_t block = first_of(part); block < first_of(part + 1); ++block) {
      context_.throw_if_cancelled();
      visit(block);
    }
  }

  void sort_blocks() {
    upper_sizes_.resize(shape_.vertices);
    kept_.resize(shape_.count);
    context_.run_tasks(parts_, [&](std::size_t part, int worker) {
      cursors_[part].assign(shape_.count, 0);
      Scratch& scratch = scratch_[worker];
      for_each_block(part, [&](std::size_t block) {
        const std::uint64_t begin = upper_bounds_[block];
        load(low_.data() + begin, begin, upper_bounds_[block + 1] - begin, scratch.entries);
        if (!std::ranges::is_sorted(scratch.entries)) sort_entries(scratch);
        drop_repeats(block, scratch.entries, cursors_[part].data());
      });
    });
  }

  // A radix sort, in which each pass counts the digits of the next.
  void sort_entries(Scratch& scratch) const {
    const unsigned all_bits = shape_.row_bits + shape_.target_bits;
    const unsigned passes = (all_bits + kMaxDigitBits - 1) / kMaxDigitBits;
    const unsigned bits = (all_bits + passes - 1) / passes;
    const std::size_t digits = std::size_t{1} << bits;
    const Entry mask = digits - 1;
    scratch.other.clear();
    scratch.other.resize(scratch.entries.size());
    scratch.counts.assign(2 * digits, 0);
    std::uint64_t* places = scratch.counts.data();
    std::uint64_t* next = places + digits;
    for (const Entry entry : scratch.entries) ++places[entry & mask];
    for (unsigned shift = 0; shift < all_bits; shift += bits) {
      std::exclusive_scan(places, places + digits, places, std::uint64_t{0});
      Entry* const out = scratch.other.data();
      if (shift + bits >= all_bits) {
        for (const Entry entry : scratch.entries) out[places[entry >> shift]++] = entry;
      } else {
        std::fill_n(next, digits, 0);
        for (const Entry entry : scratch.entries) {
          out[places[entry >> shift & mask]++] = entry;
          ++next[entry >> (shift + bits) & mask];
        }
      }
      scratch.entries.swap(scratch.other);
      std::swap(places, next);
    }
  }

  // Leaves the distinct targets at the front of the block, and counts them for their own blocks.
  void drop_repeats(std::size_t block, std::span<const Entry> entries, std::uint64_t* counts) {
    const std::span<Vertex> sizes(upper_sizes_.data() + shape_.first_row(block),
                                  upper_sizes_.data() + shape_.first_row(block + 1));
    std::ranges::fill(sizes, 0);
    Vertex* const out = low_.data() + upper_bounds_[block];
    const Packing packer = packing();
    std::size_t kept = 0;
    Entry previous = 0;  // No entry, since a target is above its row.
    for (const Entry entry : entries) {
      const Vertex is_new = std::exchange(previous, entry) != entry ? 1 : 0;
      out[kept] = packer.target(entry);
      kept += is_new;
      sizes[packer.row(entry)] += is_new;
      counts[packer.target(entry) >> packer.row_bits] += is_new;
    }
    kept_[block] = kept;
  }

  void deal_by_higher_end(Vertex* targets) {
    lower_bounds_ = place_parts();
    uppers_before_.resize(shape_.count);
    std::exclusive_scan(kept_.begin(), kept_.end(), uppers_before_.begin(), std::uint64_t{0});
    context_.run_tasks(parts_, [&](std::size_t part, int) {
      std::uint64_t* const cursors = cursors_[part].data();
      const std::uint64_t* const uppers_before = uppers_before_.data();
      std::uint16_t* const high = high_.data();
      const Packing packer = packing();
      for_each_block(part, [&](std::size_t block) {
        const Vertex* next = low_.data() + upper_bounds_[block];
        for (Vertex u = shape_.first_row(block), end = shape_.first_row(block + 1); u < end; ++u) {
          const std::span<const Vertex> row(next, upper_sizes_[u]);
          for (const Vertex v : row) {
            const Vertex other = v >> packer.row_bits;
            store(packer.pack(v, u), targets + uppers_before[other], high, cursors[other]++);
          }
          next += row.size();
        }
      });
    });
  }

  void spread_out(std::size_t block, Vertex* targets, std::uint64_t* offsets, Scratch& scratch) {
    const Vertex first = shape_.first_row(block);
    const Packing packer = packing();
    std::uint64_t place = lower_bounds_[block] + uppers_before_[block];
    load(targets + place, lower_bounds_[block], lower_bounds_[block + 1] - lower_bounds_[block],
         scratch.entries);
    scratch.counts.assign(shape_.first_row(block + 1) - first, 0);
    std::uint64_t* const cursors = scratch.counts.data();
    for (const Entry entry : scratch.entries) ++cursors[packer.row(entry)];
    const Vertex* upper = low_.data() + upper_bounds_[block];
    for (Vertex row = 0; row < scratch.counts.size(); ++row) {
      offsets[first + row] = place;
      place += std::exchange(cursors[row], place);
      const Vertex size = upper_sizes_[first + row];
      std::copy_n(upper, size, targets + place);
      upper += size;
      place += size;
    }
    const std::span<const Entry> entries = scratch.entries;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      // Only a graph with wide entries has blocks that outgrow the cache.
      if (kWide && i + 2 * kEntriesAhead < entries.size()) {
        __builtin_prefetch(cursors + packer.row(entries[i + 2 * kEntriesAhead]), 1);
        __builtin_prefetch(targets + cursors[packer.row(entries[i + kEntriesAhead])], 1);
      }
      targets[cursors[packer.row(entries[i])]++] = packer.target(entries[i]);
    }
  }

  Context& context_;
  BlockShape shape_;
  std::size_t parts_;
  std::vector<Array<std::uint64_t>> cursors_;  // For each part and block.
  std::vector<Scratch> scratch_;
  Array<Vertex> low_;
  Array<std::uint16_t> high_;
  Array<Vertex> upper_sizes_;  // For each vertex: its neighbours above it.
  // For each block.
  std::vector<std::uint64_t> upper_bounds_;  // In low_, with the repeats.
  std::vector<std::uint64_t> kept_;
  std::vector<std::uint64_t> uppers_before_;
  std::vector<std::uint64_t> lower_bounds_;
};

Graph build_rows(Context& context, Vertex vertex_count, std::span<const Edge> edges,
                 Array<Edge> room) {
  check_vertex_count(vertex_count);
  const BlockShape shape(vertex_count, edges.size());
  if (shape.row_bits + shape.target_bits <= kWordBits) {
    return RowBuilder<std::uint32_t>(context, shape, edges.size()).build(edges, std::move(room));
  }
  return RowBuilder<std::uint64_t>(context, shape, edges.size()).build(edges, std::move(room));
}

}  // namespace

Graph graph_from_edges(Context& context, Vertex vertex_count, Array<Edge> edges) {
  const std::span<const Edge> listed = edges;
  return build_rows(context, vertex_count, listed, std::move(edges));
}

Graph::Graph(Vertex vertex_count, std::span<const Edge> edges, int threads) {
  Context context({.threads = threads});
  *this = build_rows(context, vertex_count, edges, {});
}

}  // namespace mmcc
