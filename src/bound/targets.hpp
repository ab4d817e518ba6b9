// Closes the gap between the bound and the best clustering from both ends.
#pragma once

#include <memory>

#include "bound/exact/outer_tree.hpp"
#include "bound/proven.hpp"

namespace mmcc {

// It can be left and taken up again. It refers to all that it is made from.
class TargetSearch {
 public:
  TargetSearch(exact::Workers& workers, const Graph& graph, Proven& proven)
      : workers_(workers), graph_(graph), proven_(proven) {}

  // Where new trees start, the best first.
  void set_roots(std::vector<Vertex> roots) { roots_ = std::move(roots); }

  // Returns the labels of a clustering that beats the incumbent, whose objective is upper, as soon
  // as it finds one. Otherwise it goes on until the bound meets upper, no root is left, or the
  // workers' count of work reaches end. Throws Interrupted, also if the proofs outgrow their room.
  // The incumbent is left as it was.
  std::optional<std::vector<Label>> run(Partition& incumbent, std::uint32_t upper,
                                        std::uint64_t end);

 private:
  struct Entrant {
    std::unique_ptr<exact::OuterTree> tree;
    std::uint64_t spent = 0;
  };

  // Trees from several roots, for one target. The first has most of the work.
  struct Race {
    std::uint32_t target = 0;
    std::vector<Entrant> entrants;  // None if the race has not begun.
    std::uint64_t spent = 0;
  };

  void require_room_for_proofs() const;
  Race& choose_race(std::uint32_t upper);
  Entrant* choose_entrant(Race& race, std::uint64_t work);
  std::optional<Vertex> choose_root(const Race& race, std::uint64_t work) const;
  void adjust_stride(std::uint64_t refutation_work);

  exact::Workers& workers_;
  const Graph& graph_;
  Proven& proven_;
  std::vector<Vertex> roots_;
  Race low_;                   // Just above the bound.
  Race high_;                  // Just below the incumbent.
  std::int64_t low_lead_ = 0;  // How much more than its share of the work the low one has had.
  std::uint32_t stride_ = 1;
  std::uint64_t last_refutation_ = 0;  // Its work.
};

}  // namespace mmcc
