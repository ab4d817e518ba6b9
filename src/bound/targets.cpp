// Two targets take turns. The low one is refuted from the bound upwards, so that the bound rises
// steadily. The high one is one less than the best clustering: it either gives a better one, or
// proves the optimum in a single step.
//
// One root can be a hundred times as quick as another, and nothing tells which beforehand. So roots
// from different parts of the graph race for each target, and the winner leads the next race.
#include "bound/targets.hpp"

#include <algorithm>

#include "bound/peeling/neighbourhood.hpp"
#include "core/memory_plan.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::uint64_t kTurn = 50'000'000;

// Across a wide gap the high target is seldom decided, so it gets less of the work.
constexpr std::uint32_t kUpperPerNarrowGap = 14;
constexpr std::int64_t kLowPerHighIfWide = 4;

// The entrant in place i > 0 gets 1 / (i · this) of the leader's work.
constexpr std::uint64_t kLeaderShare = 5;
constexpr std::size_t kEntrants = 5;
constexpr std::size_t kRootsConsidered = 64;

// The stride doubles while a refutation costs less than twice the last one, and a longer stride is
// given up at this many times that cost.
constexpr std::uint64_t kStridePatience = 4;

// A tree reads the edges round its root at least this often before it has done anything.
constexpr std::uint64_t kPassesToPlant = 20;

// The room for unfinished proofs.
constexpr std::uint64_t kMinProofBytes = 4'000'000;
constexpr std::uint64_t kMaxProofBytes = 500'000'000;

}  // namespace

void TargetSearch::require_room_for_proofs() const {
  Context& context = workers_.context();
  std::size_t bytes = 0;
  for (const Race* race : {&low_, &high_}) {
    for (const Entrant& entrant : race->entrants) bytes += entrant.tree->proof_bytes();
  }
  if (bytes <= kMinProofBytes) return;
  // A string that grows is copied, and the last proof is kept until the next is finished.
  const std::uint64_t room =
      context.memory_budget() ? spare_memory(context, graph_) / 4 : kMaxProofBytes;
  if (bytes <= std::min(room, kMaxProofBytes)) return;
  context.warn(
      "the search has stopped because its certificate grew too large; without one it can go on");
  throw Interrupted();
}

TargetSearch::Race& TargetSearch::choose_race(std::uint32_t upper) {
  const std::uint32_t bound = proven_.bound();
  if (!low_.entrants.empty() && low_.target == upper - 1) high_ = std::exchange(low_, {});
  if (high_.target != upper - 1) high_ = {.target = upper - 1, .entrants = {}};
  if (upper - bound == 1) return high_;
  if (low_.target > bound && low_.spent > kStridePatience * std::max(last_refutation_, kTurn)) {
    stride_ = (low_.target - bound + 1) / 2;
    low_ = {};
  }
  if (low_.entrants.empty() || low_.target < bound || low_.target >= upper) {
    low_ = {.target = bound + std::min(stride_, upper - bound - 1) - 1, .entrants = {}};
  }
  return low_lead_ <= 0 ? low_ : high_;
}

std::optional<Vertex> TargetSearch::choose_root(const Race& race, std::uint64_t work) const {
  for (const Vertex v : std::span(roots_).first(std::min(roots_.size(), kRootsConsidered))) {
    // A vertex of at most the target's degree could stay alone, and so says nothing.
    if (graph_.degree(v) <= race.target) continue;
    const auto is_alike = [&](const Entrant& other) {
      return difference(graph_, v, other.tree->root()) <= race.target;
    };
    if (std::ranges::any_of(race.entrants, is_alike)) continue;
    if (kPassesToPlant * exact::kWorkPerEdge * Neighbourhood::cost(graph_, v) <= work) return v;
  }
  return std::nullopt;
}

// Null if there is no root that this much work could do anything with.
TargetSearch::Entrant* TargetSearch::choose_entrant(Race& race, std::uint64_t work) {
  std::vector<Entrant>& entrants = race.entrants;
  const auto due = [](std::size_t place, std::uint64_t spent) {
    return (spent + kTurn) * std::max<std::uint64_t>(1, place * kLeaderShare);
  };
  std::size_t next = 0;
  for (std::size_t i = 1; i < entrants.size(); ++i) {
    if (due(i, entrants[i].spent) < due(next, entrants[next].spent)) next = i;
  }
  const bool has_room = entrants.size() < kEntrants;
  if (entrants.empty() || (has_room && due(entrants.size(), 0) < due(next, entrants[next].spent))) {
    if (const std::optional<Vertex> root = choose_root(race, work)) {
      return &entrants.emplace_back(Entrant{
          std::make_unique<exact::OuterTree>(graph_, race.target, *root, proven_.keeps_proof())});
    }
  }
  return entrants.empty() ? nullptr : &entrants[next];
}

void TargetSearch::adjust_stride(std::uint64_t refutation_work) {
  const bool cheap = refutation_work < 2 * std::max(last_refutation_, kTurn / 2);
  stride_ = cheap ? std::min(2 * stride_, proven_.bound()) : std::max(1U, stride_ / 2);
  last_refutation_ = refutation_work;
}

std::optional<std::vector<Label>> TargetSearch::run(Partition& incumbent, std::uint32_t upper,
                                                    std::uint64_t end) {
  workers_.context().progress().stage = "exact search";
  while (proven_.bound() < upper && workers_.work() < end) {
    const std::uint64_t before = workers_.work();
    if (proven_.keeps_proof()) require_room_for_proofs();
    Race& race = choose_race(upper);
    Entrant* entrant = choose_entrant(race, end - before);
    if (entrant == nullptr) {
      if (&race == &low_ || upper - proven_.bound() == 1) break;
      low_lead_ = 0;
      continue;
    }
    exact::OuterTree& tree = *entrant->tree;
    if (&race == &high_) tree.expect_feasible();
    const exact::Verdict verdict = tree.run(workers_, incumbent, std::min(kTurn, end - before));
    const auto spent = static_cast<std::int64_t>(workers_.work() - before);
    entrant->spent += spent;
    race.spent += spent;
    const bool wide = (upper - proven_.bound()) * kUpperPerNarrowGap > upper;
    if (upper - proven_.bound() > 1)
      low_lead_ += &race == &low_ ? spent : -spent * (wide ? kLowPerHighIfWide : 1);
    if (verdict == exact::Verdict::kOpen) continue;
    if (verdict == exact::Verdict::kFeasible) return tree.take_labels();
    std::erase(roots_, tree.root());
    if (verdict == exact::Verdict::kTooLarge) {
      race.entrants.erase(race.entrants.begin() + (entrant - race.entrants.data()));
      continue;
    }
    roots_.insert(roots_.begin(), tree.root());
    proven_.raise(tree.target() + 1, tree.take_proof());
    adjust_stride(race.spent);
    race = {};
  }
  return std::nullopt;
}

}  // namespace mmcc
