// The planted, R-MAT and dense generators. Floating point appears only in comparisons and single
// products, which IEEE 754 defines exactly. Each item has its own random stream.
#include "graph/generate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string_view>

#include "core/context.hpp"
#include "core/random.hpp"
#include "graph/from_edges.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr Vertex kMaxGeneratedVertices = Vertex{1} << 30;
constexpr int kMaxRmatScale = 30;
constexpr int kMaxDrawsPerVertex = 1 << 20;
constexpr std::size_t kDrawsPerTask = 1 << 16;

enum class Purpose : std::uint8_t { kShuffle, kPairs, kDraws };

Random stream_for(std::uint64_t seed, Purpose purpose, std::uint64_t item = 0) {
  return Random(seed, (item << 2) | static_cast<std::uint64_t>(purpose));
}

template <typename T>
void require_between(std::string_view name, T value, T least, T most) {
  if (value >= least && value <= most) return;  // False for NaN.
  throw UsageError(fmt::format("{} must be from {} to {}; got {}", name, least, most, value));
}

std::vector<Vertex> shuffled_ids(Vertex count, std::uint64_t seed) {
  std::vector<Vertex> ids(count);
  std::iota(ids.begin(), ids.end(), Vertex{0});
  stream_for(seed, Purpose::kShuffle).shuffle(ids);
  return ids;
}

// Appends count edges, each the result of draw(random).
template <typename Draw>
void append_draws(Array<Edge>& edges, std::size_t count, std::uint64_t seed, Draw draw) {
  const std::size_t first = edges.size();
  edges.resize(first + count);
  Context().run_ranges(count, kDrawsPerTask, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) {
      Random random = stream_for(seed, Purpose::kDraws, i);
      edges[first + i] = draw(random);
    }
  });
}

// Drops duplicates and self-loops, and sorts what is left.
void set_edges(Generated& generated, Array<Edge> drawn) {
  Context context;
  const Graph graph = graph_from_edges(context, generated.vertex_count, std::move(drawn));
  generated.edges.reserve(graph.edge_count());
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) generated.edges.push_back({u, v});
    }
  }
}

// Descends the adjacency matrix, one quadrant for each bit of the two ends.
Edge draw_rmat_cell(Random& random, int scale) {
  constexpr std::uint32_t kPercentA = 57;
  constexpr std::uint32_t kPercentAb = kPercentA + 19;
  constexpr std::uint32_t kPercentAbc = kPercentAb + 19;
  Edge cell{0, 0};
  for (int level = 0; level < scale; ++level) {
    const std::uint32_t percent = random.below(100);
    const Vertex quadrant = Vertex{percent >= kPercentA} + Vertex{percent >= kPercentAb} +
                            Vertex{percent >= kPercentAbc};
    cell = {2 * cell.u + quadrant / 2, 2 * cell.v + quadrant % 2};
  }
  return cell;
}

}  // namespace

Generated generate_planted(const PlantedOptions& options) {
  const Vertex count = options.vertices;
  require_between<Vertex>("vertices", count, 1, kMaxGeneratedVertices);
  require_between<Vertex>("clique size", options.clique_size, 1, kMaxGeneratedVertices);
  require_between<double>("keep", options.keep, 0, 1);
  require_between<double>("noise", options.noise, 0, kMaxDrawsPerVertex);

  const Vertex size = std::min(options.clique_size, count);
  const auto noise_edges = static_cast<std::size_t>(options.noise * count);
  Generated generated{count, {}, std::vector<Label>(count)};
  Array<Edge> drawn;
  drawn.reserve(std::size_t{count} * (size - 1) / 2 + noise_edges);

  const std::vector<Vertex> ids = shuffled_ids(count, options.seed);
  for (Vertex u = 0; u < count; ++u) {
    const Label clique = u / size;
    generated.truth[ids[u]] = clique;
    Random random = stream_for(options.seed, Purpose::kPairs, u);
    for (Vertex v = clique * size; v < u; ++v) {
      if (random.unit() < options.keep) drawn.push_back({ids[u], ids[v]});
    }
  }
  append_draws(drawn, noise_edges, options.seed, [count](Random& random) {
    const Vertex u = random.below(count);
    return Edge{u, random.below(count)};
  });
  set_edges(generated, std::move(drawn));
  return generated;
}

Generated generate_rmat(const RmatOptions& options) {
  require_between("scale", options.scale, 1, kMaxRmatScale);
  require_between("edge factor", options.edge_factor, 1, kMaxDrawsPerVertex);

  Generated generated{Vertex{1} << options.scale, {}, {}};
  const std::size_t draws = static_cast<std::size_t>(options.edge_factor) << options.scale;
  Array<Edge> drawn;
  drawn.reserve(draws);  // If memory is short, fail before the slow shuffle.
  const std::vector<Vertex> ids = shuffled_ids(generated.vertex_count, options.seed);
  append_draws(drawn, draws, options.seed, [&](Random& random) {
    const Edge cell = draw_rmat_cell(random, options.scale);
    return Edge{ids[cell.u], ids[cell.v]};
  });
  set_edges(generated, std::move(drawn));
  return generated;
}

Generated generate_dense(const DenseOptions& options) {
  const Vertex count = options.vertices;
  require_between<Vertex>("vertices", count, 1, kMaxGeneratedVertices);
  require_between<Vertex>("cliques", options.cliques, 1, count);
  require_between<double>("flip", options.flip, 0, 1);

  std::uint64_t pairs_left = std::uint64_t{count} * (count - 1) / 2;
  std::uint64_t flips_left = options.flips.value_or(0);
  require_between<std::uint64_t>("flips", flips_left, 0, pairs_left);

  Generated generated{count, {}, {}};
  // Room for the expected edges and a margin, so that an impossible size fails at once.
  const double pairs = 0.5 * count * (count - 1);
  const double inside = 1.0 / options.cliques;
  const double density = inside * (1 - options.flip) + (1 - inside) * options.flip;
  generated.edges.reserve(static_cast<std::size_t>(1.01 * pairs * density));

  generated.truth = shuffled_ids(count, options.seed);
  for (Label& label : generated.truth) label %= options.cliques;
  for (Vertex u = 0; u < count; ++u) {
    Random random = stream_for(options.seed, Purpose::kPairs, u);
    for (Vertex v = u + 1; v < count; ++v) {
      const bool together = generated.truth[u] == generated.truth[v];
      // Taking each pair with the chance that is left gives exactly the number asked for.
      const double chance =
          options.flips ? static_cast<double>(flips_left) / static_cast<double>(pairs_left--)
                        : options.flip;
      const bool flipped = random.unit() < chance;
      if (flipped && options.flips) --flips_left;
      if (together != flipped) generated.edges.push_back({u, v});
    }
  }
  return generated;
}

Graph ring_lattice(Vertex n, Vertex reach) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex step = 1; step <= reach; ++step) edges.push_back({u, (u + step) % n});
  }
  return {n, edges};
}

}  // namespace mmcc
