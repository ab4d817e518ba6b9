// Decides whether any clustering meets a target, and writes the proof if none does.
#pragma once

#include <list>

#include "bound/exact/lookahead.hpp"
#include "search/partition.hpp"

namespace mmcc::exact {

// It can be left and taken up again.
class OuterTree {
 public:
  // The root is pinned first.
  OuterTree(Graph graph, std::uint32_t target, Vertex root, bool writes_proof);
  OuterTree(const OuterTree&) = delete;
  OuterTree& operator=(const OuterTree&) = delete;

  // Goes on until there is a verdict, or it has done about this much more work. A clustering that
  // it finds keeps as much of the incumbent as it can. The incumbent is left as it was. Throws
  // Interrupted.
  Verdict run(Workers& workers, Partition& incumbent, std::uint64_t work);

  // It then looks longer for clusters.
  void expect_feasible() { hopeful_ = true; }

  Vertex root() const { return root_; }
  std::uint32_t target() const { return target_; }
  Verdict verdict() const { return verdict_; }
  std::vector<Label> take_labels() { return std::move(labels_); }  // If it is feasible.
  std::string take_proof() { return std::move(proof_); }           // If it is refuted.
  std::size_t proof_bytes() const;

 private:
  // An open leaf, and the part of the proof between its own and the next open leaf's.
  struct Case {
    std::vector<Choice> pins;
    std::optional<InnerTree> tree{};
    std::uint64_t spent = 0;
    std::uint64_t next_lookahead = 0;  // When it has spent this much.
    std::uint64_t allowance = 0;       // For that.
    std::string after{};
  };
  using Place = std::list<Case>::iterator;

  void step(Workers& workers, Partition& incumbent, std::uint64_t work);
  void start(Workers& workers, std::span<const Place> fresh);
  void advance(Workers& workers, Place place, std::uint64_t work);
  void conclude(Workers& workers, Place place, Partition& incumbent);
  Place split(Place place, const HubTrial& hub);
  void write_before(Place place, std::string_view text);
  void remove(Place place);

  Graph graph_;
  std::uint32_t target_;
  Vertex root_;
  bool writes_proof_;
  bool hopeful_ = false;
  Verdict verdict_ = Verdict::kOpen;
  std::list<Case> cases_;  // In the order of the proof.
  std::string proof_;      // Up to the first of them.
  std::vector<Label> labels_;
};

}  // namespace mmcc::exact
