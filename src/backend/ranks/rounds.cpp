// Every rank keeps the state of every class, and a part of each ball. With R = max(r1, r2), over
// unclustered classes, a round is:
//
//   1. best(v) is the class of the highest key in Ball(v, R).
//   2. u wins if it is best(v) for every v in Ball(u, R).
//   3. Each winner takes its r2-ball.
//   4. The scores that the taken vertices contributed to are lowered.
//   5. Whatever had one of those classes as its best goes through step 1 again.
//
// Keys only fall, so nothing that the sequential rule picks before a winner could touch its ball.
// In each step a rank walks its own pairs for a list of classes, the findings are gathered, and all
// ranks apply them alike. So a round costs only what changed.
#include "backend/ranks/rounds.hpp"

#include <atomic>

#include "core/ranks.hpp"

namespace mmcc {
namespace {

class RankRounds {
 public:
  RankRounds(Context& context, const Classes& classes, const Rows<NearClass>& balls, Radii radii)
      : context_(context),
        classes_(classes),
        balls_(balls),
        reach_(fraction(radii.reach())),
        grain_(row_grain(classes.count(), balls.items.size())),
        state_(classes, radii),
        best_(classes.count(), kGone),
        pending_(classes.count(), 0),
        marks_(classes.count(), 0) {
    std::vector<Counted> everything;
    for (ClassId x = 0; x < classes.count(); ++x) {
      state_.scores[x] = own_score(classes, x, state_.full);
      state_.remaining[x] = classes.weight(x);
      if (balls.size(x) != 0) everything.push_back({x, classes.weight(x)});
    }
    linked_ = change_scores(everything, 1);
  }

  Array<std::int64_t> take_scores() { return std::move(state_.scores); }

  RoundingState run() {
    for (const ClassId x : linked_) best_[x] = x;
    for (ClassId x = 0; x < classes_.count(); ++x) {
      if (best_[x] == kGone) state_.take_own(x, true);
    }
    for (std::vector<ClassId> stale = std::move(linked_); !stale.empty();) {
      context_.throw_if_cancelled();
      const std::vector<Counted> taken = cut_clusters(find_candidates(stale));
      std::vector<ClassId> changed = change_scores(taken, -1);
      for (const Counted removal : taken) {
        if (state_.remaining[removal.id] != 0) changed.push_back(removal.id);
      }
      stale = find_stale(std::move(changed));
    }
    return std::move(state_);
  }

 private:
  static constexpr ClassId kGone = ~ClassId{0};
  static constexpr std::uint8_t kBeaten = 1;
  static constexpr std::uint8_t kHasCompany = 2;

  struct Counted {
    ClassId id;
    std::uint32_t count;
  };
  // What one rank found out about a class: another class, a vertex or flags.
  struct Finding {
    ClassId id;
    std::uint32_t value;
  };
  struct ScoreChange {
    ClassId id;
    std::int64_t amount;
  };

  Key key_of(ClassId x) const { return state_.ranked(x).key(); }

  // This rank's part of the unclustered classes within R of x.
  template <typename Visit>
  void for_each_near(ClassId x, Visit visit) const {
    for (const auto [y, difference] : balls_[x]) {
      if (state_.remaining[y] == 0) continue;
      const Fraction distance = classes_.distance(x, y, difference);
      if (within(distance, reach_)) visit(y, distance);
    }
  }

  // What visit(item, found) finds for the items, on this rank's threads.
  template <typename Found, typename Item, typename Visit>
  std::vector<Found> collect(const std::vector<Item>& items, Visit visit) {
    std::vector<std::vector<Found>> parts((items.size() + grain_ - 1) / grain_);
    context_.run_ranges(items.size(), grain_, [&](std::size_t begin, std::size_t end, int) {
      std::vector<Found> found;
      for (std::size_t i = begin; i < end; ++i) visit(items[i], found);
      parts[begin / grain_] = std::move(found);
    });
    std::vector<Found> all;
    for (const auto& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  template <typename Found, typename Item, typename Visit>
  std::vector<Found> share(const std::vector<Item>& items, Visit visit) {
    return context_.ranks()->gather(collect<Found>(items, visit));
  }

  std::vector<ClassId> distinct(std::vector<ClassId> list) {
    std::erase_if(list, [&](ClassId x) { return std::exchange(marks_[x], 1) != 0; });
    for (const ClassId x : list) marks_[x] = 0;
    return list;
  }

  // Adds what the sources contribute, times sign. Returns the classes near them, gain or none.
  std::vector<ClassId> change_scores(const std::vector<Counted>& sources, std::int64_t sign) {
    std::vector<ScoreChange> mine = collect<ScoreChange>(sources, [&](Counted source, auto& found) {
      for_each_near(source.id, [&](ClassId y, Fraction distance) {
        const std::int64_t amount = sign * gain(state_.full, distance) * source.count;
        std::atomic_ref(pending_[y]).fetch_add(amount, std::memory_order_relaxed);
        const std::atomic_ref mark(marks_[y]);
        if (mark.load(std::memory_order_relaxed) == 0 && mark.exchange(1) == 0)
          found.push_back({y, 0});
      });
    });
    for (ScoreChange& change : mine) {
      change.amount = std::exchange(pending_[change.id], 0);
      marks_[change.id] = 0;
    }
    std::vector<ClassId> changed;
    for (const ScoreChange change : context_.ranks()->gather(mine)) {
      state_.scores[change.id] += change.amount;
      changed.push_back(change.id);
    }
    return distinct(std::move(changed));
  }

  // Step 1. Only a class that has just become, or stayed, something's best can newly win.
  std::vector<ClassId> find_candidates(const std::vector<ClassId>& stale) {
    const auto offers = share<Finding>(stale, [&](ClassId x, auto& found) {
      ClassId top = x;
      Key key = key_of(x);
      for_each_near(x, [&](ClassId y, Fraction) {
        if (state_.scores[y] < key.score || !outranks(key_of(y), key)) return;
        top = y;
        key = key_of(y);
      });
      if (top != x) found.push_back({x, top});
    });
    for (const ClassId x : stale) best_[x] = x;
    for (const auto [x, top] : offers) {
      if (outranks(key_of(top), key_of(best_[x]))) best_[x] = top;
    }
    std::vector<ClassId> candidates;
    for (const ClassId x : stale) {
      if (best_[best_[x]] == best_[x]) candidates.push_back(best_[x]);
    }
    return distinct(std::move(candidates));
  }

  // Steps 2 and 3. The balls of the winners are disjoint.
  std::vector<Counted> cut_clusters(const std::vector<ClassId>& candidates) {
    const auto verdicts = share<Finding>(candidates, [&](ClassId x, auto& found) {
      std::uint32_t flags = 0;
      for_each_near(x,
                    [&](ClassId y, Fraction) { flags |= best_[y] == x ? kHasCompany : kBeaten; });
      if (flags != 0) found.push_back({x, flags});
    });
    for (const auto [x, flags] : verdicts) marks_[x] |= flags;
    std::vector<Counted> taken;
    std::vector<Finding> centres;
    for (const ClassId x : candidates) {
      const std::uint8_t flags = std::exchange(marks_[x], 0);
      if ((flags & kBeaten) != 0) continue;
      if (flags != 0) centres.push_back({x, state_.unclustered(x).front()});
      taken.push_back({x, state_.take_own(x, flags == 0)});
    }
    const auto members = share<Finding>(centres, [&](Finding centre, auto& found) {
      for_each_near(centre.id, [&](ClassId y, Fraction distance) {
        if (within(distance, state_.r2)) found.push_back({y, centre.value});
      });
    });
    for (const auto [y, centre] : members) {
      taken.push_back({y, state_.remaining[y]});
      state_.take(y, state_.remaining[y], centre);
    }
    return taken;
  }

  // Step 5. A taken class needs no walk of its own: all that is near it has changed.
  std::vector<ClassId> find_stale(std::vector<ClassId> changed) {
    for (const ClassId x : changed) marks_[x] = 1;
    const auto followers = share<ClassId>(changed, [&](ClassId x, auto& found) {
      for (const NearClass other : balls_[x]) {
        if (best_[other.id] == x && marks_[other.id] == 0 && state_.remaining[other.id] != 0)
          found.push_back(other.id);
      }
    });
    for (const ClassId x : changed) marks_[x] = 0;
    changed.insert(changed.end(), followers.begin(), followers.end());
    return distinct(std::move(changed));
  }

  Context& context_;
  const Classes& classes_;
  const Rows<NearClass>& balls_;
  Fraction reach_;
  std::size_t grain_;
  RoundingState state_;
  Array<ClassId> best_;
  Array<std::int64_t> pending_;  // Score changes not yet sent. Zero between steps.
  Array<std::uint8_t> marks_;    // Zero between steps.
  std::vector<ClassId> linked_;  // The classes with another within R.
};

}  // namespace

Array<std::int64_t> scores_across_ranks(Context& context, const Classes& classes,
                                        const Rows<NearClass>& balls, Radius r1) {
  return RankRounds(context, classes, balls, {r1, r1}).take_scores();
}

RoundingState round_across_ranks(Context& context, const Classes& classes,
                                 const Rows<NearClass>& balls, Radii radii) {
  context.progress().stage = "rounding";
  return RankRounds(context, classes, balls, radii).run();
}

}  // namespace mmcc
