// Any back end when the near pairs do not fit in memory. One pass of the join keeps only the
// scores, and the rounding finds each ball again when it needs it. Memory follows the edges.
#include <cassert>

#include "backend/store/metric_store.hpp"
#include "core/ranks.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/batched.hpp"

namespace mmcc {
namespace {

// Longer batches save little.
constexpr std::uint64_t kMaxBatchBytes = 256'000'000;

class RecomputingStore final : public MetricStore {
 public:
  RecomputingStore(Context& context, const JoinTask& task, std::unique_ptr<BallSearch> search,
                   std::uint64_t room)
      : context_(context), task_(task), search_(std::move(search)), room_(room) {}

  Clustering round(Radii radii) override {
    assert(within(fraction(radii.reach()), task_.radius));
    search_->restart();  // In case the last rounding was cut short.
    Array<std::int64_t> initial = scores(radii.r1);
    RoundingState state(task_.classes, radii);
    state.scores = std::move(initial);
    const Fraction reach = fraction(radii.reach());
    std::vector<Label> labels =
        round_in_batches(context_, state, *search_, ball_sizes_, reach, room_);
    search_->restart();
    Clustering clustering = make_clustering(context_, task_.graph, std::move(labels));
    clustering.backend = backend();
    return clustering;
  }

  Array<std::int64_t> scores(Radius r1) override {
    // The points of a sweep that share r1 come together.
    if (scored_radius_ != r1) sum_gains(r1);
    const std::int64_t full = scaled(fraction(r1));
    return tabulate<std::int64_t>(context_, gains_.size(), [&](std::size_t x) {
      return own_score(task_.classes, static_cast<ClassId>(x), full) + gains_[x];
    });
  }

  Rows<NearClass> balls() override { throw TooManyPairs(); }

  // One ball at a time is too little for a GPU.
  BallSource ball_source() override {
    return [search = std::shared_ptr(make_cpu_search(context_, task_)), radius = task_.radius,
            ball = std::vector<NearClass>()](ClassId x) mutable -> std::span<const NearClass> {
      ball.clear();
      search->find({&x, 1}, radius, [&](ClassId, std::span<const NearClass> others, int) {
        ball.insert(ball.end(), others.begin(), others.end());
      });
      return ball;
    };
  }

  Backend backend() const override { return search_->backend(); }

 private:
  // The first pass also measures the balls.
  void sum_gains(Radius r1) {
    const bool first = !scored_radius_;
    PairTotals totals = search_->total(fraction(r1), first ? task_.radius : fraction(r1));
    if (Ranks* ranks = context_.ranks(); ranks != nullptr) {
      ranks->add_up(totals.gains);
      if (first) ranks->add_up(totals.ball_sizes);
    }
    gains_ = std::move(totals.gains);
    if (first) ball_sizes_ = std::move(totals.ball_sizes);
    scored_radius_ = r1;
  }

  Context& context_;
  JoinTask task_;
  std::unique_ptr<BallSearch> search_;
  std::uint64_t room_;
  std::optional<Radius> scored_radius_;
  std::vector<std::int64_t> gains_;
  std::vector<std::uint32_t> ball_sizes_;  // At the task's radius.
};

// Memory ran out before the count was known, so this counts the pairs without keeping them.
void check_pair_budget(Context& context, JoinTask task) {
  if (!task.max_pairs) return;
  task.rows.reset();
  std::atomic<std::uint64_t> count = 0;
  join(context, task, [&](ClassId, std::span<const NearClass> others, int) {
    if ((count += others.size()) > *task.max_pairs) throw OverBudget();
  });
}

}  // namespace

std::unique_ptr<MetricStore> make_recomputing_store(Context& context, const JoinTask& task,
                                                    std::unique_ptr<BallSearch> search,
                                                    std::optional<std::uint64_t> room) {
  check_pair_budget(context, task);
  context.warn("the near pairs do not fit in memory; recomputing them as needed, which is slower");
  return std::make_unique<RecomputingStore>(
      context, task, std::move(search),
      room ? *room : std::min(kMaxBatchBytes, room_for_pairs(context, task)));
}

}  // namespace mmcc
