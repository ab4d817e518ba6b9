// A depth-first search in rounds. A round expands the first few open nodes in parallel from the
// same state, and puts their children in their places. The number is fixed, so the tree and its
// proof are the same on any number of threads. Few nodes are open at once, so only the proof grows.
#include "bound/exact/inner_tree.hpp"

#include <array>

namespace mmcc::exact {
namespace {

// Enough to keep a laptop's threads level. A long search takes more, for larger machines.
constexpr std::size_t kMinRoundNodes = 16;
constexpr std::size_t kMaxRoundNodes = 256;
constexpr std::uint64_t kExpandedPerRoundNode = 256;

// Clusters that exist are mostly found at once. Later nodes are only rounded, but for one in so
// many.
constexpr std::uint64_t kRepairWork = 2'000'000;
constexpr std::uint64_t kRepairPeriod = 32;

// A probe that fails is wasted, so this is a small part of a node.
constexpr std::uint64_t kProbeWork = 1'000'000;

constexpr std::size_t kSeekers = 2;

}  // namespace

InnerTree::InnerTree(Pinning pinning, Options options)
    : pinning_(std::move(pinning)), options_(options) {
  if (options.writes_proof) proof_ = pinning_.refuted() ? kPeeledAway : "k\n";
  if (pinning_.refuted()) {
    verdict_ = Verdict::kRefuted;
  } else {
    stack_.push_back({{.known = pinning_.core(), .tight = {}, .basics = {}}, ""});
  }
}

Expansion InnerTree::expand_piece(std::size_t depth, Workspace& workspace) const {
  const bool looks_long =
      options_.seeks_clusters && ((expanded_ + depth) % kRepairPeriod == 0 || expanded_ == 1);
  return expand(pinning_, stack_[stack_.size() - 1 - depth].node, rates_,
                {.writes_proof = options_.writes_proof,
                 .repair_work = looks_long ? kRepairWork : 0,
                 .probe_work = std::max(kProbeWork, has_split_ ? 0 : options_.first_probe_work)},
                workspace);
}

void InnerTree::give_up_proof(Verdict verdict, Clusters clusters) {
  verdict_ = verdict;
  clusters_ = std::move(clusters);
  stack_ = {};
  proof_ = {};
  proof_bytes_ = 0;
}

void InnerTree::replace_pieces(std::span<Expansion> expansions) {
  std::vector<Piece> pieces;  // In the order of the proof.
  const auto write = [&](const std::string& text) {
    (pieces.empty() ? proof_ : pieces.back().after) += text;
  };
  for (Expansion& expansion : expansions) {
    ++expanded_;
    if (!has_split_) root_value_ = expansion.value;
    if (!has_split_ && !expansion.children.empty()) {
      // A child's vertices come in the same order, so its siblings' choices add up to the parent's.
      root_ = expansion.children.front().node;
      for (const Child& child : expansion.children) {
        for (std::size_t i = 0; i < root_.known.size(); ++i)
          root_.known[i].domain |= child.node.known[i].domain;
      }
    }
    has_split_ = has_split_ || expansion.children.size() > 1;
    for (const auto& observation : expansion.observations) rates_.learn(observation);
    if (expansion.verdict == Verdict::kFeasible || expansion.verdict == Verdict::kTooLarge) {
      return give_up_proof(expansion.verdict, std::move(expansion.clusters));
    }
    write(expansion.lines);
    proof_bytes_ += expansion.lines.size();
    for (Child& child : expansion.children) {
      write(child.line);
      pieces.push_back({std::move(child.node), ""});
    }
    write(stack_.back().after);
    stack_.pop_back();
  }
  std::move(pieces.rbegin(), pieces.rend(), std::back_inserter(stack_));
  if (stack_.empty()) verdict_ = Verdict::kRefuted;
}

Verdict InnerTree::run_alone(Workspace& workspace, std::uint64_t work) {
  for (const std::uint64_t end = workspace.work + work;
       verdict_ == Verdict::kOpen && workspace.work < end;) {
    workspace.context->throw_if_cancelled();
    Expansion expansion = expand_piece(0, workspace);
    replace_pieces({&expansion, 1});
  }
  return verdict_;
}

Verdict InnerTree::seek(Workers& workers, std::uint64_t work) {
  std::array<std::optional<Clusters>, kSeekers> found;
  workers.run(kSeekers, [&](std::size_t i, Workspace& workspace) {
    found[i] = seek_clusters(pinning_, root_, work / kSeekers, expanded_ * kSeekers + i, workspace);
  });
  for (std::optional<Clusters>& clusters : found) {
    if (clusters && verdict_ == Verdict::kOpen)
      give_up_proof(Verdict::kFeasible, std::move(*clusters));
  }
  return verdict_;
}

Verdict InnerTree::run(Workers& workers, std::uint64_t work) {
  for (const std::uint64_t end = workers.work() + work;
       verdict_ == Verdict::kOpen && workers.work() < end;) {
    const std::size_t nodes = std::clamp<std::uint64_t>(expanded_ / kExpandedPerRoundNode,
                                                        kMinRoundNodes, kMaxRoundNodes);
    std::vector<Expansion> expansions(std::min(nodes, stack_.size()));
    workers.run(expansions.size(), [&](std::size_t depth, Workspace& workspace) {
      expansions[depth] = expand_piece(depth, workspace);
    });
    replace_pieces(expansions);
  }
  return verdict_;
}

}  // namespace mmcc::exact
