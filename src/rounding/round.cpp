// Components of the near pairs do not affect each other, so each is rounded on its own, in
// parallel, with a heap that fits in cache.
#include "rounding/round.hpp"

#include <algorithm>

#include "rounding/components.hpp"

namespace mmcc {
namespace {

struct StoredBalls {
  const Classes& classes;
  const NearPairs& near;
  std::int64_t full;
  Fraction r2;

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) const {
    const std::uint32_t size = classes.sizes[x];
    const std::uint32_t* sizes = classes.sizes.data();
    for (const auto [y, difference] : near[x]) {
      visit(y, gain(full, distance_of(size, sizes[y], difference)));
    }
  }

  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) const {
    for (const auto [y, difference] : near[x]) {
      if (within(classes.distance(x, y, difference), r2)) visit(y);
    }
  }
};

// Sets the initial scores, and calls also(x, y) for each stored pair while it is at hand.
template <typename Also>
void start_scores(Context& context, RoundingState& state, const NearPairs& near, Also also) {
  const Classes& classes = state.classes;
  const StoredBalls balls{classes, near, state.full, state.r2};
  context.run_ranges(classes.count(), row_grain(classes.count(), near.items.size()),
                     [&](std::size_t begin, std::size_t end, int) {
                       for (auto x = static_cast<ClassId>(begin); x < end; ++x) {
                         std::int64_t score = state.own_score(x);
                         balls.for_each_scored(x, [&](ClassId y, std::int64_t gained) {
                           score += gained * classes.weight(y);
                           also(x, y);
                         });
                         state.scores[x] = score;
                         state.remaining[x] = classes.weight(x);
                       }
                     });
}

}  // namespace

Array<std::int64_t> initial_scores(Context& context, const Classes& classes, const NearPairs& near,
                                   Radius r1) {
  RoundingState state(classes, {r1, r1});
  start_scores(context, state, near, [](ClassId, ClassId) {});
  return std::move(state.scores);
}

std::vector<Label> round_near_pairs(Context& context, const Classes& classes, const NearPairs& near,
                                    Radii radii) {
  context.progress().stage = "rounding";
  RoundingState state(classes, radii);
  Components components(context, classes.count());
  start_scores(context, state, near, [&](ClassId x, ClassId y) { components.unite(x, y); });
  const Rows<ClassId> lists = components.list(context);
  const std::size_t grain =
      std::max<std::size_t>(row_grain(lists.count(), near.items.size()) / 4, 1);
  context.run_ranges(lists.count(), grain, [&](std::size_t begin, std::size_t end, int) {
    const StoredBalls balls{classes, near, state.full, state.r2};
    Greedy greedy(context, state, balls);
    for (std::size_t root = begin; root < end; ++root) greedy.run(lists[root]);
  });
  return number_clusters(context, state);
}

std::vector<Label> number_clusters(Context& context, const RoundingState& state) {
  const std::size_t n = state.centres.size();
  // Most centres of a sparse graph have only their own score. They come last, already in order.
  Rows<Key> keys =
      group_by_row<Key>(context, 2, n, n, [&](std::size_t begin, std::size_t end, auto emit) {
        for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
          if (state.centres[u] != u) continue;
          emit(state.centre_scores[u] == state.full ? 1 : 0, Key{state.centre_scores[u], u});
        }
      });
  std::ranges::sort(keys[0], [](Key a, Key b) { return outranks(a, b); });
  std::vector<Label> labels(n);
  context.run_ranges(keys.items.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) labels[keys.items[i].vertex] = static_cast<Label>(i);
  });
  context.run_ranges(n, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t u = begin; u < end; ++u) {
      if (state.centres[u] != u) labels[u] = labels[state.centres[u]];
    }
  });
  return labels;
}

}  // namespace mmcc
