// Two members can only share members, and outsiders that several members have. So a group's rows
// become short rows of bits, which the tile kernel multiplies.
//
// An outsider y shares with a member x at most x's outside neighbours and the members next to y. If
// that is too few for a y of x's own size, x is near no outsider of that size or more. So of any
// near pair from two groups, the smaller end is among the few members that fail this test.
#include "metric/groups/group_join.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace mmcc {
namespace {

// So that a search for an outsider nearly always ends at its first slot.
constexpr std::size_t kSlotsPerMember = 32;
// The quota of the rows that pad the last panel.
constexpr std::uint64_t kPaddingQuota = std::uint64_t{1} << 40;

}  // namespace

GroupJoin::GroupJoin(const GraphShare& graph, Fraction radius)
    : graph_(graph),
      radius_(radius),
      kernel_(tile_kernel(supported_instruction_sets().back())),
      keys_(kSlotsPerMember * kMaxGroupSize, kEmpty),
      places_(keys_.size(), kOutside) {
  for (std::uint32_t total = 0; total < 2 * kMaxGroupSize; ++total) {
    required_.push_back(required_common(total, radius));
  }
}

void GroupJoin::run(std::span<const Vertex> members,
                    std::span<const std::span<const Vertex>> rows) {
  assert(!members.empty() && members.size() <= kMaxGroupSize && members.size() == rows.size());
  sizes_.clear();
  open_.clear();
  pair_count_ = 0;
  if (members.size() == 1) {
    sizes_.push_back(static_cast<std::uint32_t>(rows[0].size()) + 1);
    inside_.assign(1, 1);
    outsider_ends_.assign({0, rows[0].size()});
    if (!rows[0].empty()) open_.push_back(members[0]);
    return;
  }
  split_rows(members, rows);
  const std::uint32_t most_holders = find_shared_outsiders();
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (outside_count(i) + most_holders >= required(2 * sizes_[i])) open_.push_back(members[i]);
  }
  count_pairs();
}

void GroupJoin::split_rows(std::span<const Vertex> members,
                           std::span<const std::span<const Vertex>> rows) {
  const std::size_t mask = std::bit_ceil(kSlotsPerMember * members.size()) - 1;
  const int shift = 32 - std::countr_one(mask);
  const auto slot_of = [mask, shift, keys = keys_.data()](Vertex w) {
    std::size_t slot = scramble(w) >> shift;
    // One test for both ways to end, since which it will be cannot be predicted.
    while (std::min(keys[slot] ^ w, keys[slot] ^ kEmpty) != 0) [[unlikely]] {
        slot = (slot + 1) & mask;
      }
    return slot;
  };
  used_slots_.clear();
  std::size_t tokens = 1;
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::size_t slot = slot_of(members[i]);
    keys_[slot] = members[i];
    places_[slot] = static_cast<std::uint16_t>(i);
    used_slots_.push_back(static_cast<std::uint32_t>(slot));
    sizes_.push_back(static_cast<std::uint32_t>(rows[i].size()) + 1);
    tokens += rows[i].size();
  }
  const std::size_t words = (members.size() + 63) / 64;
  inside_.resize(words * members.size());
  outsiders_.resize(std::max(outsiders_.size(), tokens));
  outsider_ends_.assign(1, 0);
  Vertex* out = outsiders_.data();
  const auto split = [&, places = places_.data()](std::span<const Vertex> row, auto set_bit) {
    for (const Vertex w : row) {
      const std::uint32_t place = places[slot_of(w)];
      set_bit(place);
      *out = w;
      out += place / kMaxGroupSize;
    }
    outsider_ends_.push_back(static_cast<std::size_t>(out - outsiders_.data()));
  };
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (members.size() < 64) {
      std::uint64_t word = std::uint64_t{1} << i;
      split(rows[i], [&word](std::uint32_t place) { word |= std::uint64_t{1} << place % 64; });
      inside_[i] = word & ~(std::uint64_t{1} << kOutside % 64);
      continue;
    }
    std::array<std::uint64_t, kMemberWords + 1> bits{};
    const auto set_bit = [&bits](std::size_t place) {
      bits[place / 64] |= std::uint64_t{1} << place % 64;
    };
    set_bit(i);
    split(rows[i], set_bit);
    std::copy_n(bits.begin(), words, &inside_[i * words]);
  }
  for (const std::uint32_t slot : used_slots_) {
    keys_[slot] = kEmpty;
    places_[slot] = kOutside;
  }
}

// Returns the most members that are next to one outsider of a size that could be near.
std::uint32_t GroupJoin::find_shared_outsiders() {
  shared_.clear();
  holders_.clear();
  extra_bits_.clear();
  seen_.reset(outsider_ends_.back());
  for (std::uint32_t member = 0, i = 0; i < outsider_ends_.back(); ++i) {
    while (i == outsider_ends_[member + 1]) ++member;
    // First one more than its only holder, and then kMaxGroupSize + 1 more than its column.
    std::uint32_t& mark = seen_[outsiders_[i]];
    if (mark == 0) [[likely]] {
      mark = member + 1;
      continue;
    }
    if (mark <= kMaxGroupSize) {
      extra_bits_.push_back({mark - 1, static_cast<std::uint32_t>(shared_.size())});
      mark = static_cast<std::uint32_t>(kMaxGroupSize + 1 + shared_.size());
      shared_.push_back(outsiders_[i]);
      holders_.push_back(1);
    }
    const auto column = static_cast<std::uint32_t>(mark - kMaxGroupSize - 1);
    extra_bits_.push_back({member, column});
    ++holders_[column];
  }
  std::uint32_t most = outsider_ends_.back() == 0 ? 0 : 1;
  const std::uint32_t largest = std::ranges::max(sizes_);
  for (std::size_t column = 0; column < shared_.size(); ++column) {
    if (holders_[column] > most &&
        smallest_partner(graph_.degree(shared_[column]) + 1, radius_) <= largest) {
      most = holders_[column];
    }
  }
  return most;
}

void GroupJoin::count_pairs() {
  // The bits 8i + j with j < i.
  constexpr std::uint64_t kBelowDiagonal = 0x7f3f1f0f07030100;
  const std::size_t count = sizes_.size();
  const std::size_t member_words = (count + 63) / 64;
  const std::size_t words = (count + shared_.size() + 63) / 64;
  const std::size_t panels = (count + kPanelRows - 1) / kPanelRows;
  panels_.assign(panels * kPanelRows * words, 0);
  quotas_.assign(panels * kPanelRows, kPaddingQuota);
  const auto word_of = [&](std::size_t member, std::size_t word) -> std::uint64_t& {
    return panels_[(member / kPanelRows * words + word) * kPanelRows + member % kPanelRows];
  };
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < member_words; ++k) word_of(i, k) = inside_[i * member_words + k];
    // Rounded down, so that two quotas never add up to more than a near pair shares.
    quotas_[i] = required(sizes_[i]) - 1;
  }
  for (const auto [member, column] : extra_bits_) {
    word_of(member, (count + column) / 64) |= std::uint64_t{1} << (count + column) % 64;
  }
  const auto panel = [&](std::size_t p) {
    return Panel{&panels_[p * kPanelRows * words], &quotas_[p * kPanelRows]};
  };
  pairs_.resize(std::max(pairs_.size(), count * count / 2));
  MemberPair* out = pairs_.data();
  const std::uint32_t* const sizes = sizes_.data();
  std::array<std::uint64_t, kPanelRows * kPanelRows> counts;
  for (std::size_t a = 0; a < panels; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      std::uint64_t reached = kernel_(panel(a), panel(b), words, counts.data());
      if (a == b) reached &= kBelowDiagonal;
      for (; reached != 0; reached &= reached - 1) {
        const auto cell = static_cast<std::size_t>(std::countr_zero(reached));
        const auto x = static_cast<std::uint16_t>(a * kPanelRows + cell / kPanelRows);
        const auto y = static_cast<std::uint16_t>(b * kPanelRows + cell % kPanelRows);
        const auto common = static_cast<std::uint32_t>(counts[cell]);
        *out = {x, y, difference_of(sizes[x], sizes[y], common)};
        out += common >= required(sizes[x] + sizes[y]) ? 1 : 0;
      }
    }
  }
  pair_count_ = static_cast<std::size_t>(out - pairs_.data());
}

}  // namespace mmcc
