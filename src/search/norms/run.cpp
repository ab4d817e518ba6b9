// Annealing on several levels. Most passes move single vertices. Every few passes, groups are
// contracted and move as one: whole clusters, which merge; the parts of a cluster that lie round
// random centres, which split it; and its members that lean to the same other cluster.
//
// On a large graph, all threads propose moves for a batch from the same state. The moves are then
// made in order, and one whose clusters have changed meanwhile is proposed again. So each move is
// judged on the true state, and the thread count changes nothing.
#include "search/norms/run.hpp"

#include <numeric>

#include "core/rows.hpp"
#include "mmcc/error.hpp"
#include "search/norms/proposer.hpp"

namespace mmcc::norms {
namespace {

// As a share of the finest cost. A move that costs that much is then made once in 2,000 tries.
constexpr double kLastTemperature = 0.13;

// Costs far below the worst hardly count under a high power, and are not worth cooling for.
constexpr double kLeastSlope = 1e-3;

// Above this, the power is taken as this. The result is still judged by the true one.
constexpr double kMaxPower = 32;

constexpr std::uint32_t kPassesPerContraction = 3;
constexpr std::uint32_t kMaxFinalPasses = 4;

// The last passes end when the run has taken this many times its work, or when fewer than one
// vertex in so many moves.
constexpr std::uint64_t kOverrun = 2;
constexpr std::size_t kVerticesPerLastMove = 5000;

// A vertex sits out one pass for each time that this many temperatures fit its margin.
constexpr double kTemperaturesPerRest = 6.0;
constexpr double kMaxRest = 3.0;

// Large enough to be worth waking the threads, and small enough that few moves meet.
constexpr std::size_t kMinBatch = 4096;
constexpr std::size_t kBatchesPerPass = 48;
constexpr std::size_t kBatchGrain = 256;

// A penalty of this many times the cap, in typical pairs, outweighs what any one move can gain.
constexpr double kFirmPenalty = 8;

enum class Contraction : std::uint32_t { kClusters, kLeanings, kCentres, kKinds };

class Run {
 public:
  Run(Context& context, const CostModel& model, const Goal& goal, const Solution& start,
      std::span<const Vertex> vertices, const RunPlan& plan)
      : context_(context),
        model_(model),
        vertices_(vertices),
        plan_(plan),
        state_(model, start, goal),
        proposers_(plan.in_batches ? context.threads() : 1, Proposer(model, state_)),
        energy_{.goal = {std::min(goal.power, kMaxPower), goal.cap}},
        leanings_(model.count(), kAlone),
        rests_(model.count(), 0),
        drawn_(model.count(), true),
        ids_(model.count(), kNoGroup),
        changed_in_(plan.in_batches ? model.count() + std::size_t{1} : 0, 0) {
    choose_scales(start);
  }

  std::span<const Label> labels() const { return state_.labels(); }

  void anneal() {
    const double first = std::max(plan_.first_temperature, kLastTemperature) * model_.typical();
    last_temperature_ = kLastTemperature * model_.finest() * least_slope_;
    const double first_penalty = std::min(plan_.first_penalty * slope_at_cap_, firm_penalty_);
    for (std::uint32_t pass = 1; pass <= plan_.passes && work() < plan_.work; ++pass) {
      const double done = std::max(static_cast<double>(work()) / static_cast<double>(plan_.work),
                                   (pass - 1) / static_cast<double>(plan_.passes));
      temperature_ = first * std::pow(last_temperature_ / first, done);
      energy_.penalty = first_penalty * std::pow(firm_penalty_ / first_penalty, done);
      move_vertices();
      if (pass % kPassesPerContraction != 0) continue;
      const auto kinds = static_cast<std::uint32_t>(Contraction::kKinds);
      move_groups(static_cast<Contraction>((pass / kPassesPerContraction - 1) % kinds));
    }
    temperature_ = 0;
    energy_.penalty = firm_penalty_;
    for (std::uint32_t pass = 0; pass < kMaxFinalPasses; ++pass) {
      const std::size_t moves = pass % 2 == 0 ? move_groups(Contraction::kClusters) : 0;
      if (moves + move_vertices() <= vertices_.size() / kVerticesPerLastMove) break;
      if (work() > kOverrun * plan_.work) break;
    }
  }

 private:
  static constexpr std::uint32_t kNoGroup = ~std::uint32_t{0};

  // The unit is the cost that carries most of the energy, so a temperature means the same under
  // every power.
  void choose_scales(const Solution& start) {
    const double power = energy_.goal.power;
    const double worst = std::max(static_cast<double>(start.worst()), model_.typical());
    if (power != 1) {
      double sum = 0;
      double slopes = 0;
      double energy = 0;
      for (const Vertex u : vertices_) {
        const double share =
            std::max(static_cast<double>(start.costs[u]), model_.typical()) / worst;
        const double slope = to_power(share, power - 1);
        sum += share;
        slopes += slope;
        energy += slope * share;
      }
      energy_.unit = slopes > 0 ? worst * energy / slopes : worst;
      const double mean = worst * sum / static_cast<double>(vertices_.size());
      least_slope_ = std::clamp(to_power(mean / energy_.unit, power - 1), kLeastSlope, 1.0);
    }
    const double cap = std::min(static_cast<double>(energy_.goal.cap), 2 * worst);
    slope_at_cap_ = std::max(1.0, to_power(cap / energy_.unit, power - 1));
    firm_penalty_ = kFirmPenalty * slope_at_cap_ * (cap / model_.typical() + kFirmPenalty);
  }

  std::uint64_t work() const {
    std::uint64_t sum = work_;
    for (const Proposer& proposer : proposers_) sum += proposer.work();
    return sum;
  }

  // Returns the number of moves.
  template <typename GroupAt>
  std::size_t move_each(std::size_t count, GroupAt group_at) {
    const std::uint64_t seed = mix(plan_.seed + ++passes_);
    const auto propose = [&](std::size_t i, int worker) {
      const Group group = group_at(i);
      const Proposal proposal =
          proposers_[worker].propose(group, energy_, temperature_, Random(seed, i));
      if (group.ids == nullptr) {
        leanings_[group.members[0]] = proposal.runner_up;
        rests_[group.members[0]] = rest_after(proposal);
        drawn_[group.members[0]] = proposal.is_drawn || proposal.to != kStay;
      }
      return proposal.to;
    };
    std::size_t moves = 0;
    const std::size_t batch = std::max(kMinBatch, count / kBatchesPerPass);
    std::vector<Label> proposed(plan_.in_batches ? std::min(batch, count) : 0);
    for (std::size_t first = 0; first < count; first += batch) {
      const std::size_t size = std::min(batch, count - first);
      ++batches_;
      if (plan_.in_batches) {
        context_.run_ranges(size, kBatchGrain, [&](std::size_t begin, std::size_t end, int worker) {
          for (std::size_t i = begin; i < end; ++i) proposed[i] = propose(first + i, worker);
        });
      }
      for (std::size_t i = 0; i < size; ++i) {
        if (plan_.in_batches && proposed[i] == kStay) continue;
        if (i % kBatchGrain == 0) context_.throw_if_cancelled();
        const Group group = group_at(first + i);
        const Label to =
            plan_.in_batches && stands(group, proposed[i]) ? proposed[i] : propose(first + i, 0);
        if (to == kStay) continue;
        move(group, to == kAlone ? state_.unused_label() : to);
        ++moves;
      }
    }
    return moves;
  }

  bool stands(const Group& group, Label to) const {
    return changed_in_[state_.label(group.members[0])] != batches_ &&
           (to == kAlone || changed_in_[to] != batches_);
  }

  void move(const Group& group, Label to) {
    if (plan_.in_batches) changed_in_[to] = changed_in_[state_.label(group.members[0])] = batches_;
    state_.move(group, to, proposers_[0].pulls());
    work_ += kWorkPerVisit;
  }

  // Only the total can be judged from a vertex's own margin.
  std::uint8_t rest_after(const Proposal& proposal) const {
    if (state_.tracks_costs()) return 0;
    const double passes = static_cast<double>(proposal.margin) * rest_per_cost_;
    return static_cast<std::uint8_t>(std::clamp(passes, 0.0, kMaxRest));
  }

  std::size_t move_vertices() {
    rest_per_cost_ = 1 / (kTemperaturesPerRest * std::max(temperature_, last_temperature_));
    std::size_t awake = 0;
    awake_.resize(vertices_.size());
    for (const Vertex u : vertices_) {
      const auto rests = static_cast<std::uint8_t>(rests_[u] != 0);
      awake_[awake] = u;
      awake += 1 - rests;
      rests_[u] -= rests;
    }
    work_ += vertices_.size();
    return move_each(awake, [&](std::size_t i) { return Group{.members = {&awake_[i], 1}}; });
  }

  // The first in a random order of u and the cluster mates that pull it.
  Vertex centre_of(Vertex u) const {
    const auto rank = [&](Vertex v) { return mix(passes_ + plan_.seed + v); };
    Vertex centre = u;
    std::uint64_t least = rank(u);
    model_.for_each_pull(u, [&](Vertex v, Cost pull) {
      if (state_.label(v) != state_.label(u) || pull <= model_.push() || rank(v) >= least) return;
      centre = v;
      least = rank(v);
    });
    return centre;
  }

  // Vertices of one cluster are in a group if they have the same key.
  std::size_t move_groups(Contraction contraction) {
    struct Keyed {
      std::uint32_t key;
      Vertex vertex;
      // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
      auto operator<=>(const Keyed&) const = default;
    };
    const auto keyed = tabulate<Keyed>(context_, vertices_.size(), [&](std::size_t i) {
      const Vertex u = vertices_[i];
      return Keyed{contraction == Contraction::kClusters   ? 0
                   : contraction == Contraction::kLeanings ? leanings_[u]
                                                           : centre_of(u),
                   u};
    });
    work_ += contraction == Contraction::kCentres ? pass_work(model_, vertices_)
                                                  : kWorkPerVisit * vertices_.size();
    Rows<Keyed> clusters =
        group_by_row<Keyed>(context_, model_.count() + std::size_t{1}, keyed.size(), keyed.size(),
                            [&](std::size_t begin, std::size_t end, auto emit) {
                              for (std::size_t i = begin; i < end; ++i)
                                emit(state_.label(keyed[i].vertex), keyed[i]);
                            });
    Rows<Vertex> groups;
    for (Label label = 0; label < clusters.count(); ++label) {
      const std::span<Keyed> members = clusters[label];
      // A merger can only lower the total if it suits some member.
      if (contraction == Contraction::kClusters && !state_.tracks_costs() &&
          std::ranges::none_of(members, [&](const Keyed& each) { return drawn_[each.vertex]; }))
        continue;
      if (contraction != Contraction::kClusters) std::ranges::sort(members, std::less{});
      for (std::size_t first = 0, last = 0; first < members.size(); first = last) {
        while (last < members.size() && members[last].key == members[first].key) ++last;
        if (last - first == 1) continue;
        for (const Keyed& member : members.subspan(first, last - first)) {
          ids_[member.vertex] = groups.count();
          groups.items.push_back(member.vertex);
        }
        groups.offsets.push_back(groups.items.size());
      }
    }
    const std::size_t moves = move_each(groups.count(), [&](std::size_t i) {
      return Group{.members = groups[i], .ids = ids_.data(), .id = static_cast<std::uint32_t>(i)};
    });
    for (const Vertex u : groups.items) ids_[u] = kNoGroup;
    return moves;
  }

  Context& context_;
  const CostModel& model_;
  std::span<const Vertex> vertices_;
  const RunPlan& plan_;
  State state_;
  std::vector<Proposer> proposers_;
  Energy energy_;
  double temperature_ = 0;
  double last_temperature_ = 0;
  double rest_per_cost_ = 0;
  double least_slope_ = 1;
  double slope_at_cap_ = 1;
  double firm_penalty_ = 0;
  std::vector<Vertex> awake_;
  std::vector<Label> leanings_;
  std::vector<std::uint8_t> rests_;  // How many passes each vertex still sits out.
  std::vector<std::uint8_t> drawn_;  // Whether it has just moved, or another cluster draws it.
  std::vector<std::uint32_t> ids_;   // Of each vertex's group.
  std::vector<std::uint32_t> changed_in_;  // The last batch that changed each cluster.
  std::uint32_t batches_ = 0;
  std::uint64_t passes_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

std::uint64_t pass_work(const CostModel& model, std::span<const Vertex> vertices) {
  std::uint64_t neighbours = 0;
  for (const Vertex u : vertices) neighbours += model.pairs().degree(u);
  return pass_work(vertices.size(), neighbours);
}

// Half of it is for the offers and the moves.
std::uint64_t pass_work(std::uint64_t vertices, std::uint64_t neighbours) {
  return 2 * (neighbours + kWorkPerVisit * vertices);
}

std::vector<Label> anneal_run(Context& context, const CostModel& model, const Goal& goal,
                              const Solution& start, std::span<const Vertex> vertices,
                              const RunPlan& plan) {
  Run run(context, model, goal, start, vertices, plan);
  try {
    run.anneal();
  } catch (const Interrupted&) {
    // The moves made so far stand.
  }
  return {run.labels().begin(), run.labels().end()};
}

}  // namespace mmcc::norms
