// Lowers the total in synchronous steps, in integers, so that any number of threads make the same
// moves. In a step, every waiting vertex proposes its best move from the same state. A proposal
// stands if it has the highest rank of those that touch its two clusters, and the others wait for
// the next step. When none waits, the vertices in and beside the changed clusters are woken.
//
// A move changes the total by as much as it changes the mover's own count. It adds one disagreement
// to the mover's neighbours in the cluster it leaves, and to its non-neighbours in the cluster it
// joins, so none of those may be at the cap. A cluster worth joining is smaller than twice the
// mover's degree, so a proposal costs only a few times that degree.
#include "search/lower_total.hpp"

#include <algorithm>
#include <bit>

#include "core/counting.hpp"
#include "core/shared.hpp"
#include "graph/traverse.hpp"
#include "search/moves.hpp"

namespace mmcc {
namespace {

constexpr Label kAlone = ~Label{0};

// Once more than one vertex in this many is woken, they are put in order.
constexpr Vertex kOrderedShare = 32;

struct Proposal {
  std::uint64_t rank;
  Vertex vertex;
  Label from;
  Label to;
};

// One thread's scratch space for finding the best move of a vertex.
class Proposer {
 public:
  Proposer(const Graph& graph, const Partition& partition, std::uint32_t cap)
      : graph_(graph), partition_(partition), cap_(cap) {}

  bool may_gain(Vertex u) const {
    return may_gain_by_moving(graph_.degree(u), partition_.offset(u), partition_.disagreements(u));
  }

  std::optional<Proposal> propose(Vertex u) {
    if (!may_gain(u)) return std::nullopt;
    const Label from = partition_.label(u);
    const auto degree = static_cast<std::int32_t>(graph_.degree(u));
    const auto now = static_cast<std::int32_t>(partition_.disagreements(u));
    count_neighbours(u);
    offers_.clear();
    for (std::uint32_t order = 0; order < met_.size(); ++order) {
      const auto [label, inside] = std::exchange(table_[met_[order]], Slot{});
      // Most clusters are ruled out before the cache miss for their size.
      if (label == from || degree - inside >= now) continue;
      const std::int32_t after = degree + partition_.size(label) - 2 * inside;
      if (after < now && after <= degree) offers_.push_back({after, order, label});
    }
    if (degree < now) offers_.push_back({degree, ~std::uint32_t{0}, kAlone});
    if (offers_.empty() || neighbours_at_cap(u, from) != 0) return std::nullopt;
    for (auto end = offers_.end(); end != offers_.begin(); --end) {
      std::iter_swap(std::min_element(offers_.begin(), end), end - 1);
      const Offer& offer = *(end - 1);
      if (offer.label != kAlone && !can_join(u, offer.label)) continue;
      return Proposal{rank_of_move(static_cast<std::uint32_t>(now - offer.after), u), u, from,
                      offer.label};
    }
    return std::nullopt;
  }

 private:
  struct Slot {
    Label label = kAlone;
    std::int32_t neighbours = 0;
  };

  // Ties go to the cluster of the earliest neighbour, so the labels' values decide nothing.
  struct Offer {
    std::int32_t after;
    std::uint32_t order;
    Label label;

    bool operator<(const Offer& other) const {
      return after != other.after ? after < other.after : order < other.order;
    }
  };

  void count_neighbours(Vertex u) {
    const auto neighbours = graph_.neighbours(u);
    const int bits = std::bit_width(neighbours.size()) + 1;
    const std::uint32_t mask = (std::uint32_t{1} << bits) - 1;
    if (table_.size() <= mask) table_.resize(std::size_t{mask} + 1);
    // The counting below would take its cache misses one at a time.
    met_.resize(neighbours.size());
    std::ranges::transform(neighbours, met_.begin(), [&](Vertex v) { return partition_.label(v); });
    std::size_t distinct = 0;
    for (const Label label : met_) {
      std::uint32_t place = scramble(label) >> (32 - bits);
      while (table_[place].label != label && table_[place].label != kAlone) {
        place = (place + 1) & mask;
      }
      table_[place].label = label;
      met_[distinct] = place;
      distinct += table_[place].neighbours++ == 0 ? 1 : 0;
    }
    met_.resize(distinct);
  }

  bool at_cap(Vertex u) const { return partition_.disagreements(u) == cap_; }

  std::ptrdiff_t neighbours_at_cap(Vertex u, Label label) const {
    return std::ranges::count_if(
        graph_.neighbours(u), [&](Vertex v) { return partition_.label(v) == label && at_cap(v); });
  }

  bool can_join(Vertex u, Label label) const {
    std::ptrdiff_t members = 0;
    partition_.for_each_member(label, [&](Vertex v) { members += at_cap(v) ? 1 : 0; });
    return members == 0 || members == neighbours_at_cap(u, label);
  }

  const Graph& graph_;
  const Partition& partition_;
  std::uint32_t cap_;
  std::vector<Slot> table_;  // Empty between vertices.
  std::vector<std::uint32_t> met_;
  std::vector<Offer> offers_;
};

class Descent {
 public:
  Descent(Context& context, const Graph& graph, Partition& partition, std::uint32_t cap)
      : context_(context),
        graph_(graph),
        partition_(partition),
        cap_(cap),
        claims_(zeros<std::uint64_t>()),
        is_changed_(zeros<std::uint8_t>()),
        woken_(zeros<std::uint8_t>()) {
    for (int worker = 0; worker < context.threads(); ++worker) {
      workers_.push_back({Proposer(graph, partition, cap), {}, {}});
    }
  }

  void wake_everyone() {
    waiting_ = select(context_, partition_.count(),
                      [&](Vertex u) { return workers_[0].proposer.may_gain(u); });
  }

  void mark_changed(Label label) {
    if (std::exchange(is_changed_[label], 1) == 0) changed_.push_back(label);
  }

  void run() {
    do {
      run_steps();
      std::vector<Label> changed;
      move_in_turn(graph_, partition_, cap_, std::exchange(waiting_, {}), changed);
      for (const Label label : changed) mark_changed(label);
      wake_round_changes();
    } while (!waiting_.empty());
  }

  Pause run_until_pause(std::uint32_t few_moves) {
    while (run_steps() > few_moves && waiting_.empty()) wake_round_changes();
    return {std::move(changed_), {waiting_.begin(), waiting_.end()}};
  }

 private:
  struct alignas(64) Worker {
    Proposer proposer;
    std::vector<Proposal> proposals;
    std::vector<Vertex> woken;
  };

  template <typename T>
  Array<T> zeros() {
    return tabulate<T>(context_, std::size_t{partition_.count()} + 1,
                       [](std::size_t) { return 0; });
  }

  // For a pass over vertices that reads their neighbours.
  std::size_t grain() const { return row_grain(graph_.vertex_count(), 8 * graph_.edge_count()); }

  // The members, and the neighbours that might now gain by joining.
  void wake_round(Label label, std::vector<Vertex>& woken) {
    const std::int64_t size = partition_.size(label);
    const auto wake = [&](Vertex v) {
      if (exchange_shared(woken_[v], std::uint8_t{1}) == 0) woken.push_back(v);
    };
    partition_.for_each_member(label, [&](Vertex u) {
      wake(u);
      for (const Vertex v : graph_.neighbours(u)) {
        if (load_shared(woken_[v]) != 0) continue;
        const std::int64_t degree = graph_.degree(v);
        if (size <= 2 * degree && std::abs(degree - size) < partition_.disagreements(v)) wake(v);
      }
    });
  }

  void wake_round_changes() {
    const std::size_t piece = grain() / 2 + 1;
    context_.run_ranges(changed_.size(), piece, [&](std::size_t begin, std::size_t end, int id) {
      for (const Label label : std::span(changed_).subspan(begin, end - begin)) {
        is_changed_[label] = 0;
        wake_round(label, workers_[id].woken);
      }
    });
    changed_.clear();
    for (Worker& worker : workers_) {
      waiting_.insert(waiting_.end(), worker.woken.begin(), worker.woken.end());
      worker.woken.clear();
    }
    // In order, many vertices read the graph from front to back.
    if (waiting_.size() > partition_.count() / kOrderedShare) {
      waiting_ = select(context_, partition_.count(), [&](Vertex u) { return woken_[u] != 0; });
    }
    for (const Vertex u : waiting_) woken_[u] = 0;
  }

  void propose() {
    context_.run_ranges(waiting_.size(), grain(), [&](std::size_t begin, std::size_t end, int id) {
      Worker& worker = workers_[id];
      for (std::size_t i = begin; i < end; ++i) {
        const std::optional<Proposal> proposal = worker.proposer.propose(waiting_[i]);
        if (!proposal) continue;
        worker.proposals.push_back(*proposal);
        raise_shared(claims_[proposal->from], proposal->rank);
        if (proposal->to != kAlone) raise_shared(claims_[proposal->to], proposal->rank);
      }
    });
    proposals_.clear();
    for (Worker& worker : workers_) {
      proposals_.insert(proposals_.end(), worker.proposals.begin(), worker.proposals.end());
      worker.proposals.clear();
    }
  }

  // Until no vertex waits, or those that do form a queue. Returns the number of moves.
  std::uint64_t run_steps() {
    std::uint64_t moves = 0;
    while (!waiting_.empty()) {
      const std::size_t winners = step();
      moves += winners;
      if (forms_queue(winners, proposals_.size())) break;
    }
    return moves;
  }

  // Returns the number of moves. It leaves a queue in the order of its turns.
  std::size_t step() {
    propose();
    const Context::Steady steady(context_);
    const auto stands = [&](std::uint32_t i) {
      const Proposal& each = proposals_[i];
      return claims_[each.from] == each.rank &&
             (each.to == kAlone || claims_[each.to] == each.rank);
    };
    const Array<std::uint32_t> winners = select(context_, proposals_.size(), stands);
    waiting_ = select(context_, proposals_.size(), std::not_fn(stands));
    context_.run_ranges(
        proposals_.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
          for (const Proposal& each : std::span(proposals_).subspan(begin, end - begin)) {
            store_shared(claims_[each.from], std::uint64_t{0});
            if (each.to != kAlone) store_shared(claims_[each.to], std::uint64_t{0});
          }
        });
    apply(winners);
    if (forms_queue(winners.size(), proposals_.size())) {
      std::ranges::sort(waiting_, std::greater{},
                        [&](std::uint32_t i) { return proposals_[i].rank; });
    }
    for (Vertex& entry : waiting_) entry = proposals_[entry].vertex;
    return winners.size();
  }

  void apply(std::span<const std::uint32_t> winners) {
    const auto for_each_winner = [&](auto body) {
      context_.run_ranges(winners.size(), grain(), [&](std::size_t begin, std::size_t end, int) {
        for (std::size_t i = begin; i < end; ++i) body(proposals_[winners[i]]);
      });
    };
    for_each_winner([&](const Proposal& move) {
      partition_.shift_offsets(move.vertex, graph_.neighbours(move.vertex), move.to);
    });
    for (const std::uint32_t i : winners) {
      if (proposals_[i].to == kAlone) proposals_[i].to = partition_.take_unused_label();
    }
    for_each_winner([&](const Proposal& move) { partition_.relink(move.vertex, move.to); });
    for (const std::uint32_t i : winners) {
      const Proposal& move = proposals_[i];
      if (partition_.size(move.from) == 0) partition_.release(move.from);
      mark_changed(move.from);
      mark_changed(move.to);
    }
  }

  Context& context_;
  const Graph& graph_;
  Partition& partition_;
  std::uint32_t cap_;
  std::vector<Worker> workers_;
  Array<std::uint64_t> claims_;  // For each cluster, the highest rank that touches it in this step.
  Array<std::uint8_t> is_changed_;
  std::vector<Label> changed_;
  Array<std::uint8_t> woken_;
  Array<Vertex> waiting_;
  std::vector<Proposal> proposals_;
};

}  // namespace

void lower_total(Context& context, const Graph& graph, Partition& partition) {
  Descent descent(context, graph, partition, partition.worst(context));
  descent.wake_everyone();
  descent.run();
}

void lower_total(Context& context, const Graph& graph, Partition& partition,
                 std::span<const Label> changed, std::optional<std::uint32_t> cap) {
  if (changed.empty()) return;
  Descent descent(context, graph, partition, cap ? *cap : partition.worst(context));
  for (const Label label : changed) descent.mark_changed(label);
  descent.run();
}

void move_in_turn(const Graph& graph, Partition& partition, std::uint32_t cap,
                  std::span<const Vertex> queue, std::vector<Label>& changed) {
  Proposer proposer(graph, partition, cap);
  for (const Vertex u : queue) {
    const std::optional<Proposal> move = proposer.propose(u);
    if (!move) continue;
    const Label to = move->to == kAlone ? partition.unused_label() : move->to;
    partition.move(u, graph.neighbours(u), to);
    changed.insert(changed.end(), {move->from, to});
  }
}

Pause lower_total_until_pause(Context& context, const Graph& graph, Partition& partition,
                              std::uint32_t cap, std::uint32_t few_moves) {
  Descent descent(context, graph, partition, cap);
  descent.wake_everyone();
  return descent.run_until_pause(few_moves);
}

}  // namespace mmcc
