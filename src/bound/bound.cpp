// Chooses the roots to refute on, and shares out the work between them.
//
// Peeling ranks the vertices of highest degree. Rounds of probing then give more and more work to
// fewer and fewer of them. Roots run in batches of a fixed size, each from the bound as the batch
// found it, so the thread count cannot change the result.
#include "bound/bound.hpp"

#include <algorithm>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "bound/neighbourhood.hpp"
#include "bound/probing.hpp"
#include "bound/region.hpp"
#include "core/rows.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// A step reads one edge or one word of bits.
struct Budget {
  std::uint64_t peel_steps;
  std::uint64_t peel_steps_per_edge;
  int probing_rounds;
};

constexpr Budget budget_for(Effort effort) {
  if (effort == Effort::kFast) return {2'000'000, 1, 0};
  if (effort == Effort::kDefault) return {10'000'000, 8, 2};
  return {100'000'000, 32, 5};
}

struct Round {
  std::size_t roots;
  std::uint64_t steps_per_root;
  std::uint32_t region_limit;
};

// The rounds of a lower effort come first, so more effort starts from where that one ends.
constexpr Round kRounds[] = {{32, 1'000'000, 1024},
                             {4, 16'000'000, 1024},
                             {256, 4'000'000, 2048},
                             {16, 80'000'000, 2048},
                             {2, 1'600'000'000, 2048}};

constexpr std::size_t kPeelBatch = 64;
constexpr std::size_t kProbeBatch = 8;

struct Root {
  Vertex vertex = 0;
  std::uint32_t bound = 0;  // What it has proven.
  double progress = 0;      // Towards refuting the bound of the last round it was in.
  bool spent = false;       // It has a possible cluster, so no work can make it prove more.
};

class Raiser {
 public:
  Raiser(Context& context, const Graph& graph, std::uint32_t upper, std::uint32_t& lower)
      : context_(context),
        graph_(graph),
        upper_(upper),
        lower_(lower),
        neighbourhoods_(context.threads()),
        cutters_(context.threads()) {}

  void peel(std::uint64_t steps) {
    // Only a vertex with more neighbours than the target can refute it.
    std::uint32_t max_degree = 0;
    for (Vertex u = 0; u < graph_.vertex_count(); ++u)
      max_degree = std::max(max_degree, graph_.degree(u));
    const Rows<Vertex> by_degree = group_by_row<Vertex>(
        context_, std::size_t{max_degree} + 1, graph_.vertex_count(), graph_.vertex_count(),
        [&](std::size_t begin, std::size_t end, auto emit) {
          for (auto u = static_cast<Vertex>(begin); u < end; ++u)
            emit(max_degree - graph_.degree(u), u);
        });
    std::uint64_t work = 0;
    std::size_t done = 0;
    for (const Vertex u : by_degree.items) {
      if (work > steps || !can_refute(u)) break;
      work += Neighbourhood::cost(graph_, u) + kStepsPerNeighbour * graph_.degree(u);
      roots_.push_back({u});
      // The first root alone often rules out the rest.
      if (done == 0 || roots_.size() - done == kPeelBatch)
        peel_from(std::exchange(done, roots_.size()));
    }
    peel_from(done);
    std::ranges::stable_sort(roots_, std::greater{}, &Root::bound);
  }

  void probe_round(const Round& round) {
    std::erase_if(roots_, [&](const Root& root) {
      return root.spent || !can_refute(root.vertex) || graph_.degree(root.vertex) > 2 * kMaxRegion;
    });
    const std::span<Root> chosen(roots_.data(), std::min(round.roots, roots_.size()));
    for (std::size_t begin = 0; begin < chosen.size(); begin += kProbeBatch) {
      run_batch(chosen.subspan(begin, std::min(kProbeBatch, chosen.size() - begin)),
                [&](Root& root, int worker) { climb(root, round, worker); });
    }
    std::ranges::stable_sort(chosen, std::greater{}, [&](const Root& root) {
      return std::tuple(root.bound == lower_, root.progress);
    });
  }

 private:
  static constexpr std::uint64_t kStepsPerNeighbour = 8;  // For the cache miss and the bisection.
  static constexpr std::uint32_t kMaxRegion = 2048;

  bool can_refute(Vertex u) const { return lower_ < std::min(upper_, graph_.degree(u)); }

  Neighbourhood& centred(Vertex root, int worker) {
    auto& around = neighbourhoods_[worker];
    if (!around) around = std::make_unique<Neighbourhood>(graph_);
    around->centre_on(root);
    return *around;
  }

  // Keeps what the roots have proven even if they are interrupted.
  template <typename Body>
  void run_batch(std::span<Root> batch, Body body) {
    const auto store = [&] {
      for (const Root& root : batch) lower_ = std::max(lower_, root.bound);
      context_.progress().lower_bound = lower_;
    };
    try {
      context_.run_ranges(batch.size(), 1, [&](std::size_t i, std::size_t, int worker) {
        if (can_refute(batch[i].vertex)) body(batch[i], worker);
      });
    } catch (const Interrupted&) {
      store();
      throw;
    }
    store();
  }

  // A bound somewhat below the best so far still ranks a root for probing.
  void peel_from(std::size_t first) {
    run_batch(std::span(roots_).subspan(first), [&](Root& root, int worker) {
      const std::uint32_t most = std::min(upper_, graph_.degree(root.vertex));
      root.bound = centred(root.vertex, worker).bound(context_, lower_ - lower_ / 4, most);
    });
  }

  // Refutes higher and higher targets, in strides that double while that stays cheap.
  void climb(Root& root, const Round& round, int worker) {
    Neighbourhood& around = centred(root.vertex, worker);
    auto& cutter = cutters_[worker];
    if (!cutter) cutter = std::make_unique<RegionCutter>(graph_.vertex_count());
    const std::uint64_t peel_steps = Neighbourhood::cost(graph_, root.vertex);
    std::uint32_t proven = lower_;
    std::uint32_t stride = 1;
    std::uint64_t work = 0;
    while (proven < upper_ && work < round.steps_per_root) {
      const std::uint32_t target = proven + std::min(stride, upper_ - proven) - 1;
      const std::uint64_t before = work;
      const std::uint64_t left = round.steps_per_root - work;
      work += 2 * peel_steps;
      Probe result{Verdict::kRefuted, 0};
      bool whole = true;
      if (around.peel(target)) {
        const Region region = cutter->cut(around, target, round.region_limit, work);
        whole = region.candidates < round.region_limit;
        result = probe(context_, region, target, before + (stride == 1 ? left : left / 4), work);
      }
      if (result.verdict == Verdict::kRefuted) {
        root.bound = proven = target + 1;
        root.progress = 0;
        stride = work - before < left / 16 ? 2 * stride : 1;
      } else if (stride > 1) {
        stride = 1;
      } else {
        root.progress = result.progress;
        root.spent =
            result.verdict == Verdict::kPossible && (whole || round.region_limit == kMaxRegion);
        return;
      }
    }
  }

  Context& context_;
  const Graph& graph_;
  std::uint32_t upper_;
  std::uint32_t& lower_;
  std::vector<Root> roots_;  // The most promising first.
  std::vector<std::unique_ptr<Neighbourhood>> neighbourhoods_;
  std::vector<std::unique_ptr<RegionCutter>> cutters_;
};

}  // namespace

void raise_lower_bound(Context& context, const Graph& graph, Effort effort, std::uint32_t upper,
                       std::uint32_t& lower) {
  context.progress().stage = "lower bound";
  context.progress().lower_bound = lower;
  if (lower >= upper) return;
  const Budget budget = budget_for(effort);
  Raiser raiser(context, graph, upper, lower);
  raiser.peel(budget.peel_steps + budget.peel_steps_per_edge * graph.edge_count());
  for (int round = 0; round < budget.probing_rounds; ++round) raiser.probe_round(kRounds[round]);
}

Bound lower_bound(const Graph& graph, const BoundOptions& options, const RunOptions& run) {
  Context context(run);
  context.set_time_limit(options.time_limit);
  std::uint32_t max_degree = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    max_degree = std::max(max_degree, graph.degree(u));
  }
  Bound bound;
  try {
    raise_lower_bound(context, graph, options.effort, max_degree, bound.lower_bound);
  } catch (const Interrupted&) {
    bound.stopped_early = true;
  }
  return bound;
}

}  // namespace mmcc
