// Rounds a small group that nothing outside it is near, by the rule of greedy.hpp.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "metric/groups/group_join.hpp"
#include "metric/radii.hpp"

namespace mmcc {

// For each vertex.
struct Placement {
  Array<Vertex> centres;
  std::vector<std::uint32_t> disagreements;
};

// One thread's scratch space.
class GroupRounder {
 public:
  explicit GroupRounder(Radii radii) : full_(scaled(fraction(radii.r1))), r2_(fraction(radii.r2)) {}

  // The members are in vertex order. Places them, and adds the keys of those centres that
  // scored more than for themselves.
  void round(std::span<const Vertex> members, const GroupJoin& join, Placement& placed,
             std::vector<Key>& scored) {
    const std::size_t count = members.size();
    scores_.assign(count, full_);
    ball_sizes_.assign(count, 1);
    for_each_pair(
        join, [scores = scores_.data(), sizes = ball_sizes_.data()](MemberPair pair, Link link) {
          scores[pair.later] += link.gain;
          scores[pair.earlier] += link.gain;
          sizes[pair.later] += link.inside;
          sizes[pair.earlier] += link.inside;
        });
    const auto pick = [&] {
      const auto top =
          static_cast<std::size_t>(std::ranges::max_element(scores_) - scores_.begin());
      if (scores_[top] > full_) scored.push_back({scores_[top], members[top]});
      return top;
    };
    const auto place = [&](std::size_t i, std::size_t centre, std::size_t size,
                           std::uint32_t inside) {
      placed.centres[members[i]] = members[centre];
      placed.disagreements[members[i]] =
          disagreements_of(join.sizes()[i], static_cast<std::uint32_t>(size), inside);
    };
    std::size_t centre = pick();
    // A clear community becomes one cluster, and needs no links.
    if (ball_sizes_[centre] == count) {
      for (std::size_t i = 0; i < count; ++i) {
        place(i, centre, count, join.sizes()[i] - join.outside_count(i));
      }
      return;
    }
    links_.assign(count * count, {0, 0});
    for_each_pair(join, [&](MemberPair pair, Link link) {
      links_[pair.later * count + pair.earlier] = links_[pair.earlier * count + pair.later] = link;
    });
    for (; scores_[centre] >= 0; centre = pick()) {
      cut_cluster(centre);
      for (const std::size_t i : cluster_) {
        std::uint32_t inside = 0;
        const std::span<const std::uint64_t> row = join.inside(i);
        for (std::size_t k = 0; k < row.size(); ++k)
          inside += std::popcount(row[k] & cluster_bits_[k]);
        place(i, centre, cluster_.size(), inside);
      }
    }
  }

 private:
  struct Link {
    std::uint32_t gain;
    std::uint32_t inside;  // 1 if it is within r2.
  };

  void cut_cluster(std::size_t centre) {
    const std::size_t count = scores_.size();
    cluster_.clear();
    cluster_bits_.assign((count + 63) / 64, 0);
    for (std::size_t i = 0; i < count; ++i) {
      if (scores_[i] < 0 || (i != centre && links_[centre * count + i].inside == 0)) continue;
      cluster_.push_back(i);
      cluster_bits_[i / 64] |= std::uint64_t{1} << i % 64;
      for (std::size_t j = 0; j < count; ++j) scores_[j] -= links_[i * count + j].gain;
      scores_[i] = -1;
    }
  }

  template <typename Visit>
  void for_each_pair(const GroupJoin& join, Visit visit) const {
    const std::uint32_t* const sizes = join.sizes().data();
    const std::int64_t full = full_;
    const Fraction r2 = r2_;
    for (const MemberPair pair : join.pairs()) {
      const Fraction distance =
          distance_of(sizes[pair.later], sizes[pair.earlier], pair.difference);
      visit(pair,
            Link{static_cast<std::uint32_t>(gain(full, distance)), within(distance, r2) ? 1U : 0U});
    }
  }

  std::int64_t full_;
  Fraction r2_;
  std::vector<std::int64_t> scores_;  // Below 0 once clustered.
  std::vector<std::uint32_t> ball_sizes_;
  std::vector<Link> links_;
  std::vector<std::size_t> cluster_;
  std::vector<std::uint64_t> cluster_bits_;
};

}  // namespace mmcc
