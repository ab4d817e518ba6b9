// Finds the near pairs inside one group from its members' rows alone, with no index.
#pragma once

#include <vector>

#include "metric/groups/group_list.hpp"
#include "metric/groups/token_table.hpp"
#include "metric/simd/kernel.hpp"

namespace mmcc {

// Two members, by their places in the group.
struct MemberPair {
  std::uint16_t later;
  std::uint16_t earlier;
  std::uint32_t difference;
};

// One thread's scratch space. What it returns lasts until the next run().
class GroupJoin {
 public:
  GroupJoin(const GraphShare& graph, Fraction radius);

  // There are at most kMaxGroupSize members, and rows has the neighbours of each.
  void run(std::span<const Vertex> members, std::span<const std::span<const Vertex>> rows);

  std::span<const std::uint32_t> sizes() const { return sizes_; }
  // The members in the closed neighbourhood of a member, as bits.
  std::span<const std::uint64_t> inside(std::size_t member) const {
    const std::size_t words = (sizes_.size() + 63) / 64;
    return {&inside_[member * words], words};
  }
  std::uint32_t outside_count(std::size_t member) const {
    return static_cast<std::uint32_t>(outsider_ends_[member + 1] - outsider_ends_[member]);
  }
  std::span<const MemberPair> pairs() const { return {pairs_.data(), pair_count_}; }
  // The members that may be near a vertex outside the group that is no smaller than they are.
  std::span<const Vertex> open() const { return open_; }

 private:
  static constexpr std::size_t kMemberWords = kMaxGroupSize / 64;
  // The place of any other vertex: the last bit of a spare word.
  static constexpr std::uint16_t kOutside = kMaxGroupSize + 63;
  static constexpr Vertex kEmpty = ~Vertex{0};

  struct ExtraBit {
    std::uint32_t member;
    std::uint32_t column;
  };

  void split_rows(std::span<const Vertex> members, std::span<const std::span<const Vertex>> rows);
  std::uint32_t find_shared_outsiders();
  void count_pairs();
  std::uint32_t required(std::uint32_t total) const {
    return total < required_.size() ? required_[total] : required_common(total, radius_);
  }

  const GraphShare& graph_;
  Fraction radius_;
  TileKernel kernel_;
  std::vector<std::uint32_t> required_;
  // A table of the members, which is empty between groups.
  std::vector<Vertex> keys_;
  std::vector<std::uint16_t> places_;
  std::vector<std::uint32_t> used_slots_;
  std::vector<std::uint32_t> sizes_;
  Array<std::uint64_t> inside_;  // For each member, a bit for each member in its neighbourhood.
  Array<Vertex> outsiders_;      // The other neighbours of each member in turn.
  std::vector<std::size_t> outsider_ends_;
  TokenTable seen_;
  std::vector<Vertex> shared_;  // The outsiders that several members have, each a further column.
  std::vector<std::uint32_t> holders_;
  std::vector<ExtraBit> extra_bits_;
  Array<std::uint64_t> panels_;
  std::vector<std::uint64_t> quotas_;
  Array<MemberPair> pairs_;
  std::size_t pair_count_ = 0;
  std::vector<Vertex> open_;
};

}  // namespace mmcc
