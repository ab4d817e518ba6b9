// A dual simplex, whose weights are valid after every pivot, so that it can stop as soon as they
// prove enough, and go on from the same basis when a domain narrows.
//
// A pivot picks a violated row or a share that is out of bounds, and moves the weights along the
// line that mends it. On the way, columns whose cheapest choice changes simply take the new one as
// their key. The step ends where the value stops rising, so one pivot may move many columns.
#include "bound/exact/simplex.hpp"

#include <cmath>
#include <limits>

namespace mmcc::exact {
namespace {

// A value above this is enough for weights that are rounded to integers.
constexpr double kClearlyPositive = 2e-3;

constexpr double kShareTolerance = 1e-6;
constexpr double kRowTolerance = 1e-3;

// A row sums many shares, so its violation counts for less. Beyond the second figure, a share is
// mended without a look at the rows.
constexpr double kRowsPerShare = 4;
constexpr double kUrgentShare = 0.5;

// It bounds the inverse's size. A weaker relaxation only means more branching.
constexpr std::size_t kMaxTightRows = 256;

constexpr double kMinWeightSlope = 1e-7;

// Vectors handle this many elements for a unit of work.
constexpr std::uint64_t kTermsPerWork = 3;
constexpr std::uint64_t kWorkPerTightRow = 60;

// Marks the slack of the last tight row among the basics.
constexpr std::uint32_t kSlack = ~std::uint32_t{0};

}  // namespace

int Simplex::coefficient(const Row& row, Choice choice) const {
  if (!allows(row.clusters, choice.cluster)) return 0;
  const int beside = frame_->to_columns(row.vertex)[choice.vertex] != 0 ? 1 : 0;
  return row.inside ? 1 - 2 * beside : beside;
}

void Simplex::fill_column(Choice choice) const {
  const Choice key{choice.vertex, keys_[choice.vertex]};
  scratch_->column.clear();
  for (const Row& row : tight_)
    scratch_->column.push_back(coefficient(row, choice) - coefficient(row, key));
}

double Simplex::excess_at_keys(const Row& row) const {
  const std::size_t span = frame_->span;
  if (row.inside) {
    const std::uint32_t c = first_of(row.clusters);
    return frame_->inside_base[row.vertex] + sizes_[c] - 2 * near_[c * span + row.vertex];
  }
  float excess = frame_->outside_base[row.vertex];
  for (Domain rest = row.clusters; rest != 0; rest &= rest - 1)
    excess += near_[first_of(rest) * span + row.vertex];
  return excess;
}

// How each choice's cost changes as the weights move in this direction.
MMCC_WIDE_VECTORS void Simplex::find_slopes(std::span<const double> direction) const {
  const std::size_t length = frame_->column_span;
  for (std::uint32_t c = 0; c < frame_->clusters; ++c) {
    std::vector<Term>& terms = scratch_->terms[c];
    terms.clear();
    double for_all = 0;
    for (std::size_t r = 0; r < tight_.size(); ++r) {
      if (!allows(tight_[r].clusters, c) || direction[r] == 0) continue;
      if (tight_[r].inside) for_all += direction[r];
      terms.push_back({frame_->to_columns(tight_[r].vertex),
                       static_cast<float>(tight_[r].inside ? -2 * direction[r] : direction[r])});
    }
    float* slopes = &scratch_->slopes[c * length];
    std::fill_n(slopes, length, static_cast<float>(for_all));
    add_terms(slopes, length, terms);
    frame_->workspace.work += (terms.size() + 1) * length / kTermsPerWork;
  }
}

MMCC_WIDE_VECTORS void Simplex::set_key(std::uint32_t column, std::uint32_t cluster) {
  const std::uint32_t old = std::exchange(keys_[column], cluster);
  if (old == cluster) return;
  for (const auto& [c, change] : {std::pair(old, -1.0F), std::pair(cluster, 1.0F)}) {
    if (c == frame_->clusters) continue;
    sizes_[c] += change;
    const Term term{frame_->to_all(column), change};
    add_terms(&near_[std::size_t{c} * frame_->span], frame_->span, {&term, 1});
    frame_->workspace.work += 2 * frame_->span / kTermsPerWork;
  }
}

void Simplex::rekey(std::uint32_t column) {
  std::uint32_t best = first_of(domains_[column]);
  for (Domain rest = domains_[column]; rest != 0; rest &= rest - 1) {
    if (costs_[at(column, first_of(rest))] < costs_[at(column, best)]) best = first_of(rest);
  }
  set_key(column, best);
}

void Simplex::restrict(std::uint32_t column, Domain domain) {
  domains_[column] = domain;
  if (!is_split(column) && !allows(domain, keys_[column])) rekey(column);
}

void Simplex::swap_with_key(std::size_t basic) {
  const auto [column, cluster] = basics_[basic];
  for (std::size_t i = 1; i < basics_.size(); ++i) {
    if (i != basic && basics_[i].vertex == column) inverse_.add_line(basic, i, 1);
  }
  inverse_.scale_line(basic, -1);
  basics_[basic].cluster = keys_[column];
  extras_[column] ^= only(cluster) | only(keys_[column]);
  set_key(column, cluster);
}

MMCC_WIDE_VECTORS void Simplex::find_values() {
  scratch_->column.clear();
  for (const Row& row : tight_) scratch_->column.push_back(-excess_at_keys(row));
  inverse_.multiply(scratch_->column, values_);
}

MMCC_WIDE_VECTORS void Simplex::measure() const {
  scratch_->sizes = sizes_;
  scratch_->near = near_;
  for (auto& terms : scratch_->terms) terms.clear();
  for (std::size_t i = 1; i < basics_.size(); ++i) {
    const auto [column, cluster] = basics_[i];
    const auto share = static_cast<float>(values_[i]);
    for (const auto& [c, change] : {std::pair(cluster, share), std::pair(keys_[column], -share)}) {
      if (c == frame_->clusters) continue;
      scratch_->sizes[c] += change;
      scratch_->terms[c].push_back({frame_->to_all(column), change});
    }
  }
  const std::size_t span = frame_->span;
  for (std::uint32_t c = 0; c < frame_->clusters; ++c) {
    add_terms(&scratch_->near[c * span], span, scratch_->terms[c]);
    frame_->workspace.work += (scratch_->terms[c].size() + 4) * span / kTermsPerWork;
  }
}

// Each vertex offers the strongest row that its domain allows.
MMCC_WIDE_VECTORS std::optional<Row> Simplex::most_violated_row(double above) const {
  measure();
  const std::size_t span = frame_->span;
  float* excesses = scratch_->excesses.data();
  const Domain* domains = domains_.data();
  const float* inside_base = frame_->inside_base.data();
  const auto level = static_cast<float>(value());
  for (std::size_t v = 0; v < span; ++v) excesses[v] = frame_->outside_base[v] - level;
  for (const bool inside : {false, true}) {
    for (std::uint32_t c = 0; c < frame_->clusters; ++c) {
      const float* near = &scratch_->near[c * span];
      const float size = scratch_->sizes[c] - level;
      const Domain bit = only(c);
      if (inside) {
#pragma omp simd
        for (std::size_t v = 0; v < span; ++v) {
          const float within = inside_base[v] + size - 2 * near[v];
          const float before = excesses[v];
          excesses[v] = domains[v] == bit ? within : before;
        }
      } else {
#pragma omp simd
        for (std::size_t v = 0; v < span; ++v) {
          const float held = near[v];
          excesses[v] += (domains[v] & bit) == 0 ? held : 0;
        }
      }
    }
  }
  const auto v = static_cast<std::uint32_t>(place_of_greatest(excesses, span));
  if (!(excesses[v] > above)) return std::nullopt;
  const Domain none = only(frame_->clusters);
  if (!is_open(domains[v]) && domains[v] != none) return Row{v, domains[v], true};
  return Row{v, ~domains[v] & (none - 1), false};
}

std::optional<Simplex::Fault> Simplex::find_fault() {
  Fault worst{0, 0};
  bool of_key = false;
  const auto consider = [&](std::size_t basic, std::uint32_t cluster, double share, bool is_key) {
    if (share > 0 && allows(domains_[basics_[basic].vertex], cluster)) return;
    if (std::abs(share) <= std::max(kShareTolerance, std::abs(worst.rise))) return;
    worst = {basic, -share};
    of_key = is_key;
  };
  for (std::size_t i = 1; i < basics_.size(); ++i) {
    const auto [column, cluster] = basics_[i];
    consider(i, cluster, values_[i], false);
    consider(i, keys_[column],
             is_open(extras_[column]) ? share(column, keys_[column]) : 1 - values_[i], true);
  }
  if (std::abs(worst.rise) < kUrgentShare && tight_.size() < kMaxTightRows) {
    if (const auto row =
            most_violated_row(std::max(kRowTolerance, kRowsPerShare * std::abs(worst.rise)))) {
      std::vector<double>& coefficients = scratch_->column;
      coefficients = {-1};
      double excess = excess_at_keys(*row) - value();
      for (std::size_t i = 1; i < basics_.size(); ++i) {
        const Choice key{basics_[i].vertex, keys_[basics_[i].vertex]};
        coefficients.push_back(coefficient(*row, basics_[i]) - coefficient(*row, key));
        excess += coefficients.back() * values_[i];
      }
      if (excess > kShareTolerance) {
        inverse_.append(coefficients);
        tight_.push_back(*row);
        weights_.push_back(0);
        basics_.push_back({kSlack, 0});
        return Fault{basics_.size() - 1, excess};
      }
    }
  }
  if (worst.basic == 0) return std::nullopt;
  if (of_key) swap_with_key(worst.basic);
  return worst;
}

// For each column, how far the weights can move before another choice is cheaper than its key.
MMCC_WIDE_VECTORS void Simplex::find_steps() const {
  const std::size_t length = frame_->column_span;
  float* key_costs = scratch_->key_costs.data();
  float* key_slopes = scratch_->key_slopes.data();
  float* steps = scratch_->steps.data();
  const std::uint32_t* keys = keys_.data();
  const Domain* domains = domains_.data();
  for (std::uint32_t c = 0; c <= frame_->clusters; ++c) {
    const float* costs = &costs_[c * length];
    const float* slopes = &scratch_->slopes[c * length];
#pragma omp simd
    for (std::size_t v = 0; v < length; ++v) {
      const float cost = costs[v];
      const float slope = slopes[v];
      const float old_cost = key_costs[v];
      const float old_slope = key_slopes[v];
      key_costs[v] = keys[v] == c ? cost : old_cost;
      key_slopes[v] = keys[v] == c ? slope : old_slope;
    }
  }
  std::fill_n(steps, length, kNever);
  const Domain* extras = extras_.data();
  for (std::uint32_t c = 0; c <= frame_->clusters; ++c) {
    const float* costs = &costs_[c * length];
    const float* slopes = &scratch_->slopes[c * length];
    const Domain bit = only(c);
#pragma omp simd
    for (std::size_t v = 0; v < length; ++v) {
      const float fall = key_slopes[v] - slopes[v];
      const float lead = costs[v] - key_costs[v];
      const float step = (lead > 0 ? lead : 0) / (fall > kMinSlope ? fall : kMinSlope);
      const float if_falling = fall > kMinSlope ? step : kNever;
      const float if_allowed = (domains[v] & ~extras[v] & bit) != 0 ? if_falling : kNever;
      const float before = steps[v];
      steps[v] = if_allowed < before ? if_allowed : before;
    }
  }
  // Beyond the columns, the domains are those of settled vertices.
  std::fill(steps + frame_->columns, steps + length, kNever);
  frame_->workspace.work += (frame_->clusters + 1) * length * 2;
}

// The same for one column, with the choice that overtakes.
std::pair<float, std::uint32_t> Simplex::next_step(std::uint32_t column) const {
  const std::vector<float>& slopes = scratch_->slopes;
  std::pair<float, std::uint32_t> next{kNever, keys_[column]};
  for (Domain rest = domains_[column] & ~extras_[column]; rest != 0; rest &= rest - 1) {
    const std::uint32_t c = first_of(rest);
    const float fall = slopes[at(column, keys_[column])] - slopes[at(column, c)];
    if (fall > kMinSlope)
      next = std::min(next, {std::max(0.0F, reduced_cost(column, c)) / fall, c});
  }
  return next;
}

// False if no step is found, which takes rounding errors. The fault's row is then dropped again.
MMCC_WIDE_VECTORS bool Simplex::pivot(Fault fault) {
  std::vector<double>& direction = scratch_->direction;
  direction.assign(inverse_.line(fault.basic), inverse_.line(fault.basic) + tight_.size());
  double step = kNever;
  std::size_t slack_row = 0;
  for (std::size_t r = 0; r < tight_.size(); ++r) {
    if (fault.rise < 0) direction[r] = -direction[r];
    if (direction[r] > -kMinWeightSlope || weights_[r] >= -direction[r] * step) continue;
    step = std::max(0.0, weights_[r] / -direction[r]);
    slack_row = r;
  }
  find_slopes(direction);
  find_steps();
  std::vector<float>& slopes = scratch_->slopes;
  float* steps = scratch_->steps.data();
  std::optional<Choice> entering;
  for (double rate = std::abs(fault.rise); !entering;) {
    const auto column = static_cast<std::uint32_t>(place_of_least(steps, frame_->column_span));
    frame_->workspace.work += frame_->column_span / 2;
    if (!(steps[column] < step)) break;
    const std::uint32_t cluster = next_step(column).second;
    rate -= slopes[at(column, keys_[column])] - slopes[at(column, cluster)];
    if (is_split(column) || rate <= kShareTolerance) {
      entering = {column, cluster};
      step = steps[column];
    } else {
      set_key(column, cluster);
      steps[column] = std::max(steps[column], next_step(column).first);
    }
  }
  if (step >= kNever) {
    if (basics_[fault.basic].vertex == kSlack) exchange(fault.basic, {}, tight_.size() - 1);
    return false;
  }
  for (std::size_t r = 0; r < tight_.size(); ++r) weights_[r] += step * direction[r];
  const auto narrow_step = static_cast<float>(step);
  for (std::size_t i = 0; i < costs_.size(); ++i) costs_[i] += narrow_step * slopes[i];
  exchange(fault.basic, entering, slack_row);
  frame_->workspace.work += tight_.size() * (2 * tight_.size() + kWorkPerTightRow);
  return true;
}

// Replaces a basic by a choice, or else by the slack of a row, which is then no longer tight.
void Simplex::exchange(std::size_t basic, std::optional<Choice> entering, std::size_t slack_row) {
  const Choice leaving = basics_[basic];
  std::vector<double>& product = scratch_->product;
  if (entering) {
    fill_column(*entering);
    inverse_.multiply(scratch_->column, product);
    inverse_.pivot(basic, product);
    basics_[basic] = *entering;
    extras_[entering->vertex] |= only(entering->cluster);
  } else {
    product.clear();
    for (std::size_t i = 0; i < basics_.size(); ++i) product.push_back(inverse_.line(i)[slack_row]);
    inverse_.pivot(basic, product);
    inverse_.remove(basic, slack_row);
    const auto drop = [](auto& items, std::size_t place) {
      items[place] = items.back();
      items.pop_back();
    };
    drop(basics_, basic);
    drop(tight_, slack_row);
    drop(weights_, slack_row);
  }
  if (leaving.vertex == kSlack) return;
  extras_[leaving.vertex] &= ~only(leaving.cluster);
  restrict(leaving.vertex, domains_[leaving.vertex]);
}

void Simplex::solve(std::uint32_t max_pivots) {
  find_values();
  for (bool going = true; going && max_pivots-- > 0 && value() < kClearlyPositive;) {
    const std::optional<Fault> fault = find_fault();
    if (!fault) return;
    going = pivot(*fault);
    find_values();
  }
}

}  // namespace mmcc::exact
