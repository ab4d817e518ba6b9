// Chooses the roots to refute on, and shares out the work between them.
//
// Peeling ranks the vertices of highest degree. Rounds of probing then give more and more work to
// fewer and fewer of them. Roots run in fixed batches, each from the bound as the batch
// found it, so the thread count cannot change the result.
#include "bound/bound.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <memory>
#include <span>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include "bound/neighbourhood.hpp"
#include "bound/probing.hpp"
#include "bound/vicinity.hpp"
#include "core/rows.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// A step reads one edge or one word of bits.
struct Round {
  Effort effort;  // The least that runs it.
  std::size_t roots;
  std::uint64_t steps_per_root;
  std::size_t rivals;  // If any, the round is for the roots that have a possible cluster.
};

constexpr std::array<Round, 7> kRounds{{{Effort::kDefault, 32, 1'200'000, 0},
                                        {Effort::kDefault, 4, 12'000'000, 0},
                                        {Effort::kDefault, 2, 4'000'000, 8},
                                        {Effort::kHigh, 256, 4'000'000, 0},
                                        {Effort::kHigh, 16, 80'000'000, 0},
                                        {Effort::kHigh, 2, 1'000'000'000, 0},
                                        {Effort::kHigh, 4, 150'000'000, 8}}};

std::uint64_t peel_steps(Effort effort, std::uint64_t edges) {
  if (effort == Effort::kFast) return 2'000'000 + edges;
  return effort == Effort::kDefault ? 10'000'000 + 8 * edges : 100'000'000 + 32 * edges;
}

constexpr std::uint32_t kMaxCandidates = 2048;
constexpr std::uint64_t kStepsPerNeighbour = 8;  // For the cache miss and the bisection.
constexpr std::uint64_t kLongSteps = 50'000'000;
constexpr std::size_t kPeelBatch = 64;
constexpr std::size_t kProbeBatch = 8;

struct Root {
  Vertex vertex = 0;
  std::uint32_t bound = 0;   // What it has proven.
  double progress = 0;       // Towards refuting the bound of the last round it was in.
  bool has_cluster = false;  // A possible one, so only rivals can make it prove more.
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
      if (done == 0 || roots_.size() - done == std::max(kPeelBatch, done))
        peel_from(std::exchange(done, roots_.size()));
    }
    peel_from(done);
    std::ranges::stable_sort(roots_, std::greater{}, &Root::bound);
  }

  void probe_round(const Round& round) {
    std::erase_if(roots_, [&](const Root& root) {
      return !can_refute(root.vertex) || graph_.degree(root.vertex) > 2 * kMaxCandidates;
    });
    const auto rest = std::stable_partition(roots_.begin(), roots_.end(), [&](const Root& root) {
      return root.has_cluster == (round.rivals > 0);
    });
    std::span<Root> chosen(roots_.begin(), rest);
    if (round.rivals > 0) rank(chosen);
    chosen = chosen.first(std::min(round.roots, chosen.size()));
    for (std::size_t begin = 0; begin < chosen.size(); begin += kProbeBatch) {
      run_batch(chosen.subspan(begin, std::min(kProbeBatch, chosen.size() - begin)),
                round.steps_per_root >= kLongSteps,
                [&](Root& root, int worker) { climb(root, round, worker); });
    }
    rank(chosen);
  }

 private:
  void rank(std::span<Root> roots) const {
    std::ranges::stable_sort(roots, std::greater{}, [&](const Root& root) {
      return std::tuple(root.bound == lower_, root.progress);
    });
  }

  bool can_refute(Vertex u) const { return lower_ < std::min(upper_, graph_.degree(u)); }

  Neighbourhood& centred(Vertex root, int worker) {
    auto& around = neighbourhoods_[worker];
    if (!around) around = std::make_unique<Neighbourhood>(graph_);
    around->centre_on(root);
    return *around;
  }

  // Keeps what the roots have proven even if they are interrupted. Only the calling thread can hear
  // that the user wants to stop, so in a long batch idle threads stay and listen.
  template <typename Body>
  void run_batch(std::span<Root> batch, bool is_long, Body body) {
    const auto store = [&] {
      for (const Root& root : batch) lower_ = std::max(lower_, root.bound);
      context_.progress().lower_bound = lower_;
    };
    std::atomic<std::size_t> finished = 0;
    std::atomic<bool> failed = false;
    const std::size_t listeners = is_long ? context_.threads() : 0;
    try {
      context_.run_tasks(batch.size() + listeners, [&](std::size_t i, int worker) {
        try {
          context_.throw_if_cancelled();
          if (i < batch.size()) {
            if (can_refute(batch[i].vertex)) body(batch[i], worker);
            ++finished;
          }
          while (i >= batch.size() && finished < batch.size() && !failed) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            context_.throw_if_cancelled();
          }
        } catch (...) {
          failed = true;
          throw;
        }
      });
    } catch (const Interrupted&) {
      store();
      throw;
    }
    store();
  }

  // A bound somewhat below the best so far still ranks a root for probing.
  void peel_from(std::size_t first) {
    run_batch(std::span(roots_).subspan(first), false, [&](Root& root, int worker) {
      const std::uint32_t most = std::min(upper_, graph_.degree(root.vertex));
      root.bound = centred(root.vertex, worker).bound(context_, lower_ - lower_ / 4, most);
    });
  }

  Probe try_target(Vertex root, std::uint32_t target, std::size_t rival_count, int worker,
                   std::uint64_t work_limit, std::uint64_t& work) {
    auto& cutter = cutters_[worker];
    if (!cutter) cutter = std::make_unique<VicinityCutter>(graph_.vertex_count());
    std::vector<Vertex> roots{root};
    std::vector<Vicinity> vicinitys;
    for (std::size_t i = 0; i < roots.size() && (i == 0 || work < work_limit); ++i) {
      context_.throw_if_cancelled();
      Neighbourhood& around = centred(roots[i], worker);
      work += 2 * Neighbourhood::cost(graph_, roots[i]);
      if (!around.peel(target)) return {Verdict::kRefuted, 0};
      vicinitys.push_back(cutter->cut(around, target, kMaxCandidates, work));
      if (i > 0 || rival_count == 0) continue;
      for (const Vertex rival : cutter->rivals(around, target, rival_count)) roots.push_back(rival);
    }
    return probe(context_, vicinitys[0], std::span(vicinitys).subspan(1), target, work_limit, work);
  }

  // Refutes higher and higher targets, in strides that double while that stays cheap.
  void climb(Root& root, const Round& round, int worker) {
    // Cutting its vicinity would use up the root's steps.
    if (4 * Neighbourhood::cost(graph_, root.vertex) > round.steps_per_root) return;
    std::uint32_t proven = lower_;
    std::uint32_t stride = 1;
    std::uint64_t work = 0;
    while (proven < upper_ && work < round.steps_per_root) {
      const std::uint32_t target = proven + std::min(stride, upper_ - proven) - 1;
      const std::uint64_t before = work;
      const std::uint64_t left = round.steps_per_root - work;
      const Probe result = try_target(root.vertex, target, round.rivals, worker,
                                      before + (stride == 1 ? left : left / 4), work);
      if (result.verdict == Verdict::kRefuted) {
        root.bound = proven = target + 1;
        root.progress = 0;
        auto& shown = context_.progress().lower_bound;
        if (worker == 0) shown = std::max(shown.value_or(0), proven);
        stride = work - before < left / 16 ? 2 * stride : 1;
      } else if (stride > 1) {
        stride = 1;
      } else {
        root.progress = result.progress;
        root.has_cluster |= result.verdict == Verdict::kPossible;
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
  std::vector<std::unique_ptr<VicinityCutter>> cutters_;
};

}  // namespace

void raise_lower_bound(Context& context, const Graph& graph, Effort effort, std::uint32_t upper,
                       std::uint32_t& lower) {
  context.progress().stage = "lower bound";
  context.progress().lower_bound = lower;
  if (lower >= upper) return;
  Raiser raiser(context, graph, upper, lower);
  raiser.peel(peel_steps(effort, graph.edge_count()));
  for (const Round& round : kRounds) {
    if (round.effort <= effort) raiser.probe_round(round);
  }
}

}  // namespace mmcc
