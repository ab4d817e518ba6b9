// A star is a centre with k neighbours, no two of which are alike. If j of those share the centre's
// cluster, k − j edges are cut and j(j − 1)/2 unlike pairs are together, which is at least k − 1 in
// all. Stars that share no pair add up, so any packing of them gives a bound.
//
// The packing is greedy. A table of bits says which pairs are taken, as edges or by a star. Two
// pairs may share a bit, which can keep a star from growing but cannot let two stars share a pair.
// A batch of centres plans its stars in parallel from the same table. They are then entered in
// order, less any leaf whose pairs have been taken meanwhile.
#include "bound/packing/stars.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <vector>

#include "core/array.hpp"
#include "core/counting.hpp"
#include "core/random.hpp"
#include "core/rows.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// A star of k leaves takes k(k − 1)/2 pairs, so larger ones would fill the table for little gain.
constexpr std::size_t kMaxLeaves = 5;

constexpr std::uint64_t kBitsPerEdge = 16;
constexpr std::uint64_t kUsedBitsPerEdge = 4;
constexpr std::uint64_t kMinTableBits = std::uint64_t{1} << 23;

// A neighbour tries this many of its centre's stars, and more if the graph is small.
constexpr std::uint64_t kMinTries = 1;
constexpr std::uint64_t kTriesInAll = 1'000'000;

// Centres of one batch rarely want the same pair.
constexpr std::size_t kBatches = 128;
constexpr std::size_t kCentresPerTask = 64;

class PairBits {
 public:
  PairBits(const Graph& graph, std::uint64_t bits_per_edge)
      : count_(graph.vertex_count()),
        bits_(std::min(count_ * count_ + 1,
                       std::max(kMinTableBits, bits_per_edge * graph.edge_count()))),
        words_(bits_ / kWordBits + 1, 0) {}

  bool has(Vertex u, Vertex v) const {
    const std::uint64_t bit = place(u, v);
    return (words_[bit / kWordBits] >> (bit % kWordBits) & 1) != 0;
  }

  void prefetch(Vertex u, Vertex v) const { __builtin_prefetch(&words_[place(u, v) / kWordBits]); }

  void add(Vertex u, Vertex v) {
    const std::uint64_t bit = place(u, v);
    words_[bit / kWordBits] |= std::uint64_t{1} << (bit % kWordBits);
  }

 private:
  static constexpr std::uint64_t kWordBits = 64;

  std::uint64_t place(Vertex u, Vertex v) const {
    const std::uint64_t pair = std::min(u, v) * count_ + std::max(u, v);
    if (count_ * count_ < bits_) return pair;
    constexpr int kHalf = 32;
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    const std::uint64_t hash = pair * kGoldenRatio >> kHalf;
    return hash * (bits_ >> kHalf) + (hash * static_cast<std::uint32_t>(bits_) >> kHalf);
  }

  std::uint64_t count_;
  std::uint64_t bits_;
  Array<std::uint64_t> words_;
};

struct Star {
  std::array<Vertex, kMaxLeaves> leaves{};
  std::uint32_t size = 0;

  bool admits(Vertex v, const PairBits& taken) const {
    if (size == kMaxLeaves) return false;
    bool refused = false;
    for (const Vertex leaf : std::span(leaves).first(size)) refused |= taken.has(leaf, v);
    return !refused;
  }
};

struct Planned {
  Vertex centre;
  Star star;
};

class Packer {
 public:
  explicit Packer(const Graph& graph)
      : graph_(graph),
        taken_(graph, kBitsPerEdge),
        used_(graph, kUsedBitsPerEdge),
        turns_(graph.vertex_count()),
        tries_(kMinTries + kTriesInAll / (graph.edge_count() + 1)) {
    // Large stars prove the most for each edge, so hubs go first.
    std::vector<std::vector<Vertex>> by_degree(std::numeric_limits<Vertex>::digits + 1);
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      by_degree[std::countl_zero(graph.degree(u))].push_back(u);
      const auto row = graph.neighbours(u);
      for (auto v = std::ranges::upper_bound(row, u); v != row.end(); ++v) taken_.add(u, *v);
    }
    for (std::vector<Vertex>& centres : by_degree) {
      Random(0).shuffle(centres);
      centres_.insert(centres_.end(), centres.begin(), centres.end());
    }
    for (Vertex turn = 0; turn < centres_.size(); ++turn) turns_[centres_[turn]] = turn;
  }

  // An edge goes to its earlier end. The other may have it if it was left over before this batch.
  std::vector<Planned> plan(std::size_t batch_turn, std::size_t first_turn,
                            std::size_t last_turn) const {
    // Each loop over all the centres starts the loads that the next one would wait for.
    const std::span<const Vertex> centres(&centres_[first_turn], last_turn - first_turn);
    for (const Vertex centre : centres) __builtin_prefetch(graph_.neighbours(centre).data());
    Rows<Vertex> leaves;
    std::vector<Vertex> free;
    for (const Vertex centre : centres) {
      free.resize(graph_.degree(centre));
      std::size_t count = 0;
      for (const Vertex v : graph_.neighbours(centre)) {
        free[count] = v;
        const auto left_over = static_cast<std::size_t>(turns_[v] < batch_turn) &
                               static_cast<std::size_t>(!used_.has(centre, v));
        count += static_cast<std::size_t>(turns_[v] > turns_[centre]) | left_over;
      }
      // Each centre pairs up its neighbours in its own way.
      std::size_t step = 1 + scramble(centre) % std::max<std::size_t>(count, 1);
      while (std::gcd(step, count) != 1) --step;
      for (std::size_t i = 0, place = 0; i < count; ++i) {
        leaves.items.push_back(free[place]);
        place += step - (place + step >= count ? count : 0);
      }
      leaves.offsets.push_back(leaves.items.size());
    }
    for (std::size_t i = 2; i < leaves.items.size(); ++i) {
      taken_.prefetch(leaves.items[i], leaves.items[i - 1]);
      taken_.prefetch(leaves.items[i], leaves.items[i - 2]);
    }
    std::vector<Planned> plan;
    std::vector<Star> stars;
    for (std::size_t i = 0; i < centres.size(); ++i) {
      stars.clear();
      for (const Vertex v : leaves[i]) add_leaf(stars, v);
      for (const Star& star : stars) {
        if (star.size > 1) plan.push_back({centres[i], star});
      }
    }
    return plan;
  }

  // Returns what the new stars prove.
  std::uint64_t enter(const std::vector<Planned>& plan) {
    std::uint64_t proven = 0;
    for (const auto& [centre, planned] : plan) {
      Star star;
      for (const Vertex v : std::span(planned.leaves).first(planned.size)) {
        if (!star.admits(v, taken_)) continue;
        for (const Vertex leaf : std::span(star.leaves).first(star.size)) taken_.add(leaf, v);
        used_.add(centre, v);
        star.leaves[star.size++] = v;
      }
      proven += star.size - 1;
    }
    return proven;
  }

 private:
  void add_leaf(std::vector<Star>& stars, Vertex v) const {
    for (std::size_t back = 1; back <= std::min<std::uint64_t>(tries_, stars.size()); ++back) {
      Star& star = stars[stars.size() - back];
      if (!star.admits(v, taken_)) continue;
      star.leaves[star.size++] = v;
      return;
    }
    stars.push_back({{v}, 1});
  }

  const Graph& graph_;
  PairBits taken_;
  PairBits used_;                // The edges of the stars.
  std::vector<Vertex> centres_;  // In the order of their turns.
  std::vector<Vertex> turns_;
  std::uint64_t tries_;
};

}  // namespace

std::uint64_t pack_stars(Context& context, const Graph& graph) {
  if (graph.edge_count() == 0 || context.cancelled()) return 0;
  Packer packer(graph);
  const std::size_t count = graph.vertex_count();
  const std::size_t batch = count / kBatches + 1;
  std::uint64_t proven = 0;
  try {
    for (std::size_t first = 0; first < count; first += batch) {
      const std::size_t last = std::min(count, first + batch);
      std::vector<std::vector<Planned>> plans((last - first + kCentresPerTask - 1) /
                                              kCentresPerTask);
      context.run_tasks(plans.size(), [&](std::size_t i, int) {
        const std::size_t begin = first + i * kCentresPerTask;
        plans[i] = packer.plan(first, begin, std::min(last, begin + kCentresPerTask));
      });
      for (const auto& plan : plans) proven += packer.enter(plan);
    }
  } catch (const Interrupted&) {
    // The stars so far still prove something.
  }
  return proven;
}

}  // namespace mmcc
