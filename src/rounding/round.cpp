// Components of the near pairs do not affect each other, so each is rounded on its own, in
// parallel, with a heap that fits in cache.
#include "rounding/round.hpp"

#include <algorithm>

#include "rounding/components.hpp"
#include "rounding/greedy.hpp"

namespace mmcc {
namespace {

// The balls of one component at a time, listed from both ends with their gains worked out.
class ComponentBalls {
 public:
  // cursors has an entry for each class, and is shared between threads.
  ComponentBalls(RoundingState& state, std::span<std::uint64_t> cursors)
      : state_(state), cursors_(cursors) {}

  // Also sets the initial scores.
  void load(std::span<const ClassId> component, std::span<const PairRun> runs) {
    const Classes& classes = state_.classes;
    for (const ClassId x : component) {
      state_.scores[x] = state_.own_score(x);
      state_.remaining[x] = classes.weight(x);
      cursors_[x] = 1;
    }
    for (const PairRun& run : runs) add_scores(run);
    covered_ = first_ball_covers(component) ? component : std::span<const ClassId>();
    if (!covered_.empty()) return;
    // Each ball is filled backwards from its end mark, which leaves its cursor at its start.
    std::uint64_t total = 0;
    for (const ClassId x : component) cursors_[x] = (total += cursors_[x] & ~kHasOutsider) - 1;
    if (links_.size() < total) {
      links_ = Array<Link>();  // First, so that the two are never held at once.
      links_.resize(total);
    }
    for (const ClassId x : component) links_[cursors_[x]].id = kEnd;
    for (const PairRun& run : runs) add_links(run);
  }

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) const {
    for (const Link* link = &links_[cursors_[x]]; link->id != kEnd; ++link) {
      visit(link->id & ~kWithinR2, link->gain);
    }
  }

  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) const {
    if (!covered_.empty()) {
      for (const ClassId y : covered_) {
        if (y != x) visit(y);
      }
      return;
    }

    for (const Link* link = &links_[cursors_[x]]; link->id != kEnd; ++link) {
      if ((link->id & kWithinR2) != 0) visit(link->id & ~kWithinR2);
    }
  }

 private:
  static constexpr ClassId kEnd = ~ClassId{0};
  static constexpr ClassId kWithinR2 = ClassId{1} << 31;

  // In a cursor while it still counts: some class near this one is beyond r2.
  static constexpr std::uint64_t kHasOutsider = std::uint64_t{1} << 63;

  struct Link {
    ClassId id;  // With the kWithinR2 bit.
    std::uint32_t gain;
  };

  // Also counts the links.
  void add_scores(const PairRun& run) {
    const ClassId x = run.id;
    const std::int64_t full = state_.full;
    const Fraction r2 = state_.r2;
    const std::int64_t weight = state_.remaining[x];
    std::int64_t score = 0;
    std::uint64_t outsiders = 0;
    for (const auto [y, difference] : run.others()) {
      const Fraction distance = state_.classes.distance(x, y, difference);
      const std::int64_t gained = gain(full, distance);
      const std::uint64_t outside = within(distance, r2) ? 0 : kHasOutsider;
      score += gained * state_.remaining[y];
      state_.scores[y] += gained * weight;
      cursors_[y] = (cursors_[y] + 1) | outside;
      outsiders |= outside;
    }
    state_.scores[x] += score;
    cursors_[x] = (cursors_[x] + run.count) | outsiders;
  }

  // A component that becomes one cluster, as a clear community does, needs no links.
  bool first_ball_covers(std::span<const ClassId> component) const {
    const Classes& classes = state_.classes;
    const ClassId centre = *std::ranges::min_element(component, [&](ClassId x, ClassId y) {
      return outranks({state_.scores[x], classes.leader(x)}, {state_.scores[y], classes.leader(y)});
    });
    return cursors_[centre] == component.size() && state_.twins_together(centre);
  }

  void add_links(const PairRun& run) {
    const ClassId x = run.id;
    std::uint64_t cursor = cursors_[x];
    for (const auto [y, difference] : run.others()) {
      const Fraction distance = state_.classes.distance(x, y, difference);
      const auto gained = static_cast<std::uint32_t>(gain(state_.full, distance));
      const ClassId flag = within(distance, state_.r2) ? kWithinR2 : 0;
      links_[--cursor] = {y | flag, gained};
      links_[--cursors_[y]] = {x | flag, gained};
    }
    cursors_[x] = cursor;
  }

  RoundingState& state_;
  std::span<std::uint64_t> cursors_;
  Array<Link> links_;
  std::span<const ClassId> covered_;
};

// Calls visit(greedy, component) for each component, once its initial scores are set.
template <typename Visit>
void for_each_component(Context& context, RoundingState& state, const NearPairs& near,
                        Visit visit) {
  const ClassId count = state.classes.count();
  const std::span<const PairRun> runs = near.runs;
  Components components(context, count);
  context.run_ranges(runs.size(), row_grain(runs.size(), near.count),
                     [&](std::size_t begin, std::size_t end, int) {
                       for (const PairRun& run : runs.subspan(begin, end - begin)) {
                         for (const NearClass other : run.others())
                           components.unite(run.id, other.id);
                       }
                     });
  const Rows<ClassId> members = components.list(context);
  const Rows<PairRun> runs_of = group_by_row<PairRun>(
      context, count, runs.size(), runs.size(), [&](std::size_t begin, std::size_t end, auto emit) {
        for (const PairRun& run : runs.subspan(begin, end - begin))
          emit(components.find(run.id), run);
      });
  Array<std::uint64_t> cursors(count);
  std::vector<ComponentBalls> balls(context.threads(), ComponentBalls(state, cursors));
  // Roots are the least classes of their components, so large components crowd together.
  const std::size_t grain = std::max<std::size_t>(row_grain(count, near.count) / 32, 1);
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int worker) {
    Greedy greedy(context, state, balls[worker]);
    for (std::size_t root = begin; root < end; ++root) {
      if (members.size(root) == 0) continue;
      balls[worker].load(members[root], runs_of[root]);
      visit(greedy, members[root]);
    }
  });
}

}  // namespace

Array<std::int64_t> initial_scores(Context& context, const Classes& classes, const NearPairs& near,
                                   Radius r1) {
  RoundingState state(classes, {r1, r1});
  for_each_component(context, state, near, [](auto&, auto) {});
  return std::move(state.scores);
}

std::vector<Label> round_near_pairs(Context& context, const Classes& classes, const NearPairs& near,
                                    Radii radii) {
  context.progress().stage = "rounding";
  RoundingState state(classes, radii);
  for_each_component(context, state, near,
                     [](auto& greedy, auto component) { greedy.run(component); });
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
