// The CPU back end when the near pairs do not fit in memory. One pass of the join keeps only the
// scores, and the rounding finds each ball again when it needs it. Memory follows the edges.
#include "backend/metric_store.hpp"
#include "evaluate/disagreements.hpp"
#include "metric/ball_finder.hpp"
#include "mmcc/error.hpp"
#include "rounding/round.hpp"

namespace mmcc {
namespace {

struct RecomputedBalls {
  const RoundingState& state;
  BallFinder finder;

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) {
    finder.forget_clustered(state.remaining);
    for (const auto [y, difference] : finder.find(x))
      visit(y, gain(state.full, state.classes.distance(x, y, difference)));
  }

  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) {
    for (const auto [y, difference] : finder.find(x)) {
      if (within(state.classes.distance(x, y, difference), state.r2)) visit(y);
    }
  }
};

class RecomputingStore final : public MetricStore {
 public:
  RecomputingStore(Context& context, const JoinTask& task) : context_(context), task_(task) {}

  Clustering round(Radii radii) override {
    RoundingState state(task_.classes, radii);
    state.scores = scores(radii.r1);
    context_.progress().stage = "rounding";
    for (ClassId x = 0; x < task_.classes.count(); ++x)
      state.remaining[x] = task_.classes.weight(x);
    RecomputedBalls balls{state, BallFinder(context_, within_radius(radii.reach()))};
    Greedy(context_, state, balls)
        .run(tabulate<ClassId>(context_, task_.classes.count(), [](std::size_t x) { return x; }));
    return make_clustering(context_, task_.graph, number_clusters(context_, state));
  }

  Array<std::int64_t> scores(Radius r1) override {
    const Classes& classes = task_.classes;
    const RoundingState state(classes, {r1, r1});
    // A sum for each thread, since atomics would fight over the few classes that hubs make near
    // all.
    std::vector<Array<std::int64_t>> sums(context_.threads(),
                                          Array<std::int64_t>(classes.count(), 0));
    join(context_, within_radius(r1),
         [&](ClassId x, std::span<const NearClass> others, int worker) {
           std::int64_t* sum = sums[worker].data();
           const std::int64_t weight = classes.weight(x);
           std::int64_t own = 0;
           for (const auto [y, difference] : others) {
             const std::int64_t gained = gain(state.full, classes.distance(x, y, difference));
             own += gained * classes.weight(y);
             sum[y] += gained * weight;
           }
           sum[x] += own;
         });
    return tabulate<std::int64_t>(context_, classes.count(), [&](std::size_t x) {
      std::int64_t score = state.own_score(static_cast<ClassId>(x));
      for (const auto& sum : sums) score += sum[x];
      return score;
    });
  }

  Rows<NearClass> balls() override { throw TooManyPairs(); }

  BallSource ball_source() override {
    return [finder = std::make_shared<BallFinder>(context_, task_)](ClassId x) {
      return finder->find(x);
    };
  }

  Backend backend() const override { return Backend::kCpu; }

 private:
  JoinTask within_radius(Radius radius) const {
    return {task_.graph, task_.classes, fraction(radius), task_.tuning};
  }

  Context& context_;
  JoinTask task_;
};

}  // namespace

std::unique_ptr<MetricStore> make_recomputing_store(Context& context, const JoinTask& task) {
  return std::make_unique<RecomputingStore>(context, task);
}

}  // namespace mmcc
