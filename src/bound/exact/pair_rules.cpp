// The rules for pairs of docs/bounds.md. Each compares a vertex with a few members of a cluster, by
// counting bits, and so rules out a choice hundreds of times faster than a trial of the simplex.
//
// Where the relaxation is still far from a contradiction, the rules also probe: they assume the
// choice that fits worst, to any depth, and rule it out if that ends in a clash.
#include "bound/exact/pair_rules.hpp"

#include <fmt/format.h>  // With core.h alone, Clang cannot link format_to from a GCC-built fmt.

#include <algorithm>
#include <limits>

#include "bound/exact/vectors.hpp"

namespace mmcc::exact {
namespace {

// Each anchor costs a count for every vertex, and those with the least to spare rule out the most.
constexpr std::size_t kAnchors = 6;

// A rank is at most three targets, so this many put a stranger to the centre after its neighbours.
constexpr std::int32_t kStrangerPenalty = 4;

constexpr std::uint32_t kWordBits = 64;
constexpr std::uint64_t kWorkPerCount = 6;
constexpr std::uint64_t kWorkPerWord = 2;

bool has_bit(const std::uint64_t* bits, std::uint32_t v) {
  return (bits[v / kWordBits] >> (v % kWordBits) & 1) != 0;
}

// Eight bytes that are each 0 or 1, as eight bits.
std::uint64_t pack(const std::int8_t* flags) {
  constexpr std::uint64_t kGather = 0x0102'0408'1020'4080;
  std::uint64_t bytes = 0;
  for (int i = 0; i < 8; ++i)
    bytes |= std::uint64_t{static_cast<std::uint8_t>(flags[i])} << (8 * i);
  return bytes * kGather >> (kWordBits - 8);
}

}  // namespace

template <typename WordAt>
std::int32_t PairRules::count(WordAt word_at) const {
  std::int32_t bits = 0;
  for (std::size_t k = 0; k < words_; ++k) bits += std::popcount(word_at(k));
  frame_.workspace.work += kWorkPerWord * words_ + kWorkPerCount;
  return bits;
}

PairRules::PairRules(const Frame& frame, bool writes_proof)
    : frame_(frame),
      writes_proof_(writes_proof),
      target_(static_cast<std::int32_t>(frame.pinning.target())),
      words_((frame.column_span + kWordBits - 1) / kWordBits),
      rows_(frame.count * words_),
      centres_(frame.clusters, Workspace::kNowhere) {
  for (std::uint32_t v = 0; v < frame.count; ++v) {
    for (std::uint32_t first = 0; first < frame.column_span; first += 8) {
      rows_[v * words_ + first / kWordBits] |= pack(frame.to_columns(v) + first)
                                               << (first % kWordBits);
    }
    const auto size =
        static_cast<std::int32_t>(frame.pinning.graph().degree(frame.known[v].vertex)) + 1;
    beyond_.push_back(size - count([&](std::size_t k) { return row(v)[k]; }));
  }
  frame.workspace.work += std::uint64_t{frame.count} * frame.column_span / 2;
  for (const auto [pin, c] : frame.pinning.pins()) {
    if (centres_[c] == Workspace::kNowhere) centres_[c] = frame.place(pin);
  }
}

std::int32_t PairRules::loose(std::uint32_t v) const {
  return static_cast<std::int32_t>(frame_.known[v].loose);
}

Domain PairRules::domain(const State& state, std::uint32_t v) const {
  return v < frame_.columns ? state.domains[v] : frame_.known[v].domain;
}

std::int32_t PairRules::spent(const State& state, std::uint32_t v, std::uint32_t c) const {
  const Word* inside = &state.inside[c * words_];
  const Word* open = &state.open[c * words_];
  const auto near =
      static_cast<std::int32_t>(frame_.settled_near[std::size_t{c} * frame_.span + v]);
  return beyond_[v] + frame_.settled_sizes[c] - 2 * near +
         count([&](std::size_t k) { return (row(v)[k] ^ inside[k]) & ~open[k]; });
}

void PairRules::set_domain(State& state, std::uint32_t column, Domain domain) const {
  state.domains[column] = domain;
  const Word bit = Word{1} << (column % kWordBits);
  for (std::uint32_t c = 0; c < frame_.clusters; ++c) {
    const std::size_t k = c * words_ + column / kWordBits;
    state.open[k] &= ~bit;
    if (allows(domain, c)) (is_open(domain) ? state.open : state.inside)[k] |= bit;
  }
}

void PairRules::choose_anchors(const State& state, std::uint32_t c) {
  anchors_ = {{spent(state, centres_[c], c), centres_[c]}};
  for (std::uint32_t v = 0; v < frame_.count; ++v) {
    if (domain(state, v) == only(c) && v != centres_[c])
      anchors_.push_back({spent(state, v, c), v});
  }
  const auto kept = static_cast<std::ptrdiff_t>(std::min(anchors_.size(), kAnchors));
  std::ranges::partial_sort(anchors_.begin() + 1, anchors_.begin() + kept, anchors_.end(),
                            std::greater{},
                            [](Anchor anchor) { return std::pair(anchor.spent, anchor.vertex); });
  anchors_.resize(kept);
}

// An open vertex that is beside just one of two members costs one of them a disagreement, wherever
// it goes. A vertex of the fringe saves the two anything only if it is beside both.
PairRules::Clash PairRules::clash_inside(const State& state, std::uint32_t v,
                                         std::uint32_t c) const {
  const std::int32_t own = spent(state, v, c);
  if (own - loose(v) > target_) return {v, 0};
  const Word* open = &state.open[c * words_];
  std::int32_t least = std::numeric_limits<std::int32_t>::max();
  for (const Anchor& anchor : anchors_) {
    const Word* other = row(anchor.vertex);
    const std::int32_t differing =
        count([&](std::size_t k) { return (row(v)[k] ^ other[k]) & open[k]; });
    const std::int32_t margin =
        2 * (target_ + std::min(loose(v), loose(anchor.vertex))) - own - anchor.spent - differing;
    if (margin < 0) return {anchor.vertex, 0};
    least = std::min(least, margin);
  }
  return {std::nullopt, least + target_ - own};
}

// An open vertex that is beside both costs v a disagreement if it joins, and the member if not.
std::optional<std::uint32_t> PairRules::clash_outside(const State& state, std::uint32_t v,
                                                      std::uint32_t c) const {
  if (!frame_.pinning.is_heavy(frame_.known[v].vertex)) return std::nullopt;
  const Word* inside = &state.inside[c * words_];
  const Word* open = &state.open[c * words_];
  const std::int32_t held =
      static_cast<std::int32_t>(frame_.settled_near[std::size_t{c} * frame_.span + v]) +
      count([&](std::size_t k) { return row(v)[k] & inside[k]; });
  if (held > target_) return v;
  for (const Anchor& anchor : anchors_) {
    const Word* other = row(anchor.vertex);
    const std::int32_t common =
        count([&](std::size_t k) { return row(v)[k] & other[k] & open[k]; });
    if (held + anchor.spent - loose(anchor.vertex) + common > 2 * target_) return anchor.vertex;
  }
  return std::nullopt;
}

void PairRules::write_branch(std::string& lines, Choice choice, bool inside) const {
  if (!writes_proof_) return;
  fmt::format_to(std::back_inserter(lines), "b {}:{} {}\n", choice.cluster,
                 frame_.known[choice.vertex].vertex, inside ? 1 : 0);
}

void PairRules::write_clash(std::string& lines, Choice choice, bool inside,
                            std::uint32_t with) const {
  if (!writes_proof_) return;
  const auto [v, c] = choice;
  const auto out = std::back_inserter(lines);
  fmt::format_to(out, "x 1*{}{}:{}", inside ? 'i' : 'o', inside ? c : only(c),
                 frame_.known[v].vertex);
  if (with != v) fmt::format_to(out, " 1*i{}:{}", c, frame_.known[with].vertex);
  lines += '\n';
}

// Applies the rules for one cluster to each vertex once. False on a contradiction.
MMCC_WIDE_VECTORS bool PairRules::sweep(State& state, std::uint32_t c, std::string& lines,
                                        bool& changed, std::optional<Misfit>& worst) {
  choose_anchors(state, c);
  frame_.workspace.work += kWorkPerCount * frame_.count;
  for (std::uint32_t v = 0; v < frame_.count; ++v) {
    const Domain now = domain(state, v);
    const Clash inside = allows(now, c) ? clash_inside(state, v, c) : Clash{};
    const auto with = inside.with || now == only(c) ? inside.with : clash_outside(state, v, c);
    const bool may_move = allows(now, c) && is_open(now);
    if (!with) {
      if (!may_move) continue;
      const std::int32_t rank =
          inside.margin + (has_bit(row(centres_[c]), v) ? 0 : kStrangerPenalty * target_);
      if (!worst || rank < worst->rank) worst = {rank, {v, c}};
      continue;
    }
    if (may_move) write_branch(lines, {v, c}, inside.with.has_value());
    write_clash(lines, {v, c}, inside.with.has_value(), *with);
    if (!may_move) return false;
    changed = true;
    set_domain(state, v, inside.with ? now & ~only(c) : only(c));
    for (Anchor& anchor : anchors_) {
      if (has_bit(row(anchor.vertex), v) == inside.with.has_value()) ++anchor.spent;
      if (anchor.spent - loose(anchor.vertex) <= target_) continue;
      write_clash(lines, {anchor.vertex, c}, true, anchor.vertex);
      return false;
    }
  }
  return true;
}

bool PairRules::propagate(State& state, std::string& lines, std::optional<Misfit>& worst) {
  for (bool changed = true; std::exchange(changed, false);) {
    frame_.workspace.context->throw_if_cancelled();
    worst.reset();
    for (std::uint32_t c = 0; c < frame_.clusters; ++c) {
      if (!sweep(state, c, lines, changed, worst)) return false;
    }
  }
  return true;
}

// If not, lines is as it was.
bool PairRules::refutes(State state, Choice assumed, std::string& lines, std::uint64_t end) {
  const std::size_t written = lines.size();
  write_branch(lines, assumed, true);
  set_domain(state, assumed.vertex, only(assumed.cluster));
  for (std::optional<Misfit> worst; propagate(state, lines, worst);) {
    if (!worst || frame_.workspace.work > end || !refutes(state, worst->choice, lines, end)) {
      lines.resize(written);
      return false;
    }
    const auto [v, c] = worst->choice;
    set_domain(state, v, state.domains[v] & ~only(c));
  }
  return true;
}

bool PairRules::narrow(std::span<Domain> domains, std::string& lines, std::uint64_t probe_work,
                       std::uint64_t end) {
  const std::vector<Word> empty(frame_.clusters * words_);
  State state{.domains = std::vector<Domain>(frame_.columns), .inside = empty, .open = empty};
  for (std::uint32_t v = 0; v < frame_.columns; ++v) set_domain(state, v, domains[v]);
  for (std::optional<Misfit> worst; propagate(state, lines, worst);) {
    const std::uint64_t work = frame_.workspace.work;
    if (!worst || probe_work == 0 || work > end ||
        !refutes(state, worst->choice, lines, work + probe_work)) {
      std::ranges::copy(state.domains, domains.begin());
      return true;
    }
    const auto [v, c] = worst->choice;
    set_domain(state, v, state.domains[v] & ~only(c));
  }
  return false;
}

}  // namespace mmcc::exact
