// The join shared between ranks, each of which must hold the whole graph. The classes are cut into
// ranges of equal predicted work, and a rank finds the pairs whose later class is in its range.
// That needs no messages, and the pairs stay where they were found while they are rounded (see
// rounds.cpp).
#include "backend/ranks/distributed_store.hpp"

#include <cassert>
#include <chrono>

#include "backend/cpu/cpu_store.hpp"
#include "backend/ranks/rounds.hpp"
#include "core/ranks.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/round.hpp"
#include "rounding/sweep.hpp"

namespace mmcc {
namespace {

// Up to this many pairs, a sweep copies them to every rank and shares out the grid instead.
constexpr std::uint64_t kMaxCopiedPairs = std::uint64_t{1} << 21;

// Both ends, as kept, sent, gathered and regrouped.
constexpr std::uint64_t kBytesPerCopiedPair = 104;

// Starting a row costs about as much as this many tokens.
constexpr std::uint64_t kTokensPerRow = 4;

// Each token of a row walks a list, which the degree window keeps about as long for any size of
// row. In integers, so that unlike machines cut at the same place.
std::uint64_t predicted_row_work(std::uint32_t size) { return std::uint64_t{size} + kTokensPerRow; }

ClassRange rows_of_rank(const Classes& classes, const Ranks& ranks) {
  std::uint64_t total = 0;
  for (const std::uint32_t size : classes.sizes) total += predicted_row_work(size);
  const std::uint64_t share = total / ranks.count() + 1;
  ClassId x = 0;
  std::uint64_t before = 0;
  const auto first_row = [&](std::size_t rank) {
    while (x < classes.count() && before < share * rank)
      before += predicted_row_work(classes.sizes[x++]);
    return x;
  };
  return {first_row(ranks.rank()), first_row(ranks.rank() + 1)};
}

// Empty if the pairs do not fit. Without a device, on the CPU.
std::optional<Rows<NearClass>> list_own_balls(Context& context, const JoinTask& task, Radius r1,
                                              ResidentGraph* resident, const DeviceTuning& tuning) {
  try {
    if (resident != nullptr) return store_on_device(context, task, r1, *resident, tuning)->balls();
    return list_balls(context, find_pairs_on_cpu(context, task), task.classes.count());
  } catch (const TooManyPairs&) {
    return std::nullopt;
  } catch (const OverBudget&) {
    return std::nullopt;  // The other ranks must learn of it too.
  }
}

class DistributedStore final : public MetricStore {
 public:
  DistributedStore(Context& context, const JoinTask& task, Rows<NearClass> balls)
      : context_(context), ranks_(*context.ranks()), task_(task), balls_(std::move(balls)) {
    ranks_.usage().near_pairs = std::max(ranks_.usage().near_pairs, own_pairs());
  }

  Clustering round(Radii radii) override {
    assert(within(fraction(radii.reach()), task_.radius));
    Clustering clustering = make_clustering(
        context_, task_.graph,
        number_clusters(context_, round_across_ranks(context_, task_.classes, balls_, radii)));
    clustering.backend = backend();
    return clustering;
  }

  Array<std::int64_t> scores(Radius r1) override {
    return scores_across_ranks(context_, task_.classes, balls_, r1);
  }

  Rows<NearClass> balls() override {
    std::vector<BallEntry> mine;
    for (ClassId x = 0; x < balls_.count(); ++x) {
      for (const NearClass other : balls_[x]) mine.push_back({x, other});
    }
    const std::vector<BallEntry> all = ranks_.gather(mine);
    return group_by_row<NearClass>(context_, balls_.count(), all.size(), all.size(),
                                   [&](std::size_t begin, std::size_t end, auto emit) {
                                     for (std::size_t i = begin; i < end; ++i)
                                       emit(all[i].id, all[i].other);
                                   });
  }

  std::vector<SweepPoint> sweep(std::span<const Radii> grid) override {
    const std::uint64_t pairs = ranks_.sum(own_pairs());
    const std::uint64_t needed =
        kBytesPerCopiedPair * pairs + sweep_memory(task_.classes, grid, context_.threads());
    if (pairs > kMaxCopiedPairs ||
        ranks_.any(context_.memory_budget() && needed > room_for_pairs(context_, task_)))
      return MetricStore::sweep(grid);
    std::vector<Radii> own_grid;
    for (std::size_t i = ranks_.rank(); i < grid.size(); i += ranks_.count())
      own_grid.push_back(grid[i]);
    const std::vector<SweepPoint> dealt =
        ranks_.gather(sweep_balls(context_, task_.graph, task_.classes, balls(), own_grid));
    std::vector<SweepPoint> points(grid.size());
    auto next = dealt.begin();
    for (std::size_t rank = 0; rank < ranks_.count(); ++rank) {
      for (std::size_t i = rank; i < grid.size(); i += ranks_.count()) points[i] = *next++;
    }
    return points;
  }

  Backend backend() const override {
    return context_.backend() == Backend::kCuda ? Backend::kCuda : Backend::kCpu;
  }

 private:
  struct BallEntry {
    ClassId id;
    NearClass other;
  };

  std::uint64_t own_pairs() const { return balls_.items.size() / 2; }

  Context& context_;
  Ranks& ranks_;
  JoinTask task_;
  Rows<NearClass> balls_;  // This rank's pairs, listed from both ends.
};

}  // namespace

std::unique_ptr<MetricStore> make_distributed_store(Context& context, const JoinTask& task,
                                                    Radius r1, ResidentGraph* resident,
                                                    const DeviceTuning& tuning) {
  Ranks& ranks = *context.ranks();
  const auto start = std::chrono::steady_clock::now();
  JoinTask own = task;
  own.rows = rows_of_rank(task.classes, ranks);
  std::optional<Rows<NearClass>> balls = list_own_balls(context, own, r1, resident, tuning);
  ranks.usage().join_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (!ranks.any(!balls)) {
    if (task.max_pairs && ranks.sum(balls->items.size() / 2) > *task.max_pairs) throw OverBudget();
    return std::make_unique<DistributedStore>(context, own, std::move(*balls));
  }
  // The ranks share out the scores, and then each rounds alone.
  balls.reset();
  return make_recomputing_store(context, own,
                                resident != nullptr
                                    ? make_device_search(context, own, *resident, tuning)
                                    : make_cpu_search(context, own));
}

}  // namespace mmcc
