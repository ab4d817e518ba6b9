// Rounds the same balls at every point of a grid of radii, and scores each result. The balls must
// reach the grid's largest radius. Each is sorted by the smallest radius of the grid that holds
// each class, so a rounding reads only the part within its own radii. Most of the grid is far below
// the largest radius.
#include "rounding/sweep.hpp"

#include <algorithm>
#include <cassert>

#include "evaluate/disagreements.hpp"
#include "rounding/greedy.hpp"

namespace mmcc {
namespace {

std::vector<Radius> distinct_radii(std::span<const Radii> grid) {
  std::vector<Radius> all;
  for (const Radii radii : grid) all.insert(all.end(), {radii.r1, radii.r2});
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

class LayeredBalls {
 public:
  LayeredBalls(Context& context, const Classes& classes, Rows<NearClass> balls,
               std::span<const Radii> grid)
      : links_(std::move(balls)), radii_(distinct_radii(grid)) {
    for (const Radius radius : radii_) scaled_radii_.push_back(scaled(fraction(radius)));
    for (std::size_t bucket = 0; bucket <= (kScale >> kBucketShift); ++bucket) {
      first_layers_.push_back(std::ranges::lower_bound(scaled_radii_, bucket << kBucketShift) -
                              scaled_radii_.begin());
    }
    ends_.resize(classes.count() * radii_.size());
    context.run_ranges(classes.count(), row_grain(classes.count(), links_.items.size()),
                       [&](std::size_t begin, std::size_t end, int) {
                         std::vector<Placed> placed;
                         for (auto x = static_cast<ClassId>(begin); x < end; ++x)
                           sort_ball(classes, x, placed);
                       });
  }

  std::size_t layer_of(Radius radius) const {
    assert(std::ranges::binary_search(radii_, radius));
    return std::ranges::lower_bound(radii_, radius) - radii_.begin();
  }

  // Each difference has been replaced by the scaled distance.
  std::span<const NearClass> ball(ClassId x, std::size_t layer) const {
    return {links_.items.data() + links_.offsets[x], ends_[layer * links_.count() + x]};
  }

 private:
  // About 550 buckets: a small table, in which a usual grid has at most one radius to a bucket.
  static constexpr int kBucketShift = 22;

  struct Placed {
    NearClass link;
    std::uint32_t layer;
  };

  void sort_ball(const Classes& classes, ClassId x, std::vector<Placed>& placed) {
    std::vector<std::uint32_t> cursors(radii_.size() + 1, 0);
    placed.clear();
    for (const auto [y, difference] : links_[x]) {
      const Fraction distance = classes.distance(x, y, difference);
      const auto value = static_cast<std::uint32_t>(scaled(distance));
      std::size_t layer = first_layers_[value >> kBucketShift];
      while (layer < radii_.size() && !within(distance, fraction(radii_[layer]))) ++layer;
      placed.push_back({{y, value}, static_cast<std::uint32_t>(layer)});
      ++cursors[layer];
    }
    std::uint32_t total = 0;
    for (std::size_t layer = 0; layer < cursors.size(); ++layer) {
      total += std::exchange(cursors[layer], total);
      if (layer < radii_.size()) ends_[layer * links_.count() + x] = total;
    }
    for (const auto [link, layer] : placed) links_[x][cursors[layer]++] = link;
  }

  Rows<NearClass> links_;
  std::vector<Radius> radii_;
  std::vector<std::uint64_t> scaled_radii_;
  // For a bucket of scaled distances, the first layer that may hold one.
  std::vector<std::size_t> first_layers_;
  Array<std::uint32_t> ends_;
};

struct BallsAtPoint {
  const LayeredBalls& balls;
  std::size_t scored_layer;
  std::size_t member_layer;
  std::int64_t full;

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) const {
    for (const auto [y, distance] : balls.ball(x, scored_layer)) visit(y, full - distance);
  }
  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) const {
    for (const NearClass link : balls.ball(x, member_layer)) visit(link.id);
  }
};

// One thread's roundings. Points that share r1 share the initial scores and their order.
class PointRounder {
 public:
  // The clusters need no numbers, so their centres serve as labels.
  Evaluation round(const Graph& graph, const Classes& classes, const LayeredBalls& layers,
                   Radii radii) {
    Context context({.threads = 1});
    RoundingState state(classes, radii);
    const BallsAtPoint balls{layers, layers.layer_of(radii.r1), layers.layer_of(radii.r2),
                             state.full};
    if (r1_ != radii.r1) rank(state, balls);
    r1_ = radii.r1;
    for (const RankedClass& entry : ranked_) {
      state.scores[entry.id] = entry.score;
      state.remaining[entry.id] = classes.weight(entry.id);
    }
    Greedy(context, state, balls).run_sorted(ranked_);
    return count_disagreements(context, graph, state.centres);
  }

 private:
  void rank(const RoundingState& state, const BallsAtPoint& balls) {
    const Classes& classes = state.classes;
    ranked_.clear();
    for (ClassId x = 0; x < classes.count(); ++x) {
      std::int64_t score = own_score(classes, x, state.full);
      balls.for_each_scored(
          x, [&](ClassId y, std::int64_t gained) { score += gained * classes.weight(y); });
      ranked_.push_back({score, classes.leader(x), x});
    }
    std::ranges::sort(ranked_, [](const RankedClass& a, const RankedClass& b) {
      return outranks(a.key(), b.key());
    });
  }

  std::optional<Radius> r1_;
  std::vector<RankedClass> ranked_;
};

}  // namespace

std::uint64_t sweep_memory(const Classes& classes, std::span<const Radii> grid, int threads) {
  // The rounding's state, the ranking, the heap and the evaluation.
  constexpr std::uint64_t kBytesPerVertexAndRounder = 72;
  return sizeof(std::uint32_t) * classes.count() * distinct_radii(grid).size() +
         kBytesPerVertexAndRounder * threads * classes.members.items.size();
}

std::vector<SweepPoint> sweep_balls(Context& context, const Graph& graph, const Classes& classes,
                                    Rows<NearClass> balls, std::span<const Radii> grid) {
  context.progress().stage = "sweep";
  const LayeredBalls layers(context, classes, std::move(balls), grid);
  std::vector<SweepPoint> points(grid.size());
  std::vector<PointRounder> rounders(context.threads());
  // The largest radii cost the most, so they go first.
  context.run_ranges(grid.size(), 1, [&](std::size_t task, std::size_t, int worker) {
    const std::size_t i = grid.size() - 1 - task;
    points[i] = sweep_point(grid[i], rounders[worker].round(graph, classes, layers, grid[i]));
  });
  return points;
}

}  // namespace mmcc
