// A node solves its relaxation, deduces what it can from the weights and from the rules for pairs,
// and looks for clusters. Then it tries every choice of a few promising vertices. A choice whose
// relaxation is contradictory is ruled out on the spot. If none is, the node splits on the vertex
// whose two mildest choices raise the relaxation most.
//
// A row exists only once its vertex's place is known, so the relaxation starts weak, and choosing
// these vertices well matters more than anything else.
#include "bound/exact/branching.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "bound/exact/pair_rules.hpp"
#include "bound/exact/row_sum.hpp"

namespace mmcc::exact {
namespace {

// Small weights make short certificates, so they are tried first.
constexpr std::array<std::int32_t, 3> kRefutingScales{64, 1 << 12, 1 << 20};
constexpr std::int32_t kNarrowingScale = 1 << 12;

constexpr std::uint32_t kNodePivots = 2000;
constexpr std::uint32_t kTrialPivots = 200;

// The trials end after this many vertices, or after half as many in a row that are no better.
constexpr std::uint32_t kTrialVertices = 20;

constexpr float kFirstRate = 0.15F;
constexpr float kLearningRate = 0.3F;

// A trial stops early when it is contradictory, so its gain is understated.
constexpr float kCutShortBonus = 1.3F;

// Added to each gain, as a share of the gap, so that a gain of 0 does not hide the other.
constexpr float kGainFloor = 1e-3F;

// Each further choice of a vertex scales its score by up to this, since it is one more child.
constexpr float kExtraChildFactor = 0.7F;

constexpr std::size_t kWantedAtOnce = 64;

// After this much work a node hands on what is left, to be built again smaller and to let the
// search look at its budget.
constexpr std::uint64_t kNodeWork = 6'000'000;
constexpr std::uint64_t kWorkPerOption = 80;

// The rules for pairs probe while the relaxation's gap is above this share of the target.
constexpr float kProbingGap = 0.3F;

constexpr float kNoPush = 1e-3F;

std::uint64_t key_of(Choice choice) { return std::uint64_t{choice.cluster} << 32 | choice.vertex; }

struct Option {
  std::uint32_t cluster;
  float push;  // How far the solution is from allowing it.
  float gain;  // Guessed, and then measured.
};

struct Candidate {
  std::uint32_t column = 0;
  float score = -1;
  std::vector<Option> options;
};

class Expander {
 public:
  Expander(const Frame& frame, const Node& node, const GainRates& rates,
           const BranchingOptions& options)
      : frame_(frame),
        rates_(rates),
        options_(options),
        simplex_(frame, node, scratch_),
        trial_(simplex_),
        pair_rules_(frame, options.writes_proof) {}

  Expansion run() {
    const std::uint64_t limit = frame_.workspace.work + kNodeWork;
    for (bool first = true; settle(); first = false) {
      if (first && finds_clusters()) break;
      if (!apply_pair_rules(first, limit)) break;
      if (!first && frame_.workspace.work > limit) {
        result_.children.push_back({"", simplex_.save()});
        break;
      }
      if (const std::optional<Candidate> best = try_candidates()) {
        split(*best);
        break;
      }
    }
    result_.value = simplex_.value();
    return std::move(result_);
  }

 private:
  float gap() const { return std::max(static_cast<float>(-simplex_.value()), kNoPush); }

  std::string branch_line(std::uint32_t column, std::uint32_t cluster) const {
    return options_.writes_proof ? fmt::format("b {}:{} 1\n", cluster, frame_.known[column].vertex)
                                 : "";
  }

  // The line that refutes this simplex's domains, if there is one.
  std::optional<std::string> refutation(const Simplex& simplex) const {
    if (!(simplex.value() > 0)) return std::nullopt;
    for (const std::int32_t scale : kRefutingScales) {
      const RowSum sum(frame_, simplex, scale);
      if (sum.contradicts()) return options_.writes_proof ? sum.line() : "";
    }
    return std::nullopt;
  }

  // Solves and deduces. False if that is the end of the node.
  bool settle() {
    simplex_.solve(kNodePivots);
    std::optional<std::string> line = refutation(simplex_);
    if (!line) {
      const RowSum sum(frame_, simplex_,
                       simplex_.value() > 0 ? kRefutingScales.back() : kNarrowingScale);
      if (!sum.contradicts()) return narrow(sum);
      line = options_.writes_proof ? sum.line() : "";
    }
    result_.lines += *line;
    result_.verdict = Verdict::kRefuted;
    return false;
  }

  // False if the fringe has vertices that the node must take in.
  bool narrow(const RowSum& sum) {
    std::vector<Known> wanted = sum.wanted();
    bool narrowed = false;
    for (std::uint32_t column = 0; column < frame_.columns; ++column) {
      const Domain domain = sum.affordable(column);
      if (domain == simplex_.domain(column)) continue;
      narrowed = true;
      simplex_.restrict(column, domain);
    }
    if (narrowed && options_.writes_proof) result_.lines += sum.line();
    if (wanted.empty()) {
      if (narrowed) simplex_.solve(kNodePivots);
      return true;
    }
    Node wider = simplex_.save();
    wanted.resize(std::min(wanted.size(), kWantedAtOnce));
    wider.known.insert(wider.known.end(), wanted.begin(), wanted.end());
    result_.children.push_back({"", std::move(wider)});
    return false;
  }

  // False if that is the end of the node.
  bool apply_pair_rules(bool may_probe, std::uint64_t end) {
    std::vector<Domain> domains(frame_.columns);
    for (std::uint32_t column = 0; column < frame_.columns; ++column)
      domains[column] = simplex_.domain(column);
    const bool probes =
        may_probe && gap() > kProbingGap * static_cast<float>(frame_.pinning.target());
    if (!pair_rules_.narrow(domains, result_.lines, probes ? options_.probe_work : 0, end)) {
      result_.verdict = Verdict::kRefuted;
      return false;
    }
    bool narrowed = false;
    for (std::uint32_t column = 0; column < frame_.columns; ++column) {
      if (domains[column] == simplex_.domain(column)) continue;
      simplex_.restrict(column, domains[column]);
      narrowed = true;
    }
    return !narrowed || settle();
  }

  bool finds_clusters() {
    std::optional<Clusters> found = round_and_repair(frame_, simplex_, options_.repair_work, 0);
    if (!found) return false;
    result_.verdict = Verdict::kFeasible;
    result_.clusters = std::move(*found);
    return true;
  }

  float score(std::vector<Option>& options) const {
    std::ranges::sort(options, {},
                      [](const Option& each) { return std::pair(each.gain, each.cluster); });
    const float floor = kGainFloor * gap();
    const float second = options[1].gain + floor;
    float score = std::sqrt(options[0].gain + floor) * second;
    for (const Option& further : std::span(options).subspan(2)) {
      score *= 1 - (1 - kExtraChildFactor) * second / (further.gain + floor);
    }
    return score;
  }

  // After measure(): by how much the solution would violate the row that this choice brings.
  float violation(std::uint32_t column, std::uint32_t cluster) const {
    const auto near = [&](std::size_t c) { return scratch_.near[c * frame_.span + column]; };
    float excess = frame_.outside_base[column];
    for (std::uint32_t c = 0; c < frame_.clusters; ++c) excess += near(c);
    if (cluster != frame_.clusters)
      excess = frame_.inside_base[column] + scratch_.sizes[cluster] - 2 * near(cluster);
    return std::max(0.0F, excess - static_cast<float>(simplex_.value()));
  }

  // The open columns whose every choice disturbs the solution, the most promising first.
  std::vector<Candidate> guess_candidates() const {
    simplex_.measure();
    std::vector<Candidate> candidates;
    for (std::uint32_t column = 0; column < frame_.columns; ++column) {
      if (!is_open(simplex_.domain(column))) continue;
      const bool split = simplex_.is_split(column);
      if (!split && violation(column, simplex_.key(column)) < kNoPush) continue;
      Candidate candidate{.column = column, .options = {}};
      for (Domain rest = simplex_.domain(column); rest != 0; rest &= rest - 1) {
        const std::uint32_t c = first_of(rest);
        const float push =
            violation(column, c) + (split ? 1 - static_cast<float>(simplex_.share(column, c)) : 0);
        const float guess =
            simplex_.reduced_cost(column, c) + push * rates_.rate({frame_.known[column].vertex, c});
        // The tests also keep out what rounding errors have ruined.
        candidate.options.push_back({c, push, guess > 0 ? std::min(guess, gap()) : 0});
      }
      frame_.workspace.work += kWorkPerOption * candidate.options.size();
      candidate.score = score(candidate.options);
      candidates.push_back(std::move(candidate));
    }
    std::ranges::stable_sort(candidates, std::greater{}, &Candidate::score);
    return candidates;
  }

  // Measures the gain of each option. Returns whether it has ruled one out.
  bool try_options(Candidate& candidate, bool learns) {
    const std::uint32_t column = candidate.column;
    Domain domain = simplex_.domain(column);
    for (std::size_t i = candidate.options.size(); i-- > 0;) {
      auto* const option = &candidate.options[i];
      if (!is_open(domain) || !allows(domain, option->cluster) || option->push < kNoPush) continue;
      trial_ = simplex_;
      trial_.restrict(column, only(option->cluster));
      trial_.solve(kTrialPivots);
      frame_.workspace.work +=
          frame_.span * frame_.clusters + simplex_.tight().size() * simplex_.tight().size();
      const auto gain = static_cast<float>(trial_.value() - simplex_.value());
      option->gain = gain > 0 ? std::min(gain, 2 * gap()) : 0;
      if (learns) {
        const float beyond =
            std::max(0.0F, option->gain - simplex_.reduced_cost(column, option->cluster));
        result_.observations.push_back(
            {{frame_.known[column].vertex, option->cluster},
             beyond / option->push * (trial_.value() > 0 ? kCutShortBonus : 1)});
      }
      if (const std::optional<std::string> line = refutation(trial_)) {
        result_.lines += branch_line(column, option->cluster) + *line;
        domain &= ~only(option->cluster);
      }
    }
    if (domain == simplex_.domain(column)) return false;
    simplex_.restrict(column, domain);
    return true;
  }

  // The candidate to split on, unless the trials have narrowed a domain.
  std::optional<Candidate> try_candidates() {
    Candidate best;
    bool narrowed = false;
    std::uint32_t tried = 0;
    for (Candidate& candidate : guess_candidates()) {
      if (tried++ == kTrialVertices) break;
      if (try_options(candidate, !narrowed)) {
        // The next ones are likely to fall too, so they are tried before guessing again.
        narrowed = true;
        tried = 0;
        simplex_.solve(kNodePivots);
        if (simplex_.value() > 0) break;
        continue;
      }
      if (narrowed) break;
      candidate.score = score(candidate.options);
      if (candidate.score <= best.score) continue;
      best = std::move(candidate);
      tried = std::min(tried, kTrialVertices / 2);
    }
    if (narrowed) return std::nullopt;
    return best.options.empty() ? any_open_column() : best;
  }

  Candidate any_open_column() const {
    Candidate any;
    while (any.column < frame_.columns && !is_open(simplex_.domain(any.column))) ++any.column;
    if (any.column == frame_.columns) return any;
    for (Domain rest = simplex_.domain(any.column); rest != 0; rest &= rest - 1)
      any.options.push_back({first_of(rest), 0, 0});
    return any;
  }

  void split(const Candidate& candidate) {
    if (candidate.options.empty()) {
      // Everything is settled, so the clusters fit, or a row of its own refutes them.
      if (!finds_clusters() && settle()) result_.verdict = Verdict::kTooLarge;
      return;
    }
    const Node node = simplex_.save();
    for (const Option& option : candidate.options) {
      // The last child is what the others leave.
      const bool last = &option == &candidate.options.back();
      result_.children.push_back({last ? "" : branch_line(candidate.column, option.cluster), node});
      result_.children.back().node.known[candidate.column].domain = only(option.cluster);
    }
  }

  const Frame& frame_;
  const GainRates& rates_;
  const BranchingOptions& options_;
  Simplex::Scratch scratch_;
  Simplex simplex_;
  Simplex trial_;
  PairRules pair_rules_;
  Expansion result_;
};

}  // namespace

float GainRates::rate(Choice choice) const {
  const auto found = rates_.find(key_of(choice));
  return found == rates_.end() ? kFirstRate : found->second;
}

void GainRates::learn(const Observation& observation) {
  float& rate = rates_.try_emplace(key_of(observation.choice), kFirstRate).first->second;
  rate += kLearningRate * (observation.rate - rate);
}

std::optional<Clusters> seek_clusters(const Pinning& pinning, const Node& node, std::uint64_t work,
                                      std::uint64_t seed, Workspace& workspace) {
  const Frame frame(pinning, node, workspace);
  if (!frame.fits()) return std::nullopt;
  Simplex::Scratch scratch;
  Simplex simplex(frame, node, scratch);
  simplex.solve(kNodePivots);
  return round_and_repair(frame, simplex, work, seed);
}

Expansion expand(const Pinning& pinning, const Node& node, const GainRates& rates,
                 const BranchingOptions& options, Workspace& workspace) {
  const Frame frame(pinning, node, workspace);
  if (frame.fits()) return Expander(frame, node, rates, options).run();
  Expansion too_large;
  too_large.verdict = Verdict::kTooLarge;
  return too_large;
}

}  // namespace mmcc::exact
