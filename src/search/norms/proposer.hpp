// Chooses where a group should move, at some temperature.
#pragma once

#include "core/random.hpp"
#include "search/norms/state.hpp"

namespace mmcc::norms {

inline constexpr Label kAlone = ~Label{0};
inline constexpr Label kStay = kAlone - 1;

// A vertex's part of what annealing minimises. Its slope is 1 where the cost is the unit.
struct Energy {
  Goal goal;
  double unit = 1;
  double penalty = 0;  // For each unit of cost above the cap.

  double operator()(Cost cost) const {
    const auto value = static_cast<double>(cost);
    const double plain =
        goal.power == 1 ? value : to_power(value / unit, goal.power) * unit / goal.power;
    return cost > goal.cap ? plain + penalty * static_cast<double>(cost - goal.cap) : plain;
  }
};

struct Proposal {
  Label to = kStay;
  Label runner_up = kAlone;  // The other cluster that suits the group best.
  Cost margin = kNoCap;      // How much dearer that one is for the group than its own.
  bool is_drawn = false;     // Whether that one suits the group better than being alone.
};

// One thread's scratch space. It only reads the state.
class alignas(64) Proposer {
 public:
  Proposer(const CostModel& model, const State& state);

  // At the temperature 0 it proposes only moves that gain, or that tie and even out the sizes.
  Proposal propose(const Group& group, const Energy& energy, double temperature, Random random);

  std::span<Cost> pulls() { return pulls_; }
  std::uint64_t work() const { return work_; }  // In neighbours looked at.

 private:
  struct Offer {
    Label label = kStay;
    Cost pull = 0;
  };

  void collect_offers(const Group& group);
  const Offer& choose_offer(const Group& group, double temperature, std::uint64_t draw) const;
  Cost own_cost(const Group& group, const Offer& offer) const;
  bool accepts(const Group& group, const Offer& offer, Cost own_change, const Energy& energy,
               double allowance, double most_members);

  const CostModel& model_;
  const State& state_;
  Offer own_;
  std::span<const Offer> offers_;     // One for each other cluster. They lie in seen_.
  std::vector<Offer> seen_;           // One for each listed pair that leaves the cluster.
  std::vector<Offer> table_;          // A hash table by label. It is empty between uses.
  std::vector<std::uint32_t> slots_;  // Those in use.
  std::vector<Cost> pulls_;
  std::uint64_t work_ = 0;
};

// What a visit costs beyond the neighbours.
inline constexpr std::uint64_t kWorkPerVisit = 12;

}  // namespace mmcc::norms
