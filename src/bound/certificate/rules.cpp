// Both rules assume a clustering in which no vertex has more disagreements than the target, and in
// which each vertex takes one of its choices. They drop only choices that no such clustering takes.
// N[v] is v with its neighbours, so v in the cluster C has |N[v] xor C| disagreements.
//
// The work is in integers, and reads only the neighbourhoods that a deduction names and the listed
// vertices. It shares no code with the search that finds proofs, and must stay that way.
#include "bound/certificate/rules.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace mmcc::checker {
namespace {

// Holds a sum of costs over 2^32 vertices.
__extension__ using Total = __int128;

}  // namespace

Rules::Rules(Context& context, const Graph& graph, std::int64_t target, Domains& domains)
    : context_(context),
      graph_(graph),
      target_(target),
      domains_(domains),
      places_(graph.vertex_count()) {}

void Rules::add_pin(std::span<const Pin> pins) {
  const Pin& last = pins.back();
  if (!domains_.allows(last.vertex, last.cluster)) domains_.refute();
  if (domains_.refuted()) return;
  // A pin has something new to say only once its possible mates have become fewer.
  std::vector<std::int64_t> mates;
  for (const Pin& pin : pins) mates.push_back(possible_mates(pin));
  mates.back() = -1;
  domains_.keep(last.vertex, only(last.cluster));
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = pins.size(); i-- > 0 && !domains_.refuted();) {
      const std::int64_t now = possible_mates(pins[i]);
      if (std::exchange(mates[i], now) == now) continue;
      apply_pair_rule(pins[i]);
      changed = true;
    }
  }
}

std::int64_t Rules::possible_mates(const Pin& pin) const {
  std::int64_t count = 0;
  for_closed_neighbours(pin.vertex, [&](Vertex w) { count += domains_.allows(w, pin.cluster); });
  return count;
}

// If u and v share the cluster C, each member of N[u], and each of N[v], is a disagreement of one
// of the two unless it is in N[u], N[v] and C at once. Together they can afford twice the target.
void Rules::apply_pair_rule(const Pin& pin) {
  context_.throw_if_cancelled();
  clear_table(1);
  for_closed_neighbours(pin.vertex, [&](Vertex w) {
    if (domains_.allows(w, pin.cluster)) for_closed_neighbours(w, [&](Vertex u) { ++*numbers(u); });
  });
  const std::int64_t cap = 2 * target_ - domains_.size(pin.vertex);
  domains_.filter(pin.cluster, near_, cap, [&](Vertex u) {
    const std::int64_t shared = is_near(u) ? *numbers(u) : 0;
    return domains_.size(u) - 2 * shared <= cap;
  });
}

bool Rules::applies(const Term& term) const {
  const unsigned none = domains_.clusters();
  const Choices choices = domains_.choices(term.vertex);
  if (term.inside) return term.where < none && choices == only(static_cast<unsigned>(term.where));
  return (choices & term.where & ~only(none)) == 0;
}

// The sum reads: over all vertices u, the costs of the choices taken add up to at most the budget.
// Choice c costs u everyone[c] + numbers(u)[c].
void Rules::add_up(std::span<const Term> terms, bool narrow) {
  const unsigned none = domains_.clusters();
  const unsigned least = none + 1;  // The column for the cost of the cheapest choice.
  clear_table(least + 1);
  std::vector<std::int64_t> everyone(none + 1);
  Total slack = 0;
  for (const Term& term : terms) {
    context_.throw_if_cancelled();
    if (term.inside) {
      // |N[v]| + |C| - 2 |N[v] and C| <= target
      everyone[term.where] += term.weight;
      for_closed_neighbours(term.vertex,
                            [&](Vertex u) { numbers(u)[term.where] -= 2 * term.weight; });
      slack += Total{term.weight} * (target_ - domains_.size(term.vertex));
    } else {
      // The sum over those clusters C of |N[v] and C| <= target
      for (Choices left = term.where & (only(none) - 1); left != 0; left &= left - 1) {
        const int c = std::countr_zero(left);
        for_closed_neighbours(term.vertex, [&](Vertex u) { numbers(u)[c] += term.weight; });
      }
      slack += Total{term.weight} * target_;
    }
  }

  // After this, a vertex that is not near can take "none", which costs 0, and has nothing cheaper.
  for (const Vertex u : domains_.listed()) {
    if (!domains_.allows(u, none)) numbers(u);
  }
  for (const Vertex u : near_) {
    std::int64_t* const own = numbers(u);
    own[least] = std::numeric_limits<std::int64_t>::max();
    for (unsigned c = 0; c <= none; ++c) {
      if (domains_.allows(u, c)) own[least] = std::min(own[least], everyone[c] + own[c]);
    }
    slack -= own[least];
  }
  if (slack < 0) return domains_.refute();

  for (unsigned c = 0; narrow && c <= none; ++c) {
    domains_.filter(c, near_, everyone[c] <= slack ? kNoCap : 0, [&](Vertex u) {
      return everyone[c] + (is_near(u) ? numbers(u)[c] - numbers(u)[least] : 0) <= slack;
    });
  }
}

void Rules::clear_table(std::size_t width) {
  for (const Vertex u : near_) places_[u] = 0;
  near_.clear();
  table_.clear();
  width_ = width;
}

std::int64_t* Rules::numbers(Vertex u) {
  if (!is_near(u)) {
    near_.push_back(u);
    places_[u] = static_cast<Vertex>(near_.size());
    table_.resize(table_.size() + width_);
  }
  return &table_[(places_[u] - 1) * width_];
}

}  // namespace mmcc::checker
