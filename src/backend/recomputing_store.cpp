// Any back end when the near pairs do not fit in memory. One pass of the join keeps only the
// scores, and the rounding finds each ball again when it needs it. Memory follows the edges.
#include "backend/memory_plan.hpp"
#include "backend/metric_store.hpp"
#include "distributed/ranks.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/shortlist.hpp"

namespace mmcc {
namespace {

// Longer shortlists save little.
constexpr std::uint64_t kMaxShortlistBytes = 256'000'000;

class RecomputingStore final : public MetricStore {
 public:
  RecomputingStore(Context& context, const JoinTask& task, std::unique_ptr<BallSearch> search,
                   std::uint64_t room)
      : context_(context), task_(task), search_(std::move(search)), room_(room) {}

  Clustering round(Radii radii) override {
    Array<std::int64_t> initial = scores(radii.r1);
    RoundingState state(task_.classes, radii);
    state.scores = std::move(initial);
    const Fraction reach = fraction(radii.reach());
    std::vector<Label> labels = round_by_shortlists(context_, state, *search_, reach, room_);
    search_->restart();
    Clustering clustering = make_clustering(context_, task_.graph, std::move(labels));
    clustering.backend = backend();
    return clustering;
  }

  // The points of a sweep that share r1 come together.
  Array<std::int64_t> scores(Radius r1) override {
    if (scored_radius_ == r1) return scores_;
    scores_ = search_->sum_gains(fraction(r1));
    if (context_.ranks() != nullptr) context_.ranks()->add_up(scores_);
    const RoundingState state(task_.classes, {r1, r1});
    for (ClassId x = 0; x < scores_.size(); ++x) scores_[x] += state.own_score(x);
    scored_radius_ = r1;
    return scores_;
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
  Context& context_;
  JoinTask task_;
  std::unique_ptr<BallSearch> search_;
  std::uint64_t room_;
  std::optional<Radius> scored_radius_;
  Array<std::int64_t> scores_;
};

}  // namespace

std::unique_ptr<MetricStore> make_recomputing_store(Context& context, const JoinTask& task,
                                                    std::unique_ptr<BallSearch> search,
                                                    std::optional<std::uint64_t> room) {
  context.warn("the near pairs do not fit in memory; recomputing them as needed, which is slower");
  return std::make_unique<RecomputingStore>(
      context, task, std::move(search),
      room ? *room : std::min(kMaxShortlistBytes, room_for_pairs(context, task.graph)));
}

}  // namespace mmcc
