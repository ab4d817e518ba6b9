// The inner tree knows little about a hub that is in none of its clusters. A pin that opens a
// cluster for it says far more, and is often refuted in a few nodes, which fixes the hub inside.
//
// A refutation stays valid under more pins as long as no cluster is added, so one pass over the
// hubs can pin many of them.
#include "bound/exact/lookahead.hpp"

#include <algorithm>
#include <cmath>
#include <list>

#include "graph/traverse.hpp"

namespace mmcc::exact {
namespace {

constexpr std::size_t kHubs = 8;

// Another cluster slows every node, so it must close this share of the relaxation's gap.
constexpr double kMinClusterGain = 0.05;

// A split starts the inner tree again in each case, so one of them must close this much.
constexpr double kMinSplitGain = 0.5;

// Added to the least gain, so that 0 does not hide the greatest.
constexpr double kLeastGain = 0.02;

// About one node.
constexpr std::uint64_t kTrialTurn = 3'000'000;

// A pin says little more than its near twin has.
constexpr std::uint64_t kTargetPerTwinDifference = 6;

struct Hub {
  HubTrial trial;
  std::vector<double> gains;  // Of the choices that are left, as shares of the gap.
};

// Above 0 if the hub is worth pinning.
double merit(const Hub& hub) {
  const auto [least, most] = std::ranges::minmax(hub.gains);
  if (hub.gains.size() == 1) return most < kMinClusterGain ? 0 : 2 + most;
  // With one cluster open, the inner tree does better without a split.
  if (most < kMinSplitGain || hub.trial.proofs.size() == 2) return 0;
  return std::sqrt(least + kLeastGain) * most / static_cast<double>(hub.gains.size() - 1);
}

// The heavy vertices of highest degree that the tree has not placed in a cluster, without near
// twins.
std::vector<Known> choose_hubs(const InnerTree& tree) {
  const Pinning& pinning = tree.pinning();
  const Graph& graph = pinning.graph();
  std::vector<Vertex> unplaced;
  for (const auto [v, domain, loose] : tree.root_domains()) {
    if (pinning.is_heavy(v) && (is_open(domain) || domain == pinning.none())) unplaced.push_back(v);
  }
  std::ranges::stable_sort(unplaced, std::greater{}, [&](Vertex v) { return graph.degree(v); });
  std::vector<Known> hubs;
  for (const Vertex v : unplaced) {
    const auto is_twin = [&](Known hub) {
      return difference(graph, v, hub.vertex) * kTargetPerTwinDifference < pinning.target();
    };
    if (std::ranges::none_of(hubs, is_twin)) hubs.push_back({v, pinning.domain(v)});
    if (hubs.size() == kHubs) break;
  }
  return hubs;
}

// The choices take turns, each for up to this much work, until only one is left.
Hub try_hub(const Pinning& pinning, Known known, double value, std::uint64_t work,
            bool writes_proof, Workspace& workspace) {
  Hub hub{.trial = {known.vertex, {}}, .gains = {}};
  hub.trial.proofs.resize(pinning.clusters() + 1);
  std::list<InnerTree> open;
  for (std::uint32_t c = 0; c <= pinning.clusters(); ++c) {
    if (c < pinning.clusters() && !allows(known.domain, c)) {
      hub.trial.proofs[c] = kPeeledAway;  // It has been once, and will be again.
      continue;
    }
    std::vector<Choice> pins = pinning.pins();
    pins.push_back({known.vertex, c});
    open.emplace_front(Pinning(pinning.graph(), pinning.target(), pins, workspace),
                       InnerTree::Options{.writes_proof = writes_proof, .seeks_clusters = false});
  }
  for (std::uint32_t turn = 0; turn < std::max<std::uint64_t>(1, work / kTrialTurn); ++turn) {
    for (auto tree = open.begin();
         tree != open.end() &&
         (open.size() > 1 || tree->pinning().clusters() > pinning.clusters());) {
      if (tree->run_alone(workspace, kTrialTurn) == Verdict::kRefuted) {
        hub.trial.proofs[tree->pinning().pins().back().cluster] = tree->take_proof();
        tree = open.erase(tree);
      } else {
        ++tree;
      }
    }
  }
  for (const InnerTree& tree : open)
    hub.gains.push_back(value < 0 ? std::clamp(1 - tree.root_value() / value, 0.0, 1.0) : 0);
  return hub;
}

}  // namespace

std::vector<HubTrial> choose_pins(Workers& workers, const InnerTree& tree, std::uint64_t work,
                                  bool writes_proof) {
  const Pinning& pinning = tree.pinning();
  const double value = tree.root_value();
  const std::uint32_t clusters = pinning.clusters();
  if (clusters == kMaxClusters) return {};
  const std::vector<Known> known = choose_hubs(tree);
  std::vector<Hub> hubs(known.size());
  workers.run(hubs.size(), [&](std::size_t i, Workspace& workspace) {
    hubs[i] = try_hub(pinning, known[i], value, work / (2 * hubs.size()), writes_proof, workspace);
  });
  std::vector<HubTrial> chosen;
  Hub* best = nullptr;
  for (Hub& hub : hubs) {
    if (hub.gains.empty()) return {std::move(hub.trial)};
    if (hub.gains.size() == 1 && hub.trial.proofs.back()) {
      chosen.push_back(std::move(hub.trial));
    } else if (merit(hub) > (best == nullptr ? 0 : merit(*best))) {
      best = &hub;
    }
  }
  // A split is better judged again under the new pins.
  if (best != nullptr && (chosen.empty() || best->gains.size() == 1))
    chosen.push_back(std::move(best->trial));
  return chosen;
}

}  // namespace mmcc::exact
