// Twins have equal open neighbourhoods, or equal closed ones. A neighbourhood's signature is the
// sum of its vertices' hashes, and a table for each kind keeps the earliest vertex of each
// signature. That vertex is no later than the earliest twin, so it is the earliest twin if it is a
// twin at all. Their rows are then compared: short ones by a thread, and long ones by a block.
#include "twins.cuh"

#include "entries.cuh"

namespace mmcc::gpu {
namespace {

// Two rounds of multiplying and folding, so that sums over regular patterns do not agree.
__device__ std::uint64_t vertex_hash(std::uint32_t w, std::uint32_t salt) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  std::uint64_t x = ((std::uint64_t{salt} << 32) + w + 1) * kGoldenRatio;
  x = (x ^ (x >> 32)) * kGoldenRatio;
  return x ^ (x >> 32);
}

struct SumHashes {
  const std::uint32_t* neighbours;
  std::uint32_t salt;
  std::uint64_t* sums;

  __device__ void operator()(std::uint32_t u, std::uint64_t entry) const {
    add_by_row(sums, u, u == kNone ? 0 : vertex_hash(neighbours[entry], salt));
  }
};

// Two tables of 2n slots, each slot a vertex or kNone. Only a vertex of the same signature replaces
// another, so a slot's signature never changes.
struct SignatureTables {
  std::uint32_t vertex_count;
  std::uint32_t salt;
  std::uint64_t mask;
  const std::uint64_t* sums;
  std::uint32_t* slots;
  std::uint32_t* places;  // For each vertex and kind, its slot.

  __device__ std::uint64_t signature(std::uint32_t u, bool closed) const {
    return (sums[u] + (closed ? vertex_hash(u, salt) : 0)) & mask;
  }
  __device__ std::uint32_t* table(bool closed) const {
    return slots + (closed ? 2 * std::uint64_t{vertex_count} : 0);
  }
  __device__ std::uint32_t earliest(std::uint32_t u, bool closed) const {
    return table(closed)[places[2 * u + (closed ? 1 : 0)]];
  }
};

struct FileSignatures {
  SignatureTables tables;

  __device__ void operator()(std::uint64_t i) const {
    const auto u = static_cast<std::uint32_t>(i / 2);
    const bool closed = i % 2 != 0;
    const std::uint64_t signature = tables.signature(u, closed);
    const std::uint32_t size = 2 * tables.vertex_count;
    std::uint32_t* table = tables.table(closed);
    std::uint32_t place = __umulhi(static_cast<std::uint32_t>(signature), size);
    while (true) {
      const std::uint32_t held = atomicCAS(table + place, kNone, u);
      if (held == kNone) break;
      if (tables.signature(held, closed) == signature) {
        if (u < held) atomicMin(table + place, u);
        break;
      }
      place = place + 1 == size ? 0 : place + 1;
    }
    tables.places[i] = place;
  }
};

// A thread compares rows up to this long by itself.
constexpr std::uint32_t kLoneComparison = 32;

struct TwinGuesses {
  AdjacencyView graph;
  std::uint32_t* earliest;
  std::uint8_t* adjacent;
  std::uint32_t* long_rows;  // The vertices that are left to a block.
  std::uint32_t* long_count;
  std::uint32_t* collided;

  // Compares every step-th entry of two rows of one length. The rows of adjacent twins differ only
  // in that each holds the other twin, which moves the entries between the two by one place.
  __device__ void check(std::uint32_t u, std::uint32_t first, std::uint32_t step) const {
    const std::uint32_t twin = earliest[u];
    const bool joined = adjacent[u] != 0;
    const std::uint32_t degree = graph.degree(u);
    const std::uint32_t* own = graph.row(u);
    const std::uint32_t* other = graph.row(twin);
    bool differs = false;
    for (std::uint32_t i = first; i < degree; i += step) {
      const std::uint32_t w = own[i];
      if (joined && w == twin) continue;
      const std::uint32_t shift = joined && twin < w && w < u ? 1 : 0;
      if (i < shift || other[i - shift] != w) differs = true;
    }
    if (differs) atomicExch(collided, 1U);
  }
};

struct PickTwins {
  SignatureTables tables;
  TwinGuesses guesses;

  __device__ void operator()(std::uint64_t index, bool in_range) const {
    const auto u = static_cast<std::uint32_t>(index);
    const bool is_long = in_range && pick(u);
    push_by_warp(guesses.long_rows, guesses.long_count, is_long, u);
  }

  // Returns whether the check is left to a block.
  __device__ bool pick(std::uint32_t u) const {
    const std::uint32_t by_open = tables.earliest(u, false);
    const std::uint32_t by_closed = tables.earliest(u, true);
    const std::uint32_t twin = by_closed < by_open ? by_closed : by_open;
    guesses.earliest[u] = twin;
    guesses.adjacent[u] = by_closed < by_open ? 1 : 0;
    if (twin == u) return false;
    const std::uint32_t degree = guesses.graph.degree(u);
    if (degree != guesses.graph.degree(twin)) {
      atomicExch(guesses.collided, 1U);
      return false;
    }
    if (degree > kLoneComparison) return true;
    guesses.check(u, 0, 1);
    return false;
  }
};

struct CheckLongTwins {
  TwinGuesses guesses;

  __device__ void operator()() const {
    for (std::uint32_t i = blockIdx.x; i < *guesses.long_count; i += gridDim.x) {
      guesses.check(guesses.long_rows[i], threadIdx.x, kBlockThreads);
    }
  }
};

}  // namespace

Twins guess_twins(const Adjacency& adjacency, std::uint32_t salt, std::uint64_t hash_mask,
                  std::uint32_t* collided) {
  const Stream& stream = adjacency.stream;
  const AdjacencyView graph = adjacency.view();
  const std::uint64_t n = graph.vertex_count;
  const auto sums = stream.zeros<std::uint64_t>(n);
  for_each_entry(stream, graph.offsets, graph.vertex_count, adjacency.neighbours.size(),
                 SumHashes{graph.neighbours, salt, sums.data()});

  const auto slots = stream.allocate<std::uint32_t>(4 * n);
  stream.fill_bytes(slots.data(), slots.size(), 0xff);
  const auto places = stream.allocate<std::uint32_t>(2 * n);
  const SignatureTables tables{graph.vertex_count, salt,         hash_mask,
                               sums.data(),        slots.data(), places.data()};
  for_each_index(stream, 2 * n, FileSignatures{tables});

  Twins twins{stream.allocate<std::uint32_t>(n), stream.allocate<std::uint8_t>(n)};
  const auto long_rows =
      stream.allocate<std::uint32_t>(std::min(n, adjacency.neighbours.size() / kLoneComparison));
  const auto long_count = stream.zeros<std::uint32_t>(1);
  const TwinGuesses guesses{
      graph,   twins.earliest.data(), twins.adjacent.data(), long_rows.data(), long_count.data(),
      collided};
  for_each_in_blocks(stream, n, PickTwins{tables, guesses});
  launch(stream, long_rows.size() * kBlockThreads, CheckLongTwins{guesses});
  return twins;
}

}  // namespace mmcc::gpu
