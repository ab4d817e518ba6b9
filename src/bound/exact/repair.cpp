// A search with weights, after Morris's breakout method. It makes the move that most lowers the
// weighted sum of the vertices' excesses. Where no move lowers it, the overdrawn vertices gain
// weight. A move changes each other vertex's count by at most 1, so only those at or above the
// target have a say, and one pass over the columns for each of them prices every move.
#include "bound/exact/repair.hpp"

#include "core/random.hpp"

namespace mmcc::exact {
namespace {

// A vertex that has moved stays for this many moves, and up to as many more.
constexpr std::uint32_t kRestMoves = 3;

// A few columns are settled long before the work is spent.
constexpr std::uint64_t kMovesPerColumnPair = 2;

constexpr std::uint32_t kMovesPerPoll = 64;
constexpr std::uint64_t kWorkPerChoice = 6;

class Repairer {
 public:
  Repairer(const Frame& frame, const Simplex& simplex, std::uint64_t seed)
      : frame_(frame),
        random_(seed, 0),
        simplex_(simplex),
        places_(frame.count, frame.clusters),
        sizes_(frame.settled_sizes.begin(), frame.settled_sizes.end()),
        near_(frame.settled_near),
        held_(frame.span),
        weights_(frame.count, 1),
        rests_until_(frame.columns),
        joining_(std::size_t{frame.clusters + 1} * frame.column_span),
        leaving_(joining_.size()) {
    for (std::size_t i = 0; i < near_.size(); ++i) held_[i % frame.span] += near_[i];
    for (std::uint32_t v = frame.columns; v < frame.count; ++v)
      places_[v] = first_of(simplex.domain(v));
    for (std::uint32_t v = 0; v < frame.columns; ++v) {
      std::uint32_t best = first_of(simplex.domain(v));
      for (Domain rest = simplex.domain(v); rest != 0; rest &= rest - 1) {
        if (simplex.share(v, first_of(rest)) > simplex.share(v, best)) best = first_of(rest);
      }
      move(v, best);
    }
  }

  bool run(std::uint64_t work) {
    const std::uint64_t end = frame_.workspace.work + work;
    const std::uint64_t moves = kMovesPerColumnPair * frame_.columns * frame_.columns;
    for (std::uint32_t turn = 0; find_strained(); ++turn) {
      if (frame_.workspace.work >= end || turn >= moves) return false;
      if (turn % kMovesPerPoll == 0) frame_.workspace.context->throw_if_cancelled();
      price_moves();
      make_best_move(turn);
    }
    return true;
  }

  Clusters clusters() const {
    Clusters found(frame_.clusters);
    for (std::uint32_t v = 0; v < frame_.count; ++v) {
      if (places_[v] != frame_.clusters) found[places_[v]].push_back(frame_.known[v].vertex);
    }
    return found;
  }

 private:
  // If v were in this cluster, with every other vertex where it is.
  float excess(std::uint32_t v, std::uint32_t c) const {
    if (c == frame_.clusters)
      return frame_.outside_base[v] + held_[v] - (places_[v] == c ? 0.0F : 1.0F);
    return frame_.inside_base[v] + sizes_[c] - 2 * near_[std::size_t{c} * frame_.span + v] -
           (places_[v] == c ? 0.0F : 1.0F);
  }

  MMCC_WIDE_VECTORS void move(std::uint32_t v, std::uint32_t to) {
    const std::uint32_t from = std::exchange(places_[v], to);
    for (const auto& [c, change] : {std::pair(from, -1.0F), std::pair(to, 1.0F)}) {
      if (c == frame_.clusters) continue;
      sizes_[c] += change;
      const Term term{frame_.to_all(v), change};
      add_terms(&near_[std::size_t{c} * frame_.span], frame_.span, {&term, 1});
      add_terms(held_.data(), frame_.span, {&term, 1});
      frame_.workspace.work += frame_.span;
    }
  }

  // Returns whether any vertex is overdrawn.
  bool find_strained() {
    strained_.clear();
    bool overdrawn = false;
    for (std::uint32_t v = 0; v < frame_.count; ++v) {
      const float over = excess(v, places_[v]);
      if (over >= 0) strained_.emplace_back(v, over > 0);
      overdrawn = overdrawn || over > 0;
    }
    frame_.workspace.work += kWorkPerChoice * frame_.count;
    return overdrawn;
  }

  // What it costs the strained vertices if each column joins or leaves each cluster. One that is
  // just at the target has nothing to gain.
  MMCC_WIDE_VECTORS void price_moves() {
    const std::size_t length = frame_.column_span;
    for (std::uint32_t c = 0; c < frame_.clusters; ++c) {
      for (const bool joins : {true, false}) {
        terms_.clear();
        float for_all = 0;
        for (const auto& [v, overdrawn] : strained_) {
          const bool inside = places_[v] == c;
          if (!inside && places_[v] != frame_.clusters) continue;
          const float harm = weights_[v];
          const float help = overdrawn ? -harm : 0;
          const float to_stranger = !inside ? 0 : joins ? harm : help;
          const float to_neighbour = inside == joins ? help : harm;
          for_all += to_stranger;
          terms_.push_back({frame_.to_columns(v), to_neighbour - to_stranger});
        }
        float* prices = &(joins ? joining_ : leaving_)[c * length];
        std::fill_n(prices, length, for_all);
        add_terms(prices, length, terms_);
        frame_.workspace.work += (terms_.size() + 1) * length / 3;
      }
    }
  }

  void make_best_move(std::uint32_t turn) {
    float least = kNever;
    Choice best{};
    const std::size_t length = frame_.column_span;
    for (std::uint32_t v = 0; v < frame_.columns; ++v) {
      if (rests_until_[v] > turn) continue;
      const std::uint32_t from = places_[v];
      const float now = excess(v, from);
      // The prices count v as one of its own neighbours.
      const float base = leaving_[from * length + v] - weights_[v] * std::max(0.0F, now + 1);
      for (Domain rest = simplex_.domain(v) & ~only(from); rest != 0; rest &= rest - 1) {
        const std::uint32_t to = first_of(rest);
        const float price =
            base + joining_[to * length + v] + weights_[v] * std::max(0.0F, excess(v, to));
        if (price < least) std::tie(least, best) = std::pair(price, Choice{v, to});
      }
    }
    frame_.workspace.work += kWorkPerChoice * frame_.columns * (frame_.clusters + 2);
    if (least >= 0) {
      for (const auto& [v, overdrawn] : strained_) weights_[v] += overdrawn ? 1 : 0;
    }
    if (least == kNever) return;
    move(best.vertex, best.cluster);
    rests_until_[best.vertex] = turn + 1 + kRestMoves + random_.next() % (kRestMoves + 1);
  }

  const Frame& frame_;
  Random random_;
  const Simplex& simplex_;
  std::vector<std::uint32_t> places_;  // Each vertex's cluster.
  std::vector<float> sizes_;
  std::vector<float> near_;
  std::vector<float> held_;  // By all the clusters, of each N[v].
  std::vector<float> weights_;
  std::vector<std::uint32_t> rests_until_;
  std::vector<std::pair<std::uint32_t, bool>> strained_;  // And whether each is overdrawn.
  std::vector<float> joining_;
  std::vector<float> leaving_;
  std::vector<Term> terms_;
};

}  // namespace

std::optional<Clusters> round_and_repair(const Frame& frame, const Simplex& simplex,
                                         std::uint64_t work, std::uint64_t seed) {
  Repairer repairer(frame, simplex, seed);
  if (!repairer.run(work)) return std::nullopt;
  return repairer.clusters();
}

}  // namespace mmcc::exact
