// The simplex's basis: setting it up from a node, saving it, and what it means.
//
// The rule that a column's shares add up to 1 is left implicit. Each column has a key choice, which
// takes whatever its other choices leave. The basis proper has only the tight rows, as many as t
// and the other basic choices, and that is seldom more than a few dozen.
#include <cmath>

#include "bound/exact/simplex.hpp"
#include "core/random.hpp"

namespace mmcc::exact {
namespace {

// Many columns look alike to the few tight rows. Costs of up to this much break their ties, which
// would otherwise stall the search.
constexpr float kPerturbation = 1e-5F;

constexpr double kMinPivot = 1e-7;
constexpr double kMostNegativeWeight = -1e-3;

float perturbation(Vertex v, std::uint32_t cluster) {
  const auto bits = static_cast<std::int32_t>(mix((std::uint64_t{cluster} << 32) + v + 1));
  return static_cast<float>(bits) * 0x1p-31F * kPerturbation;
}

}  // namespace

Simplex::Simplex(const Frame& frame, const Node& node, Scratch& scratch)
    : frame_(&frame),
      scratch_(&scratch),
      domains_(frame.span, only(frame.clusters)),
      keys_(frame.column_span, frame.clusters),
      sizes_(frame.settled_sizes.begin(), frame.settled_sizes.end()),
      near_(frame.settled_near) {
  scratch.slopes.assign(std::size_t{frame.clusters + 1} * frame.column_span, 0);
  for (auto* each : {&scratch.key_costs, &scratch.key_slopes, &scratch.steps})
    each->resize(frame.column_span);
  scratch.excesses.resize(frame.span);
  scratch.terms.resize(frame.clusters);
  for (std::uint32_t v = 0; v < frame.count; ++v) domains_[v] = frame.known[v].domain;
  if (!start_from(node)) start_cold();
  price_choices();
  for (std::uint32_t column = 0; column < frame.columns; ++column) {
    if (!is_split(column)) rekey(column);
  }
  find_values();
}

void Simplex::start_cold() {
  const Choice pin = frame_->pinning.pins().front();
  extras_.assign(frame_->column_span, 0);
  tight_ = {{frame_->place(pin.vertex), only(pin.cluster), true}};
  weights_ = {1};
  basics_ = {{}};
  inverse_.reset(1);
  inverse_.scale_line(0, -1);
}

// False if the basis is missing, or rounding errors have spoilt it.
bool Simplex::start_from(const Node& node) {
  if (node.tight.empty()) return false;
  extras_.assign(frame_->column_span, 0);
  for (const Row& row : node.tight)
    tight_.push_back({frame_->place(row.vertex), row.clusters, row.inside});
  basics_ = {{}};
  for (std::size_t i = 0; i < node.basics.size(); ++i) {
    const Choice choice{frame_->place(node.basics[i].vertex), node.basics[i].cluster};
    if (i == 0 || node.basics[i - 1].vertex != node.basics[i].vertex) {
      set_key(choice.vertex, choice.cluster);
    } else {
      basics_.push_back(choice);
      extras_[choice.vertex] |= only(choice.cluster);
    }
  }
  const std::size_t size = tight_.size();
  inverse_.reset(size);
  std::vector<double>& product = scratch_->product;
  for (std::size_t i = 0; i < size; ++i) {
    if (i == 0) {
      scratch_->column.assign(size, -1);
    } else {
      fill_column(basics_[i]);
    }
    inverse_.multiply(scratch_->column, product);
    std::size_t best = i;
    for (std::size_t j = i; j < size; ++j)
      best = std::abs(product[j]) > std::abs(product[best]) ? j : best;
    if (std::abs(product[best]) < kMinPivot) return false;
    inverse_.swap_lines(i, best);
    std::swap(product[i], product[best]);
    inverse_.pivot(i, product);
  }
  frame_->workspace.work += size * size * size;
  weights_.assign(size, 0);
  for (std::size_t i = 0; i < size; ++i) {
    const auto [column, cluster] = basics_[i];
    const Vertex v = frame_->known[column].vertex;
    const double cost = i == 0 ? 1 : perturbation(v, cluster) - perturbation(v, keys_[column]);
    for (std::size_t r = 0; r < size; ++r) weights_[r] -= cost * inverse_.line(i)[r];
  }
  return std::ranges::min(weights_) > kMostNegativeWeight;
}

void Simplex::price_choices() {
  find_slopes(weights_);
  costs_ = scratch_->slopes;
  for (std::uint32_t c = 0; c <= frame_->clusters; ++c) {
    for (std::uint32_t column = 0; column < frame_->columns; ++column) {
      costs_[at(column, c)] += perturbation(frame_->known[column].vertex, c);
    }
  }
}

Node Simplex::save() const {
  Node node{.known = frame_->known, .tight = tight_, .basics = {}};
  for (Row& row : node.tight) row.vertex = frame_->known[row.vertex].vertex;
  for (std::uint32_t column = 0; column < frame_->columns; ++column) {
    node.known[column].domain = domains_[column];
    if (!is_split(column)) continue;
    const Vertex v = node.known[column].vertex;
    node.basics.push_back({v, keys_[column]});
    for (Domain rest = extras_[column]; rest != 0; rest &= rest - 1)
      node.basics.push_back({v, first_of(rest)});
  }
  return node;
}

double Simplex::share(std::uint32_t column, std::uint32_t cluster) const {
  const bool is_key = cluster == keys_[column];
  double share = is_key ? 1 : 0;
  for (std::size_t i = 1; is_split(column) && i < basics_.size(); ++i) {
    if (basics_[i].vertex != column) continue;
    if (is_key) share -= values_[i];
    if (basics_[i].cluster == cluster) share = values_[i];
  }
  return share;
}

}  // namespace mmcc::exact
