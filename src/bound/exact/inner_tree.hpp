// Decides whether clusters exist round some pins, and writes the proof if they do not.
#pragma once

#include <memory>

#include "bound/exact/branching.hpp"
#include "core/context.hpp"

namespace mmcc::exact {

// The threads of a search, each with its workspace.
class Workers {
 public:
  explicit Workers(Context& context)
      : context_(context), spaces_(context.threads(), Workspace(context)) {}

  Context& context() const { return context_; }
  Workspace& own() { return spaces_[0]; }  // The calling thread's.

  // All that they have done, which does not depend on how they shared it.
  std::uint64_t work() const {
    std::uint64_t sum = 0;
    for (const Workspace& space : spaces_) sum += space.work;
    return sum;
  }

  // Runs body(task, workspace) for each task. Throws Interrupted.
  template <typename Body>
  void run(std::size_t tasks, Body body) {
    context_.run_ranges(
        tasks, 1, [&](std::size_t task, std::size_t, int worker) { body(task, spaces_[worker]); });
  }

 private:
  Context& context_;
  std::vector<Workspace> spaces_;
};

// The proof for pins that peeling alone refutes.
inline constexpr const char* kPeeledAway = "k\nx\n";

// It can be left and taken up again.
class InnerTree {
 public:
  struct Options {
    bool writes_proof = false;
    bool seeks_clusters = true;          // If not, it finds them only by the way.
    std::uint64_t first_probe_work = 0;  // Until the first split, if it is more than usual.
  };

  InnerTree(Pinning pinning, Options options);

  // Each goes on until there is a verdict, or it has done this much more work. The first is for one
  // thread, and may be called from a task. Both throw Interrupted.
  Verdict run_alone(Workspace& workspace, std::uint64_t work);
  Verdict run(Workers& workers, std::uint64_t work);

  // Looks for clusters from the top of the tree, which must be open and have been run.
  Verdict seek(Workers& workers, std::uint64_t work);

  const Pinning& pinning() const { return pinning_; }
  Verdict verdict() const { return verdict_; }
  const Clusters& clusters() const { return clusters_; }  // If it is feasible.
  std::string take_proof() { return std::move(proof_); }  // If it is refuted.
  std::size_t proof_bytes() const { return proof_bytes_; }

  // What it knew before the first split.
  std::span<const Known> root_domains() const { return root_.known; }

  // The relaxation's value before the first split. The nearer to 0, the smaller the tree.
  double root_value() const { return root_value_; }

 private:
  // An open node, and the part of the proof between its own and the next open node's.
  struct Piece {
    Node node;
    std::string after;
  };

  Expansion expand_piece(std::size_t depth, Workspace& workspace) const;
  void give_up_proof(Verdict verdict, Clusters clusters);
  void replace_pieces(std::span<Expansion> expansions);

  Pinning pinning_;
  Options options_;
  Verdict verdict_ = Verdict::kOpen;
  std::vector<Piece> stack_;  // The first in the proof is on top.
  std::string proof_;         // Up to that node.
  std::size_t proof_bytes_ = 0;
  GainRates rates_;
  Clusters clusters_;
  std::uint64_t expanded_ = 0;
  bool has_split_ = false;
  double root_value_ = 0;
  Node root_;  // As it was at the first split.
};

}  // namespace mmcc::exact
