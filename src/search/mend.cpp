// y(u) depends on u's own cluster alone, so a union of clusters can be clustered afresh with no
// effect outside it. For each vertex above a target, this tries a chain of moves, greedy joining
// and annealing on the union round it, stops at the first success, and otherwise tries a larger
// union for longer. So the work follows what is wrong, not the size of the graph.
//
// The attempts of a batch run in parallel, all on the same state. Their patches are then applied in
// order, except those whose clusters an earlier one has changed. Batches depend on results alone,
// so any number of threads gives the same clustering.
#include "search/mend.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>

#include "core/counting.hpp"
#include "core/random.hpp"
#include "mmcc/error.hpp"
#include "search/anneal.hpp"
#include "search/chains.hpp"
#include "search/starts.hpp"

namespace mmcc {
namespace {

struct Level {
  std::uint32_t vertices;
  std::uint32_t passes;
  std::uint32_t copies;  // With different seeds.
};

constexpr std::array kLevels{
    Level{.vertices = 0, .passes = 10, .copies = 1},
    Level{.vertices = 60, .passes = 40, .copies = 1},
    Level{.vertices = 120, .passes = 120, .copies = 2},
    Level{.vertices = 200, .passes = 300, .copies = 2},
    Level{.vertices = 200, .passes = 600, .copies = 4},
    Level{.vertices = 300, .passes = 1500, .copies = 8},
    Level{.vertices = 600, .passes = 3000, .copies = 8},
    Level{.vertices = 1200, .passes = 6000, .copies = 8},
};

// A target more than one below the maximum is worth only the first levels.
constexpr std::uint32_t kStrideLevels = 2;
constexpr std::uint32_t kStridesToBound = 4;

// Batches double while their vertices mend, so that little is wasted on a target out of reach.
constexpr std::size_t kFirstBatch = 4;
constexpr std::size_t kMaxBatch = 512;
constexpr std::size_t kMinVerticesPerAttempt = 512;  // So that few attempts overlap.

// Annealing stays cool, so that the rest of the union keeps its shape. The first level only
// descends.
constexpr double kLowTau = 1;
constexpr double kHighTau = 3;
constexpr double kLowHeat = 0.1;
constexpr double kHighHeat = 0.3;
constexpr double kDescentHeat = 0.01;

// Cool annealing does little for a larger union, whose hubs cores.hpp has already served.
constexpr std::uint64_t kMaxVolume = 1'000'000;

constexpr std::uint64_t kFirstChainWork = 20'000;
constexpr std::uint64_t kChainGrowth = 8;
constexpr std::uint64_t kMergeWorkInPasses = 4;
constexpr std::uint64_t kCutWorkInPasses = 3;
constexpr std::uint64_t kLeastPasses = 10;  // A union that cannot have so many is left alone.

struct Attempt {
  Vertex root;
  std::uint32_t level;
  std::uint32_t copy = 0;
  std::uint64_t work = 0;
  Patch patch{};
};

// Lower is better, and a change must not raise the worst.
struct Excess {
  std::uint32_t worst = 0;
  std::uint64_t sum = 0;

  void add(std::uint32_t count, std::uint32_t target) {
    worst = std::max(worst, count);
    sum += std::max(count, target) - target;
  }
  bool improves_on(const Excess& before) const { return worst <= before.worst && sum < before.sum; }
};

// One thread's attempts.
class Repairer {
 public:
  Repairer(Context& context, const Graph& graph, const Partition& partition)
      : context_(context), partition_(partition), chains_(graph, partition), cutter_(graph) {}

  void run(Attempt& attempt, std::uint32_t target, std::uint64_t max_work, Random random) {
    if (attempt.copy == 0) {
      std::uint64_t chain_work = kFirstChainWork;
      for (std::uint32_t i = 0; i < attempt.level; ++i) chain_work *= kChainGrowth;
      attempt.patch =
          chains_.find(attempt.root, target, std::min(chain_work, max_work), attempt.work);
      if (!attempt.patch.empty()) return;
    }
    const Level& level = kLevels.at(attempt.level);
    const std::optional<Region> cut = cutter_.cut(partition_, attempt.root, level.vertices,
                                                  std::min(kMaxVolume, max_work / kLeastPasses));
    if (!cut) return;
    const Region& region = *cut;
    const std::uint64_t pass = pass_work(region);
    attempt.work += kCutWorkInPasses * pass;
    const std::vector<Label> start = region.restrict(partition_.labels());
    const Schedule schedule{
        .first_tau = random.log_uniform(kLowTau, kHighTau),
        .heat = attempt.level == 0 ? kDescentHeat : random.log_uniform(kLowHeat, kHighHeat),
        .work = std::min(level.passes * pass, max_work),
        .seed = random.next(),
        .good_enough = target};
    const Annealed annealed = anneal(region, start, schedule, [&] { return context_.cancelled(); });
    attempt.work += annealed.work;
    attempt.patch = patch_if_better(region, annealed.labels, target);
    if (!attempt.patch.empty() || attempt.copy != 0) return;
    attempt.work += kMergeWorkInPasses * pass;
    attempt.patch = patch_if_better(
        region, merge_greedily(context_, region, kMergeWorkInPasses * pass, target), target);
  }

 private:
  // Leaves out the clusters that are as they were.
  Patch patch_if_better(const Region& region, std::span<const Label> labels,
                        std::uint32_t target) const {
    const Partition local = region.partition(labels);
    Excess before;
    Excess after;
    for (Vertex u = 0; u < region.count(); ++u) {
      before.add(partition_.disagreements(region.vertices[u]), target);
      after.add(local.disagreements(u), target);
    }
    if (!after.improves_on(before)) return {};
    Patch patch(region.count() + std::size_t{1});
    for (Vertex u = 0; u < region.count(); ++u) patch[labels[u]].push_back(region.vertices[u]);
    std::erase_if(patch, [&](const std::vector<Vertex>& cluster) {
      if (cluster.empty()) return true;
      const Label old = partition_.label(cluster.front());
      return std::cmp_equal(cluster.size(), partition_.size(old)) &&
             std::ranges::all_of(cluster, [&](Vertex u) { return partition_.label(u) == old; });
    });
    return patch;
  }

  Context& context_;
  const Partition& partition_;
  ChainFinder chains_;
  UnionCutter cutter_;
};

class Mender {
 public:
  Mender(Context& context, const Graph& graph, Partition& partition, const MendLimits& limits)
      : context_(context),
        graph_(graph),
        partition_(partition),
        limits_(limits),
        patched_(partition.count() + std::size_t{1}, false) {
    for (int worker = 0; worker < context.threads(); ++worker) {
      repairers_.emplace_back(context, graph, partition);
    }
  }

  Mended run(std::uint32_t lower) {
    std::uint32_t stride = ~std::uint32_t{0};
    try {
      for (std::uint32_t worst = partition_.worst(context_); worst > lower && work_ < limits_.work;
           worst = partition_.worst(context_)) {
        context_.progress().max_disagreement = worst;
        stride = std::max(1U, std::min(stride, (worst - lower) / kStridesToBound));
        if (reach(worst - stride, stride == 1 ? limits_.levels : kStrideLevels)) continue;
        if (std::exchange(stride, 1) == 1) break;
      }
    } catch (const Interrupted&) {
      // What has been mended stands.
    }
    return std::move(mended_);
  }

 private:
  // Mends the vertices that are above target now. False if one of them resists.
  bool reach(std::uint32_t target, std::uint32_t levels) {
    Array<Vertex> roots = select(context_, partition_.count(),
                                 [&](Vertex u) { return partition_.disagreements(u) > target; });
    // The hardest first; and scrambled, so that a batch is spread over the graph.
    std::ranges::sort(roots, std::greater{}, [&](Vertex u) {
      return std::tuple(partition_.disagreements(u), graph_.degree(u), scramble(u));
    });
    std::deque<Attempt> queue;
    for (const Vertex root : roots) queue.push_back({.root = root, .level = 0});
    const std::size_t max_batch =
        std::clamp(partition_.count() / kMinVerticesPerAttempt, kFirstBatch, kMaxBatch);
    mended_.stuck.clear();
    for (std::size_t size = kFirstBatch; !queue.empty(); size = std::min(2 * size, max_batch)) {
      std::vector<Attempt> batch = next_batch(queue, size, target);
      run_batch(batch, target);
      if (!settle(batch, queue, target, levels) || work_ >= limits_.work) {
        for (const Attempt& waiting : queue) mended_.stuck.push_back(waiting.root);
        return false;
      }
    }
    return true;
  }

  // The failed vertices are at the front of the queue, and go alone, fewer at each level.
  std::vector<Attempt> next_batch(std::deque<Attempt>& queue, std::size_t size,
                                  std::uint32_t target) {
    std::vector<Attempt> batch;
    std::vector<Attempt> deferred;
    const std::uint32_t level = queue.front().level;
    size = std::max<std::size_t>(size >> (2 * level), 2);
    for (; !queue.empty() && queue.front().level == level && batch.size() < size;
         queue.pop_front()) {
      const Vertex root = queue.front().root;
      if (partition_.disagreements(root) <= target) continue;
      // Only one patch to a cluster can stand.
      const auto shares_cluster = [&](const Attempt& other) {
        return partition_.label(other.root) == partition_.label(root);
      };
      if (std::ranges::any_of(batch, shares_cluster)) {
        deferred.push_back(queue.front());
        continue;
      }
      for (std::uint32_t copy = 0; copy < kLevels.at(level).copies; ++copy) {
        batch.push_back({.root = root, .level = level, .copy = copy});
      }
    }
    queue.insert(queue.end(), deferred.begin(), deferred.end());
    return batch;
  }

  void run_batch(std::vector<Attempt>& batch, std::uint32_t target) {
    const std::uint64_t share = (limits_.work - work_) / std::max<std::size_t>(batch.size(), 1);
    context_.run_ranges(batch.size(), 1, [&](std::size_t i, std::size_t, int worker) {
      repairers_[worker].run(batch[i], target, share + 1, Random(limits_.seed, attempts_ + i));
    });
    attempts_ += batch.size();
    for (const Attempt& attempt : batch) work_ += attempt.work;
  }

  // Applies the patches, and puts back the roots that still need mending. False if one is stuck.
  bool settle(const std::vector<Attempt>& batch, std::deque<Attempt>& queue, std::uint32_t target,
              std::uint32_t levels) {
    const std::size_t first_change = mended_.changed.size();
    std::vector<Attempt> failed;
    for (std::size_t i = 0; i < batch.size();) {
      const Attempt& first = batch[i];
      bool found = false;
      bool applied = false;
      for (; i < batch.size() && batch[i].root == first.root; ++i) {
        found = found || !batch[i].patch.empty();
        applied = applied || (!batch[i].patch.empty() && apply(batch[i].patch));
      }
      if (partition_.disagreements(first.root) <= target) continue;
      if (found) {
        queue.push_back({.root = first.root, .level = first.level});
      } else if (first.level + 1 < levels) {
        failed.push_back({.root = first.root, .level = first.level + 1});
      } else {
        mended_.stuck.push_back(first.root);
      }
    }
    queue.insert(queue.begin(), failed.begin(), failed.end());
    for (const Label label : std::span(mended_.changed).subspan(first_change))
      patched_[label] = false;
    return mended_.stuck.empty();
  }

  bool apply(const Patch& patch) {
    for (const std::vector<Vertex>& cluster : patch) {
      if (std::ranges::any_of(cluster, [&](Vertex u) { return patched_[partition_.label(u)]; })) {
        return false;
      }
    }
    for (const std::vector<Vertex>& cluster : patch) {
      const Label label = partition_.unused_label();
      for (const Vertex u : cluster) partition_.move(u, graph_.neighbours(u), label);
      patched_[label] = true;
      mended_.changed.push_back(label);
    }
    return true;
  }

  Context& context_;
  const Graph& graph_;
  Partition& partition_;
  MendLimits limits_;
  std::deque<Repairer> repairers_;
  std::vector<bool> patched_;  // For each cluster: whether this batch has made it.
  std::uint64_t attempts_ = 0;
  std::uint64_t work_ = 0;
  Mended mended_;
};

}  // namespace

Mended mend(Context& context, const Graph& graph, Partition& partition, std::uint32_t lower,
            const MendLimits& limits) {
  return Mender(context, graph, partition, limits).run(lower);
}

}  // namespace mmcc
