// Each leaf is a set of pins, with an inner tree that looks for clusters round them. If there are
// none, the leaf is refuted. If there are, and they extend to a whole clustering, the target is
// met. Otherwise the vertex that found no cluster is pinned in every way: to each open cluster, and
// to a new one. A leaf that resists looks ahead for hubs to pin.
//
// The open leaves take turns, so that one hard refutation cannot hide an easy clustering.
#include "bound/exact/outer_tree.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bound/exact/completion.hpp"

namespace mmcc::exact {
namespace {

// Only the first leaves take turns, which bounds the memory.
constexpr std::size_t kActiveCases = 32;

// A new leaf has its first turn on one thread, beside its siblings.
constexpr std::uint64_t kFirstTurn = 5'000'000;
constexpr std::uint64_t kTurn = 50'000'000;

// A leaf searches for as long as its last lookahead took before it has another. After one that
// finds no pin, it searches longer, and allows the next one more.
constexpr std::uint64_t kFirstLookahead = 50'000'000;
constexpr std::uint64_t kLookaheadGrowth = 4;

constexpr std::uint64_t kPatienceAfterFailure = 3;

// A clustering that is hard to find takes some thousands of moves.
constexpr std::uint64_t kLeastHopefulSeeking = 100'000'000;

std::uint32_t clusters_of(std::span<const Choice> pins) {
  return std::ranges::max(pins, {}, &Choice::cluster).cluster + 1;
}

}  // namespace

OuterTree::OuterTree(Graph graph, std::uint32_t target, Vertex root, bool writes_proof)
    : graph_(std::move(graph)), target_(target), root_(root), writes_proof_(writes_proof) {
  cases_.push_back(
      {.pins = {{root, 0}}, .next_lookahead = kFirstLookahead, .allowance = kFirstLookahead});
  write_before(cases_.begin(), fmt::format("v {}\n", root));
}

std::size_t OuterTree::proof_bytes() const {
  std::size_t bytes = proof_.size();
  for (const Case& each : cases_)
    bytes += each.after.size() + (each.tree ? each.tree->proof_bytes() : 0);
  return bytes;
}

void OuterTree::write_before(Place place, std::string_view text) {
  if (writes_proof_) (place == cases_.begin() ? proof_ : std::prev(place)->after) += text;
}

void OuterTree::remove(Place place) {
  write_before(place, place->after);
  cases_.erase(place);
  if (cases_.empty()) verdict_ = Verdict::kRefuted;
}

Verdict OuterTree::run(Workers& workers, Partition& incumbent, std::uint64_t work) {
  for (const std::uint64_t end = workers.work() + work;
       verdict_ == Verdict::kOpen && workers.work() < end;) {
    step(workers, incumbent, end - workers.work());
  }
  return verdict_;
}

void OuterTree::step(Workers& workers, Partition& incumbent, std::uint64_t work) {
  std::vector<Place> fresh;
  auto least_spent = cases_.begin();
  auto place = cases_.begin();
  for (std::size_t i = 0; i < kActiveCases && place != cases_.end(); ++i, ++place) {
    if (!place->tree) {
      fresh.push_back(place);
    } else if (place->tree->verdict() != Verdict::kOpen && fresh.empty()) {
      return conclude(workers, place, incumbent);
    }
    if (place->spent < least_spent->spent) least_spent = place;
  }
  if (!fresh.empty()) return start(workers, fresh);
  advance(workers, least_spent, work);
}

void OuterTree::start(Workers& workers, std::span<const Place> fresh) {
  workers.run(fresh.size(), [&](std::size_t i, Workspace& workspace) {
    Case& each = *fresh[i];
    each.tree.emplace(Pinning(graph_, target_, each.pins, workspace),
                      InnerTree::Options{.writes_proof = writes_proof_});
    each.tree->run_alone(workspace, kFirstTurn);
  });
}

void OuterTree::advance(Workers& workers, Place place, std::uint64_t work) {
  const std::uint64_t before = workers.work();
  if (place->spent < place->next_lookahead) {
    place->tree->run(workers, std::min({work, kTurn, place->next_lookahead - place->spent}));
    place->spent += workers.work() - before;
    return;
  }
  const std::uint64_t seeking = std::max(place->allowance, hopeful_ ? kLeastHopefulSeeking : 0);
  if (place->tree->seek(workers, seeking) == Verdict::kFeasible) return;
  const std::vector<HubTrial> hubs =
      choose_pins(workers, *place->tree, place->allowance, writes_proof_);
  const std::uint64_t cost = workers.work() - before;
  if (hubs.empty()) {
    place->allowance *= kLookaheadGrowth;
    place->next_lookahead = place->spent + std::max(place->allowance, cost) * kPatienceAfterFailure;
  } else {
    place->next_lookahead = cost;
  }
  for (const HubTrial& hub : hubs) place = split(place, hub);
}

// Returns the last of the leaves that take its place, if there are any.
OuterTree::Place OuterTree::split(Place place, const HubTrial& hub) {
  write_before(place, fmt::format("v {}\n", hub.vertex));
  auto last = cases_.end();
  for (std::uint32_t c = 0; c < hub.proofs.size(); ++c) {
    if (hub.proofs[c]) {
      write_before(place, *hub.proofs[c]);
    } else {
      last = cases_.insert(place, {.pins = place->pins,
                                   .next_lookahead = place->next_lookahead,
                                   .allowance = place->allowance});
      last->pins.push_back({hub.vertex, c});
    }
  }
  remove(place);
  return last;
}

void OuterTree::conclude(Workers& workers, Place place, Partition& incumbent) {
  InnerTree& tree = *place->tree;
  if (tree.verdict() == Verdict::kRefuted) {
    write_before(place, tree.take_proof());
    return remove(place);
  }
  if (tree.verdict() == Verdict::kTooLarge) {
    verdict_ = Verdict::kTooLarge;
    return;
  }
  auto completed = complete(workers, tree.pinning(), tree.clusters(), incumbent);
  if (auto* labels = std::get_if<std::vector<Label>>(&completed)) {
    labels_ = std::move(*labels);
    verdict_ = Verdict::kFeasible;
    return;
  }
  const std::uint32_t clusters = clusters_of(place->pins);
  if (clusters == kMaxClusters) {
    verdict_ = Verdict::kTooLarge;
    return;
  }
  split(place,
        {std::get<Vertex>(completed), std::vector<std::optional<std::string>>(clusters + 1)});
}

}  // namespace mmcc::exact
