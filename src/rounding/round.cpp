// Rounds stored near pairs by the rule of greedy.hpp. They must include every pair within the
// larger radius, each once. Components of the near pairs do not affect each other, so each is
// rounded on its own, in parallel, with a heap that fits in cache.
#include "rounding/round.hpp"

#include <algorithm>
#include <cassert>

#include "rounding/components.hpp"
#include "rounding/greedy.hpp"

namespace mmcc {
namespace {

// Roots are the least classes of their components, so large components crowd together. Tasks are
// made this many times smaller than usual, to spread those over the threads.
constexpr std::size_t kRootTaskSplit = 32;

// A cluster is cut straight from the runs if it may take one class in this many of those left.
constexpr std::size_t kDirectCutShare = 4;

// The balls of one component at a time, listed from both ends with their gains worked out.
class ComponentBalls {
 public:
  // cursors has an entry for each class, and is shared between threads.
  ComponentBalls(RoundingState& state, std::span<std::uint64_t> cursors)
      : state_(state), cursors_(cursors) {}

  // Sets the scores of the unclustered classes, none of which has lost a member.
  void score(std::span<const ClassId> classes, std::span<const PairRun> runs) {
    for (const ClassId x : classes) {
      state_.scores[x] = own_score(state_.classes, x, state_.full);
      cursors_[x] = 1;
    }
    for (const PairRun& run : runs) {
      if (state_.remaining[run.id] != 0) add_scores(run);
    }
  }

  // In a clear community the first few clusters take nearly everything. Scoring what they leave
  // afresh is cheaper than linking it all. Returns the classes that are left, with their scores.
  std::span<ClassId> cut_large_clusters(std::span<ClassId> classes, std::span<const PairRun> runs) {
    for (bool pays = true; pays && !classes.empty();) {
      const ClassId centre = *std::ranges::min_element(classes, [&](ClassId x, ClassId y) {
        return outranks(state_.ranked(x).key(), state_.ranked(y).key());
      });
      if (kDirectCutShare * cursors_[centre] < classes.size() || !state_.twins_together(centre))
        break;
      cut_cluster(centre, runs);
      const auto left = static_cast<std::size_t>(
          std::remove_if(classes.begin(), classes.end(),
                         [&](ClassId x) { return state_.remaining[x] == 0; }) -
          classes.begin());
      pays = kDirectCutShare * (classes.size() - left) >= classes.size();
      classes = classes.first(left);
      if (left != 0) score(classes, runs);
    }
    return classes;
  }

  // After score().
  void link(std::span<const ClassId> classes, std::span<const PairRun> runs) {
    // Each ball is filled backwards from its end mark, which leaves its cursor at its start.
    std::uint64_t total = 0;
    for (const ClassId x : classes) cursors_[x] = (total += cursors_[x]) - 1;
    if (links_.size() < total) {
      links_ = Array<Link>();  // First, so that the two are never held at once.
      links_.resize(total);
    }
    for (const ClassId x : classes) links_[cursors_[x]].id = kEnd;
    for (const PairRun& run : runs) {
      if (state_.remaining[run.id] != 0) add_links(run);
    }
  }

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) const {
    for (const Link* link = &links_[cursors_[x]]; link->id != kEnd; ++link) {
      visit(link->id & ~kWithinR2, link->gain);
    }
  }

  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) const {
    for (const Link* link = &links_[cursors_[x]]; link->id != kEnd; ++link) {
      if ((link->id & kWithinR2) != 0) visit(link->id & ~kWithinR2);
    }
  }

 private:
  static constexpr ClassId kEnd = ~ClassId{0};
  static constexpr ClassId kWithinR2 = ClassId{1} << 31;

  struct Link {
    ClassId id;  // With the kWithinR2 bit.
    std::uint32_t gain;
  };

  // Calls visit(y, its unclustered members, distance) for the run's classes that have any.
  template <typename Visit>
  void for_each_unclustered(const PairRun& run, Visit visit) const {
    const std::uint32_t* const sizes = state_.classes.sizes.data();
    const std::uint32_t* const remaining = state_.remaining.data();
    const std::uint32_t size = sizes[run.id];
    const std::uint32_t exact_up_to = state_.classes.exact_up_to;
    for (const auto [y, difference] : run.others()) {
      if (remaining[y] != 0)
        visit(y, remaining[y], stored_distance(size, sizes[y], difference, exact_up_to));
    }
  }

  // Also counts the links.
  void add_scores(const PairRun& run) {
    const std::int64_t weight = state_.remaining[run.id];
    std::int64_t score = 0;
    std::uint64_t count = 0;
    for_each_unclustered(
        run, [&, full = state_.full, scores = state_.scores.data(), cursors = cursors_.data()](
                 ClassId y, std::uint32_t members, Fraction distance) {
          const std::int64_t gained = gain(full, distance);
          score += gained * members;
          scores[y] += gained * weight;
          ++cursors[y];
          ++count;
        });
    state_.scores[run.id] += score;
    cursors_[run.id] += count;
  }

  void cut_cluster(ClassId centre, std::span<const PairRun> runs) {
    const Vertex leader = state_.classes.leader(centre);
    const auto take_if_inside = [&](ClassId y, std::uint32_t difference) {
      if (state_.remaining[y] != 0 &&
          within(state_.classes.distance(centre, y, difference), state_.r2)) {
        state_.take(y, state_.remaining[y], leader);
      }
    };
    state_.take_own(centre, false);
    for (const PairRun& run : runs) {
      const std::span<const NearClass> others = run.others();
      if (run.id == centre) {
        for (const auto [y, difference] : others) take_if_inside(y, difference);
      } else if (state_.remaining[run.id] != 0) {
        const auto found = std::ranges::find(others, centre, &NearClass::id);
        if (found != others.end()) take_if_inside(run.id, found->difference);
      }
    }
  }

  void add_links(const PairRun& run) {
    const ClassId x = run.id;
    std::uint64_t cursor = cursors_[x];
    for_each_unclustered(run,
                         [&, full = state_.full, r2 = state_.r2, links = links_.data(),
                          cursors = cursors_.data()](ClassId y, std::uint32_t, Fraction distance) {
                           const auto gained = static_cast<std::uint32_t>(gain(full, distance));
                           const ClassId flag = within(distance, r2) ? kWithinR2 : 0;
                           links[--cursor] = {y | flag, gained};
                           links[--cursors[y]] = {x | flag, gained};
                         });
    cursors_[x] = cursor;
  }

  RoundingState& state_;
  std::span<std::uint64_t> cursors_;
  Array<Link> links_;
};

// Sets the initial scores of each component, and then rounds it if asked to.
void solve_components(Context& context, RoundingState& state, const NearPairs& near, bool rounds) {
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
  Rows<ClassId> members = components.list(context);
  const Rows<PairRun> runs_of = group_by_row<PairRun>(
      context, count, runs.size(), runs.size(), [&](std::size_t begin, std::size_t end, auto emit) {
        for (const PairRun& run : runs.subspan(begin, end - begin))
          emit(components.find(run.id), run);
      });
  Array<std::uint64_t> cursors(count);
  std::vector<ComponentBalls> all_balls(context.threads(), ComponentBalls(state, cursors));
  const std::size_t grain = std::max<std::size_t>(row_grain(count, near.count) / kRootTaskSplit, 1);
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int worker) {
    ComponentBalls& balls = all_balls[worker];
    Greedy greedy(context, state, balls);
    for (std::size_t root = begin; root < end; ++root) {
      if (members.size(root) == 0) continue;
      for (const ClassId x : members[root]) state.remaining[x] = state.classes.weight(x);
      balls.score(members[root], runs_of[root]);
      if (!rounds) continue;
      const std::span<const ClassId> left = balls.cut_large_clusters(members[root], runs_of[root]);
      if (left.empty()) continue;
      balls.link(left, runs_of[root]);
      greedy.run(left);
    }
  });
}

// Whether every vertex is in a cluster, and every centre in its own.
[[maybe_unused]] bool is_finished(const RoundingState& state) {
  return std::ranges::all_of(state.remaining, [](std::uint32_t left) { return left == 0; }) &&
         std::ranges::all_of(state.centres, [&](Vertex u) { return state.centres[u] == u; });
}

}  // namespace

Array<std::int64_t> initial_scores(Context& context, const Classes& classes, const NearPairs& near,
                                   Radius r1) {
  RoundingState state(classes, {r1, r1});
  solve_components(context, state, near, false);
  return std::move(state.scores);
}

std::vector<Label> round_near_pairs(Context& context, const Classes& classes, const NearPairs& near,
                                    Radii radii) {
  RoundingState state(classes, radii);
  round_components(context, state, near);
  return number_clusters(context, state);
}

void round_components(Context& context, RoundingState& state, const NearPairs& near) {
  context.progress().stage = "rounding";
  solve_components(context, state, near, true);
}

std::vector<Label> number_clusters(Context& context, const RoundingState& state) {
  assert(is_finished(state));
  const Array<Vertex> centres = select(context, state.centres.size(), [&](Vertex u) {
    return state.centres[u] == u && state.centre_scores[u] != state.full;
  });
  auto keys = tabulate<Key>(context, centres.size(), [&](std::size_t i) {
    return Key{state.centre_scores[centres[i]], centres[i]};
  });
  return number_clusters(context, state.centres, keys);
}

std::vector<Label> number_clusters(Context& context, std::span<const Vertex> centres,
                                   std::span<Key> scored) {
  constexpr Label kUnnumbered = ~Label{0};
  sort_in_parallel(context, scored, [](Key a, Key b) { return outranks(a, b); });
  std::vector<Label> labels = filled_vector(centres.size(), kUnnumbered);
  const auto for_each = [&](std::size_t count, auto visit) {
    context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
      for (auto i = static_cast<Vertex>(begin); i < end; ++i) visit(i);
    });
  };
  for_each(scored.size(), [&](Label i) { labels[scored[i].vertex] = i; });
  // Most centres of a sparse graph have only their own score. They come last, already in order.
  const Array<Vertex> others = select(context, centres.size(), [&](Vertex u) {
    return centres[u] == u && labels[u] == kUnnumbered;
  });
  for_each(others.size(),
           [&](Label i) { labels[others[i]] = static_cast<Label>(scored.size()) + i; });
  for_each(centres.size(), [&](Vertex u) {
    if (centres[u] != u) labels[u] = labels[centres[u]];
  });
  return labels;
}

}  // namespace mmcc
