// The group's own cost in each neighbouring cluster comes from one pass over its edges. For the
// total that is half of the whole change, so the group takes the cheapest cluster after some noise,
// which samples the exact distribution of annealing. For any other goal it only suggests one
// cluster, and Metropolis's rule judges the change to every member.
#include "search/norms/proposer.hpp"

#include <array>
#include <bit>

#include "core/counting.hpp"

namespace mmcc::norms {
namespace {

constexpr std::uint32_t kNoiseBits = 10;

// Evenly spaced quantiles, since a logarithm for each offer would cost more than finding it. They
// are shuffled, so that a run of them is a fair sample.
struct Noise {
  std::array<float, 1U << kNoiseBits> exponential{};
  std::array<float, 1U << kNoiseBits> gumbel{};

  Noise() {
    for (std::size_t i = 0; i < gumbel.size(); ++i) {
      const double draw =
          -std::log((static_cast<double>(i) + 0.5) / static_cast<double>(gumbel.size()));
      exponential[i] = static_cast<float>(draw);
      gumbel[i] = static_cast<float>(-std::log(draw));
    }
    Random(0).shuffle(gumbel);
  }
};

const Noise kNoise;

// A smaller gain, as a share of a typical pair's cost, may be a rounding error.
constexpr double kLeastGain = 1e-9;

constexpr std::uint64_t kWorkPerMember = 2;

// Judging a move takes time for each member of its clusters. Where they are larger than this many
// times the work of finding it, it is judged only now and then, so that a pass stays linear.
constexpr std::uint64_t kMembersPerWork = 16;

// The table fits the first cache, and is so empty that the search for a slot is easy to predict.
constexpr int kMinTableBits = 10;

}  // namespace

Proposer::Proposer(const CostModel& model, const State& state)
    : model_(model), state_(state), pulls_(state.tracks_costs() ? model.count() : 0) {}

// The loops have almost no branches that depend on the labels, which would be unpredictable.
void Proposer::collect_offers(const Group& group) {
  std::size_t volume = 0;
  for (const Vertex u : group.members) volume += model_.pairs().degree(u);
  if (seen_.size() <= volume) {
    seen_.resize(volume + 1);
    slots_.resize(volume + 1);
  }
  const Label own = state_.label(group.members[0]);
  Offer* const seen = seen_.data();
  Cost own_pull = 0;
  std::size_t foreign = 0;
  for (const Vertex u : group.members) {
    model_.for_each_pull(u, [&](Vertex v, Cost pull) {
      const Label label = state_.label(v);
      const bool inside = group.ids != nullptr && group.ids[v] == group.id;
      seen[foreign] = {label, pull};
      foreign += static_cast<std::size_t>(label != own);
      own_pull += pull * (static_cast<Cost>(label == own) - static_cast<Cost>(inside));
    });
  }
  own_ = {own, own_pull};
  const int bits = std::clamp<int>(
      std::bit_width(std::min<std::size_t>(foreign, model_.count())) + 1, kMinTableBits, 32);
  const auto mask = static_cast<std::uint32_t>((std::uint64_t{1} << bits) - 1);
  if (table_.size() <= mask) table_.resize(std::size_t{mask} + 1);
  Offer* const table = table_.data();
  std::uint32_t* const slots = slots_.data();
  std::size_t count = 0;
  for (const auto& [label, pull] : std::span(seen, foreign)) {
    std::uint32_t slot = scramble(label) >> (32 - bits);
    while (std::min(table[slot].label ^ label, table[slot].label ^ kStay) != 0)
      slot = (slot + 1) & mask;
    slots[count] = slot;
    count += static_cast<std::size_t>(table[slot].label == kStay);
    table[slot].label = label;
    table[slot].pull += pull;
  }
  for (std::size_t i = 0; i < count; ++i) seen[i] = std::exchange(table[slots[i]], {});
  seen[count] = {kAlone, 0};
  count += static_cast<std::size_t>(state_.size(own) > static_cast<Cost>(group.members.size()));
  offers_ = {seen, count};
  work_ += volume + 2 * count + kWorkPerVisit;
}

// The cheapest after noise. An offer's place replaces the last bits of its price, so that the loop
// needs only a minimum.
const Proposer::Offer& Proposer::choose_offer(const Group& group, double temperature,
                                              std::uint64_t draw) const {
  constexpr double kFavourSmall = 1 + 1e-7;
  const double push =
      kFavourSmall * static_cast<double>(model_.push()) * static_cast<double>(group.members.size());
  const std::uint64_t place_bits = std::bit_ceil(offers_.size()) - 1;
  double least = std::numeric_limits<double>::max();
  for (std::size_t i = 0; i < offers_.size(); ++i) {
    const auto& [label, pull] = offers_[i];
    const auto size =
        static_cast<double>(state_.size(label == kAlone ? state_.unused_label() : label));
    const double price = push * size - static_cast<double>(pull) -
                         temperature * kNoise.gumbel[(draw + i) % kNoise.gumbel.size()];
    least = std::min(
        least, std::bit_cast<double>((std::bit_cast<std::uint64_t>(price) & ~place_bits) | i));
  }
  return offers_[std::bit_cast<std::uint64_t>(least) & place_bits];
}

// Of the pairs between the group and the rest, above what they would cost if it were alone.
Cost Proposer::own_cost(const Group& group, const Offer& offer) const {
  if (offer.label == kAlone) return 0;
  const auto movers = static_cast<Cost>(group.members.size());
  const Cost others = state_.size(offer.label) - (offer.label == own_.label ? movers : 0);
  // Two huge clusters could pass 63 bits, and are then far apart anyway.
  Cost push = 0;
  if (__builtin_mul_overflow(model_.push() * movers, others, &push)) return kNoCap / 2;
  return std::min(push, kNoCap / 2) - offer.pull;
}

bool Proposer::accepts(const Group& group, const Offer& offer, Cost own_change,
                       const Energy& energy, double allowance, double most_members) {
  const Label from = own_.label;
  const Label to = offer.label == kAlone ? state_.unused_label() : offer.label;
  // With nobody above the cap, it can only add to the change in the total.
  const bool may_relieve = state_.is_overdrawn(from) || state_.is_overdrawn(to);
  if (energy.goal.power == 1 && !may_relieve && static_cast<double>(own_change) > allowance)
    return false;
  if (static_cast<double>(state_.bystanders(from, to)) > most_members) return false;
  double change = 0;
  state_.for_each_change(group, to, pulls_, [&](Vertex v, Cost cost) {
    change += energy(cost) - energy(state_.cost(v));
  });
  work_ += kWorkPerMember * state_.bystanders(from, to);
  for (const Vertex u : group.members) work_ += model_.pairs().degree(u);
  return change / 2 <= allowance;
}

Proposal Proposer::propose(const Group& group, const Energy& energy, double temperature,
                           Random random) {
  const std::uint64_t work_before = work_;
  collect_offers(group);
  if (offers_.empty()) return {};
  const auto draw = [&] { return random.next() >> (64 - kNoiseBits); };
  const Cost now = own_cost(group, own_);
  const std::uint64_t first_draw = draw();
  const Offer* best = &choose_offer(group, temperature, first_draw);
  const Cost there = own_cost(group, *best);
  Proposal proposal{.runner_up = best->label, .margin = there - now, .is_drawn = there < 0};
  if (!state_.tracks_costs()) {
    const double luck =
        kNoise.gumbel[(first_draw + (best - offers_.data())) % kNoise.gumbel.size()] -
        kNoise.gumbel[draw()];
    // A vertex that leaves a cluster for nothing is free to pair up with another.
    const bool evens_out =
        temperature == 0 && proposal.margin == 0 && model_.push() != 0 &&
        (best->label == kAlone ? 0 : state_.size(best->label)) + std::ssize(group.members) <
            state_.size(own_.label);
    if (evens_out || static_cast<double>(proposal.margin) < temperature * luck)
      proposal.to = best->label;
    return proposal;
  }
  const double allowance = temperature * kNoise.exponential[draw()] - kLeastGain * model_.typical();
  const double most_members =
      static_cast<double>(kMembersPerWork * (work_ - work_before)) / (1 - random.unit());
  // A move that is dear for the group may be what another vertex needs.
  const Offer* any = &offers_[random.below(static_cast<std::uint32_t>(offers_.size()))];
  if (random.next() % 2 == 0) std::swap(best, any);
  for (const Offer* offer : {best, any}) {
    if (accepts(group, *offer, own_cost(group, *offer) - now, energy, allowance, most_members)) {
      proposal.to = offer->label;
      break;
    }
    if (best == any) break;
  }
  return proposal;
}

}  // namespace mmcc::norms
