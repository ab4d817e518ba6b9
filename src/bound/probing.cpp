#include "bound/probing.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

// The baseline of x86-64 cannot count bits in one instruction, so the loader picks a version.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define MMCC_COUNTS_BITS __attribute__((target_clones("popcnt", "default"), flatten))
#else
#define MMCC_COUNTS_BITS
#endif

namespace mmcc {
namespace {
constexpr std::size_t kAnchors = 6;
constexpr std::uint32_t kNoCandidate = ~std::uint32_t{0};
constexpr std::uint64_t kRivalWork = 1 << 18;
constexpr std::uint64_t kPollWork = 1 << 20;

using Bits = std::vector<std::uint64_t>;

bool has_bit(const std::uint64_t* bits, std::uint32_t v) {
  return (bits[v / 64] >> (v % 64) & 1) != 0;
}
void flip_bit(Bits& bits, std::uint32_t v) { bits[v / 64] ^= std::uint64_t{1} << (v % 64); }

template <typename Visit>
void for_each_bit(const Bits& bits, Visit visit) {
  for (std::size_t k = 0; k < bits.size(); ++k) {
    for (std::uint64_t word = bits[k]; word != 0; word &= word - 1) {
      visit(static_cast<std::uint32_t>(64 * k + std::countr_zero(word)));
    }
  }
}

// A candidate that is neither inside nor open is outside.
struct Assumptions {
  Bits inside;
  Bits open;
};

class ClusterProber {
 public:
  ClusterProber(Context& context, const Vicinity& vicinity, std::span<const Vicinity> rivals,
                std::uint32_t target, std::uint64_t work_limit, std::uint64_t& work)
      : context_(context),
        vicinity_(vicinity),
        rivals_(rivals),
        target_(target),
        work_limit_(work_limit),
        work_(work) {
    for (std::uint32_t v = 0; v < vicinity.size(); ++v) {
      degrees_.push_back(count([&](std::size_t k) { return vicinity.row(v)[k]; }));
    }
  }

  // taken is sorted, and holds vertices of the graph that another cluster has.
  Probe run(std::span<const Vertex> taken) {
    Assumptions state{Bits(vicinity_.words), Bits(vicinity_.words)};
    flip_bit(state.inside, 0);
    for (std::uint32_t v = 1; v < vicinity_.candidates; ++v) {
      if (!std::ranges::binary_search(taken, vicinity_.vertices[v])) flip_bit(state.open, v);
    }
    work_ += 8 * std::uint64_t{vicinity_.candidates};
    const Verdict verdict = search(state, rivals_.empty());
    return {verdict,
            1 - static_cast<double>(slacks(state, 0).inside) / static_cast<double>(target_ + 1)};
  }

 private:
  // The disagreements a vertex can still afford with open vertices, if it is inside or outside.
  struct Slacks {
    std::int64_t inside;
    std::int64_t outside;
  };

  struct Anchor {
    std::int64_t slack;
    std::uint32_t vertex;
    bool operator<(const Anchor& other) const {
      return std::pair(slack, vertex) < std::pair(other.slack, other.vertex);
    }
  };

  template <typename Word>
  std::int64_t count(Word word) const {
    std::int64_t bits = 0;
    for (std::size_t k = 0; k < vicinity_.words; ++k) bits += std::popcount(word(k));
    work_ += vicinity_.words + 2;
    return bits;
  }

  Slacks slacks(const Assumptions& state, std::uint32_t v) const {
    const std::uint64_t* row = vicinity_.row(v);
    const std::int64_t wrong =
        count([&](std::size_t k) { return (row[k] ^ state.inside[k]) & ~state.open[k]; });
    const std::int64_t taken =
        degrees_[v] <= target_ ? 0 : count([&](std::size_t k) { return row[k] & state.inside[k]; });
    return {target_ - vicinity_.lost[v] - wrong, target_ - taken};
  }

  // What v and the worst anchor would have to spare with v inside. Below 0, it cannot be.
  std::int64_t margin_inside(const Assumptions& state, std::uint32_t v, std::int64_t slack) const {
    if (slack < 0) return slack;
    const std::uint64_t* row = vicinity_.row(v);
    std::int64_t margin = std::numeric_limits<std::int64_t>::max();
    for (const Anchor& anchor : anchors_) {
      const std::uint64_t* other = vicinity_.row(anchor.vertex);
      const std::int64_t differ =
          count([&](std::size_t k) { return (row[k] ^ other[k]) & state.open[k]; });
      margin = std::min(margin, slack + anchor.slack - differ);
      if (margin < 0) break;
    }
    return margin;
  }

  bool fits_outside(const Assumptions& state, std::uint32_t v, std::int64_t slack) const {
    if (degrees_[v] <= target_) return true;
    if (slack < 0) return false;
    const std::uint64_t* row = vicinity_.row(v);
    return std::ranges::all_of(anchors_, [&](const Anchor& anchor) {
      const std::uint64_t* other = vicinity_.row(anchor.vertex);
      return count([&](std::size_t k) { return row[k] & other[k] & state.open[k]; }) <=
             slack + anchor.slack;
    });
  }

  void choose_anchors(const Assumptions& state) {
    anchors_.clear();
    for_each_bit(state.inside, [&](std::uint32_t v) {
      anchors_.push_back({slacks(state, v).inside, v});
    });
    std::sort(anchors_.begin() + 1, anchors_.end());  // The root always stays.
    anchors_.resize(std::min(anchors_.size(), kAnchors));
  }

  // False if that overdraws an anchor.
  bool decide(Assumptions& state, std::uint32_t v, bool inside) {
    flip_bit(state.open, v);
    if (inside) flip_bit(state.inside, v);
    for (Anchor& anchor : anchors_) {
      if (has_bit(vicinity_.row(anchor.vertex), v) != inside && --anchor.slack < 0) return false;
    }
    return true;
  }

  // Applies the rules to each vertex once. False on a contradiction.
  MMCC_COUNTS_BITS bool sweep(Assumptions& state, bool& changed, std::uint32_t& branch) {
    choose_anchors(state);
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    branch = kNoCandidate;
    work_ += vicinity_.size();
    for (std::uint32_t v = 0; v < vicinity_.size(); ++v) {
      const bool open = v < vicinity_.candidates && has_bit(state.open.data(), v);
      const bool inside = v < vicinity_.candidates && has_bit(state.inside.data(), v);
      if (!open && !inside && degrees_[v] <= target_) continue;
      const Slacks slack = slacks(state, v);
      const std::int64_t margin = open || inside ? margin_inside(state, v, slack.inside) : -1;
      const bool may_leave = !inside && fits_outside(state, v, slack.outside);
      if (margin < 0 && !may_leave) return false;
      if (!open) continue;
      if (margin < 0 || !may_leave) {
        if (!decide(state, v, !may_leave)) return false;
        changed = true;
        continue;
      }
      // The worst fit fails soonest inside, and outside it costs the root if it is a neighbour.
      const std::int64_t rank =
          margin + slack.inside + (has_bit(vicinity_.row(0), v) ? 0 : 4 * target_);
      if (rank < least) {
        least = rank;
        branch = v;
      }
    }
    return true;
  }

  // Whether shedding the worst members from the root's neighbourhood reaches a possible cluster.
  // Most roots have one, and the search, which tries the worst fits first, is slow to find it.
  MMCC_COUNTS_BITS bool has_easy_cluster(const Assumptions& state) const {
    Assumptions guess{state.inside, Bits(vicinity_.words)};
    for (std::size_t k = 0; k < vicinity_.words; ++k)
      guess.inside[k] |= state.open[k] & vicinity_.row(0)[k];
    std::vector<Anchor> members;
    for_each_bit(guess.inside, [&](std::uint32_t v) {
      members.push_back({slacks(guess, v).inside, v});
    });
    while (members.front().slack >= 0) {
      const auto worst = std::min_element(members.begin(), members.end());
      if (worst->slack >= 0) {
        for (std::uint32_t v = 0; v < vicinity_.size(); ++v) {
          const bool inside = v < vicinity_.candidates && has_bit(guess.inside.data(), v);
          if (!inside && slacks(guess, v).outside < 0) return false;
        }
        return true;
      }
      const std::uint32_t gone = worst->vertex;
      flip_bit(guess.inside, gone);
      members.erase(worst);
      for (Anchor& member : members)
        member.slack += has_bit(vicinity_.row(gone), member.vertex) ? -1 : 1;
      work_ += 2 * members.size();
    }
    return false;
  }

  // Whether some rival that is outside has no cluster without the vertices inside.
  bool starves_a_rival(const Assumptions& state) {
    std::vector<Vertex> taken;
    std::vector<Vertex> open;
    for_each_bit(state.inside, [&](std::uint32_t v) { taken.push_back(vicinity_.vertices[v]); });
    for_each_bit(state.open, [&](std::uint32_t v) { open.push_back(vicinity_.vertices[v]); });
    std::ranges::sort(taken);
    return std::ranges::any_of(rivals_, [&](const Vicinity& rival) {
      const Vertex root = rival.vertices[0];
      if (std::ranges::binary_search(taken, root) || std::ranges::count(open, root) != 0)
        return false;
      ClusterProber prober(context_, rival, {}, static_cast<std::uint32_t>(target_),
                           work_ + kRivalWork, work_);
      return prober.run(taken).verdict == Verdict::kRefuted;
    });
  }

  // Leaves in state what it has proven.
  Verdict search(Assumptions& state, bool guess_first = false) {
    while (work_ <= work_limit_) {
      if (work_ >= next_poll_) {
        next_poll_ = work_ + kPollWork;
        context_.throw_if_cancelled();
      }
      bool changed = false;
      std::uint32_t branch = kNoCandidate;
      if (!sweep(state, changed, branch)) return Verdict::kRefuted;
      if (changed) continue;
      if (std::exchange(guess_first, false) && has_easy_cluster(state)) return Verdict::kPossible;
      const bool neighbours_settled = branch == kNoCandidate || !has_bit(vicinity_.row(0), branch);
      if (neighbours_settled && !rivals_.empty() && starves_a_rival(state))
        return Verdict::kRefuted;
      if (branch == kNoCandidate) return Verdict::kPossible;
      flip_bit(state.open, branch);
      Assumptions together = state;
      flip_bit(together.inside, branch);
      const Verdict verdict = search(together);
      if (verdict != Verdict::kRefuted) {
        flip_bit(state.open, branch);
        return verdict;
      }
    }
    return Verdict::kOutOfWork;
  }

  Context& context_;
  const Vicinity& vicinity_;
  std::span<const Vicinity> rivals_;
  std::int64_t target_;
  std::uint64_t work_limit_;
  std::uint64_t& work_;
  std::uint64_t next_poll_ = 0;
  std::vector<std::int64_t> degrees_;  // Closed, among the candidates.
  std::vector<Anchor> anchors_;        // The members that every vertex is checked against.
};

}  // namespace

Probe probe(Context& context, const Vicinity& vicinity, std::span<const Vicinity> rivals,
            std::uint32_t target, std::uint64_t work_limit, std::uint64_t& work) {
  return ClusterProber(context, vicinity, rivals, target, work_limit, work).run({});
}

}  // namespace mmcc
