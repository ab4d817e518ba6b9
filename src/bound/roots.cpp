// Chooses the roots to refute on, and shares out the work between them.
//
// Peeling ranks the vertices of highest degree. Rounds of search then give more and more work to
// fewer and fewer of them. Roots run in fixed batches, each from the bound as the batch found it,
// so the thread count cannot change the result.
#include "bound/roots.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <tuple>
#include <utility>

#include "bound/peeling/neighbourhood.hpp"
#include "core/rows.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

struct Round {
  Effort effort;  // The one that runs it.
  std::size_t roots;
  std::uint64_t work_per_root;
};

constexpr std::array kRounds{
    Round{.effort = Effort::kDefault, .roots = 16, .work_per_root = 3'000'000},
    Round{.effort = Effort::kDefault, .roots = 2, .work_per_root = 25'000'000},
    Round{.effort = Effort::kHigh, .roots = 256, .work_per_root = 8'000'000},
    Round{.effort = Effort::kHigh, .roots = 32, .work_per_root = 100'000'000},
    Round{.effort = Effort::kHigh, .roots = 2, .work_per_root = 1'000'000'000},
    Round{.effort = Effort::kExact, .roots = 1024, .work_per_root = 8'000'000},
};
constexpr Round kSuspectRound{.effort = Effort::kDefault, .roots = 8, .work_per_root = 3'000'000};

// A step reads one edge.
struct PeelBudget {
  std::uint64_t steps;
  std::uint64_t steps_per_edge;
};

// In the order of Effort.
constexpr std::array kPeelBudgets{
    PeelBudget{.steps = 2'000'000, .steps_per_edge = 1},
    PeelBudget{.steps = 10'000'000, .steps_per_edge = 8},
    PeelBudget{.steps = 100'000'000, .steps_per_edge = 32},
    PeelBudget{.steps = 400'000'000, .steps_per_edge = 128},
};

constexpr std::uint64_t kStepsPerNeighbour = 8;  // For the cache miss and the bisection.
constexpr std::size_t kPeelBatch = 64;
constexpr std::size_t kSearchBatch = 8;

// A search reads the edges round its root at least this often before it has done anything.
constexpr std::uint64_t kPassesToStart = 2;

// Across a wide gap, the first targets are nearly as easy as the bound itself.
constexpr std::uint32_t kFirstStridesPerGap = 4;

struct Root {
  Vertex vertex = 0;
  std::uint32_t bound = 0;  // What it has proven.
  std::string proof{};      // Of that, below its pin, while its batch runs.
  // Its relaxation at the last target that it could not refute. The nearer to 0, the better.
  double value = -std::numeric_limits<double>::infinity();
  bool has_cluster = false;  // A possible one, so it can prove no more alone.
};

class Raiser {
 public:
  Raiser(exact::Workers& workers, const Graph& graph, std::uint32_t upper, Proven& proven)
      : workers_(workers),
        context_(workers.context()),
        graph_(graph),
        upper_(upper),
        proven_(proven) {}

  // Returns them, the best first.
  std::vector<Vertex> try_suspects(std::span<const Vertex> suspects) {
    for (const Vertex u : suspects.first(std::min(suspects.size(), kSuspectRound.roots))) {
      roots_.push_back({u});
    }
    peel_from(0);
    search_round(kSuspectRound);
    return take_ranked();
  }

  void peel(std::uint64_t steps) {
    // Only a vertex with more neighbours than the target can refute it.
    const std::uint32_t largest = max_degree(graph_);
    const Rows<Vertex> by_degree = group_by_row<Vertex>(
        context_, std::size_t{largest} + 1, graph_.vertex_count(), graph_.vertex_count(),
        [&](std::size_t begin, std::size_t end, auto emit) {
          for (auto u = static_cast<Vertex>(begin); u < end; ++u)
            emit(largest - graph_.degree(u), u);
        });
    std::uint64_t work = 0;
    for (std::span rest(by_degree.items); !rest.empty() && work <= steps && can_refute(rest[0]);) {
      const std::size_t done = roots_.size();
      // The first root alone often rules out the rest.
      const auto batch =
          rest.first(std::min(rest.size(), done == 0 ? 1 : std::max(kPeelBatch, done)));
      rest = rest.subspan(batch.size());
      const std::vector<std::uint64_t> costs = peeling_costs(batch);
      for (std::size_t i = 0; i < batch.size() && work <= steps && can_refute(batch[i]); ++i) {
        work += costs[i];
        roots_.push_back({batch[i]});
      }
      peel_from(done);
    }
    std::ranges::stable_sort(roots_, std::greater{}, &Root::bound);
  }

  void search_round(const Round& round) {
    neighbourhoods_.clear();
    std::vector<Root*> chosen;
    for (Root& root : roots_) {
      if (chosen.size() < round.roots && can_refute(root.vertex) && !root.has_cluster)
        chosen.push_back(&root);
    }
    for (std::span rest(chosen); !rest.empty();) {
      const auto batch = rest.first(std::min(kSearchBatch, rest.size()));
      rest = rest.subspan(batch.size());
      keeping_proofs(batch, [&] {
        workers_.run(batch.size(), [&](std::size_t i, exact::Workspace& workspace) {
          if (can_refute(batch[i]->vertex)) climb(*batch[i], round.work_per_root, workspace);
        });
      });
    }
    std::ranges::stable_sort(roots_, std::greater{}, [&](const Root& root) {
      return std::tuple(root.bound == proven_.bound(), root.value);
    });
  }

  std::vector<Vertex> take_ranked() {
    std::vector<Vertex> ranked;
    for (const Root& root : std::exchange(roots_, {})) {
      if (can_refute(root.vertex)) ranked.push_back(root.vertex);
    }
    return ranked;
  }

 private:
  bool can_refute(Vertex u) const { return proven_.bound() < std::min(upper_, graph_.degree(u)); }

  std::vector<std::uint64_t> peeling_costs(std::span<const Vertex> roots) const {
    std::vector<std::uint64_t> costs(roots.size());
    context_.run_ranges(roots.size(), kPeelBatch, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t i = begin; i < end; ++i) {
        costs[i] =
            Neighbourhood::cost(graph_, roots[i]) + kStepsPerNeighbour * graph_.degree(roots[i]);
      }
    });
    return costs;
  }

  // Keeps what the roots have proven even if they are interrupted.
  template <typename Run>
  void keeping_proofs(std::span<Root*> batch, Run run) {
    const auto keep = [&] {
      for (Root* root : batch) {
        const std::string proof = std::exchange(root->proof, {});
        if (root->bound <= proven_.bound()) continue;
        proven_.raise(root->bound, fmt::format("v {}\n{}", root->vertex, proof));
      }
    };
    try {
      run();
    } catch (const Interrupted&) {
      keep();
      throw;
    }
    keep();
  }

  // A bound somewhat below the best so far still ranks a root for the search.
  void peel_from(std::size_t first) {
    std::vector<Root*> batch;
    for (Root& root : std::span(roots_).subspan(first)) batch.push_back(&root);
    neighbourhoods_.resize(context_.threads());
    const std::uint32_t least = proven_.bound() - proven_.bound() / 4;
    keeping_proofs(batch, [&] {
      context_.run_ranges(batch.size(), 1, [&](std::size_t i, std::size_t, int worker) {
        Root& root = *batch[i];
        if (!can_refute(root.vertex)) return;
        auto& around = neighbourhoods_[worker];
        if (!around) around = std::make_unique<Neighbourhood>(graph_);
        around->centre_on(root.vertex);
        root.bound = around->bound(context_, least, std::min(upper_, graph_.degree(root.vertex)));
        root.proof = exact::kPeeledAway;
      });
    });
  }

  // Refutes higher and higher targets, in strides that halve when one fails.
  void climb(Root& root, std::uint64_t work, exact::Workspace& workspace) const {
    if (kPassesToStart * exact::kWorkPerEdge * Neighbourhood::cost(graph_, root.vertex) > work)
      return;
    std::uint32_t bound = proven_.bound();
    std::uint32_t stride = std::max(1U, (upper_ - bound) / kFirstStridesPerGap);
    std::uint32_t ceiling = upper_;  // A target that it has failed to refute.
    const std::uint64_t end = workspace.work + work;
    // A root that has proven nothing yet tries the bound itself, even if its work is spent.
    while (bound < upper_ && (workspace.work < end || bound == proven_.bound())) {
      const std::uint64_t left = end - std::min(end - 1, workspace.work);
      const std::uint32_t target = bound + std::clamp(ceiling - bound, 1U, stride) - 1;
      const std::uint64_t allowed = target == bound ? left : left / 4 + 1;
      exact::InnerTree tree(
          exact::Pinning(graph_, target, {{root.vertex, 0}}, workspace),
          {.writes_proof = proven_.keeps_proof(), .first_probe_work = allowed / 2});
      const exact::Verdict verdict = tree.run_alone(workspace, allowed);
      if (verdict == exact::Verdict::kRefuted) {
        root.bound = bound = target + 1;
        root.proof = tree.take_proof();
      } else if (target > bound) {
        ceiling = target;
        stride = workspace.work < end ? (target - bound + 1) / 2 : 1;
      } else {
        if (verdict != exact::Verdict::kTooLarge) root.value = tree.root_value();
        root.has_cluster = verdict == exact::Verdict::kFeasible;
        return;
      }
    }
  }

  exact::Workers& workers_;
  Context& context_;
  const Graph& graph_;
  std::uint32_t upper_;
  Proven& proven_;
  std::vector<Root> roots_;  // The most promising first.
  std::vector<std::unique_ptr<Neighbourhood>> neighbourhoods_;
};

}  // namespace

std::vector<Vertex> raise_by_roots(exact::Workers& workers, const Graph& graph, Effort effort,
                                   std::uint32_t upper, std::span<const Vertex> suspects,
                                   Proven& proven) {
  Progress& progress = workers.context().progress();
  progress.stage = "lower bound";
  progress.lower_bound = proven.bound();
  Raiser raiser(workers, graph, upper, proven);
  std::vector<Vertex> ranked = raiser.try_suspects(suspects);
  if (proven.bound() >= upper) return {};
  const PeelBudget& budget = kPeelBudgets.at(static_cast<std::size_t>(effort));
  // With suspects, the degree is a poor guide, and only more effort looks far down its order.
  const bool by_degree = suspects.empty() || effort > Effort::kDefault;
  raiser.peel(budget.steps + (by_degree ? budget.steps_per_edge * graph.edge_count() : 0));
  for (const Round& round : kRounds) {
    if (round.effort == effort) raiser.search_round(round);
  }
  std::ranges::copy(raiser.take_ranked(), std::back_inserter(ranked));
  return ranked;
}

}  // namespace mmcc
