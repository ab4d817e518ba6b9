#include "search/anneal.hpp"

#include <cmath>

#include "core/random.hpp"
#include "search/soft_maximum.hpp"

namespace mmcc {
namespace {

// Here a vertex weighs a seventh of one with one more disagreement.
constexpr double kLastTau = 0.5;

// The share of the work that goes on moving groups.
constexpr double kGroupShare = 0.15;

// A move is not tried between clusters that weigh less than this share of the temperature.
constexpr double kColdShare = 0.1;

// What a vertex costs in each pass, and a move beyond its neighbours.
constexpr std::uint64_t kVisitWork = 10;
constexpr std::uint64_t kMoveWork = 20;

// The weight of a vertex just below the maximum, when states with the same maximum are compared.
constexpr double kCrowdingFactor = 0.25;

class Annealer {
 public:
  Annealer(const Region& region, std::span<const Label> start, const Schedule& schedule)
      : region_(region),
        energy_(region, start),
        random_(schedule.seed),
        marks_(region.count(), false) {}

  const Partition& partition() const { return energy_.partition(); }

  // One move changes the logarithm of the energy by less as τ grows and as more vertices share the
  // weight, so the temperature falls with both. Returns the objective.
  std::uint32_t set_temperature(double tau, double heat) {
    tau_ = tau;
    const std::uint32_t worst = energy_.rescale(tau);
    heat_ = heat / (tau * std::sqrt(energy_.total()));
    return worst;
  }

  double crowding(std::uint32_t worst) const {
    double sum = 0;
    for (Vertex u = 0; u < region_.count(); ++u) {
      const std::uint32_t below = worst - partition().disagreements(u);
      sum += below == 0 ? 1 : below == 1 ? kCrowdingFactor : 0;
    }
    return sum;
  }

  // Returns its work.
  std::uint64_t pass() {
    std::uint64_t work = kVisitWork * region_.count();
    for (Vertex u = 0; u < region_.count(); ++u) {
      const Label to = propose(u);
      if (!matters(partition().label(u), to)) continue;
      work += kMoveWork + region_.neighbours.size(u);
      const SoftMaximum::Move move = energy_.price(u, to);
      if (move.change > 0 && !accepts(move.change)) continue;
      energy_.apply(move);
      keep_precision();
    }
    for (group_credit_ += kGroupShare * static_cast<double>(work); group_credit_ > 0;) {
      group_credit_ -= static_cast<double>(kMoveWork + move_group());
    }
    return work;
  }

 private:
  enum class Part { kBeside, kApart, kWhole };

  // A random neighbour's cluster; if that is u's own, now and then a new one.
  Label propose(Vertex u) {
    const Label own = partition().label(u);
    const auto neighbours = region_.neighbours[u];
    const std::uint64_t bits = random_.next();
    const Label label =
        neighbours.empty()
            ? own
            : partition().label(neighbours[((bits >> 32) * neighbours.size()) >> 32]);
    const bool leaves = label == own ? bits % 2 == 0 : bits % 8 == 0;
    return leaves && partition().size(own) > 1 ? partition().unused_label() : label;
  }

  // Between clusters that weigh far less than the temperature, a move would be mere noise.
  bool matters(Label from, Label to) const {
    return from != to &&
           energy_.energy(from) + energy_.energy(to) > kColdShare * heat_ * energy_.total();
  }

  // Metropolis's rule, on the logarithm of the energy.
  double allowance() { return -heat_ * energy_.total() * std::log(1 - random_.unit()); }
  bool accepts(double change) {
    return change < 12 * heat_ * energy_.total() && change < allowance();
  }

  // Weights far below the scale would drown in the rounding errors of the total.
  void keep_precision() {
    if (energy_.total() < 1e-3) energy_.rescale(tau_);
  }

  // Single moves cannot cross the barrier between two good shapes of a large cluster. This moves a
  // whole cluster, or the part of it next to one vertex or not next to it. Returns its work.
  std::uint64_t move_group() {
    const Vertex u = random_.below(region_.count());
    const Label from = partition().label(u);
    const Label to = propose(u);
    if (!matters(from, to) || partition().size(from) == 1) return 0;
    const bool splits = partition().size(to) == 0;
    const auto part = static_cast<Part>(random_.below(splits ? 2 : 3));
    for (const Vertex v : region_.neighbours[u]) marks_[v] = true;
    marks_[u] = true;
    group_.clear();
    std::uint64_t work = partition().size(from) + partition().size(to);
    partition().for_each_member(from, [&](Vertex v) {
      if (part != Part::kWhole && marks_[v] != (part == Part::kBeside)) return;
      group_.push_back(v);
      work += 2 * (region_.neighbours.size(v) + kMoveWork);
    });
    for (const Vertex v : region_.neighbours[u]) marks_[v] = false;
    marks_[u] = false;
    if (!group_.empty() && energy_.try_group(group_, to, allowance())) keep_precision();
    return work;
  }

  const Region& region_;
  SoftMaximum energy_;
  Random random_;
  double tau_ = 1;
  double heat_ = 0;
  double group_credit_ = 0;
  std::vector<bool> marks_;
  std::vector<Vertex> group_;
};

}  // namespace

std::uint64_t pass_work(const Region& region) {
  return region.neighbours.items.size() + (kVisitWork + kMoveWork) * region.count();
}

Annealed anneal(const Region& region, std::span<const Label> start, const Schedule& schedule,
                const std::function<bool()>& stop) {
  Annealer annealer(region, start, schedule);
  Annealed best;
  const double first_tau = std::max(schedule.first_tau, kLastTau);
  for (std::uint64_t work = 0;; work += annealer.pass()) {
    const double tau =
        first_tau *
        std::pow(kLastTau / first_tau,
                 std::min(1.0, static_cast<double>(work) / static_cast<double>(schedule.work)));
    const std::uint32_t worst = annealer.set_temperature(tau, schedule.heat);
    if (worst <= best.standing.worst) {
      const Standing standing{worst, annealer.crowding(worst)};
      const auto labels = annealer.partition().labels();
      if (standing < best.standing) best = {{labels.begin(), labels.end()}, standing};
    }
    best.work = work;
    if (work >= schedule.work || worst <= schedule.good_enough || stop()) return best;
  }
}

}  // namespace mmcc
