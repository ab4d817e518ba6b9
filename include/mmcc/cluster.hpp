// Partitions a graph so that the worst-served vertex has few disagreements.
#pragma once

#include <optional>
#include <vector>

#include "mmcc/bound.hpp"
#include "mmcc/evaluate.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/objective.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

enum class Method {
  kBest,     // Several starts and a local search, with a lower bound.
  kMetric,   // Davies, Moseley and Newman: round the correlation metric.
  kSampled,  // The same, from samples. Needs samples or epsilon.
  kLp,       // Kalhan, Makarychev and Zhou: round the linear relaxation.
  kPivot,    // Ailon, Charikar and Newman's baseline.
};

// An option that the method would ignore is a UsageError.
struct ClusterOptions {
  std::optional<Method> method{};  // Default: kMetric if a radius is given, and otherwise kBest.
  // Both radii default to 0.7; for kLp, to the proven 0.2 and 0.4.
  std::optional<Radius> r1{};  // Scores count the ball of this radius.
  std::optional<Radius> r2{};  // A cluster is a ball of this radius.
  std::optional<Effort> effort{};
  std::optional<double> time_limit{};   // In seconds.
  std::optional<std::uint64_t> seed{};  // Default 1.
  std::optional<std::vector<Label>>
      start{};                             // A clustering to improve on: any label for each vertex.
  std::optional<std::uint32_t> samples{};  // For each vertex.
  std::optional<double> epsilon{};  // The paper's Theorem 2 sets the samples and radii from this.
  std::optional<double> gap{};      // How closely to solve the LP. Default 0.01.
  std::optional<std::uint32_t> trials{};  // Of Pivot, which returns the best. Default 1.
  bool certificate = false;               // Also return the proof of kBest's bound.
  // These three are for kBest. It minimises this norm of the vertices' costs, by default kMaxNorm.
  std::optional<double> norm{};
  std::optional<double> cap{};  // On each vertex's cost.
  std::optional<Costs> costs{};
};

// The objectives of Pivot's trials.
struct Trials {
  std::uint32_t count = 0;
  double mean = 0;
  double standard_deviation = 0;
  std::uint32_t worst = 0;
};

enum class CapOutcome {
  kMet,         // Or there was none.
  kNotFound,    // The clustering is then the closest that was found.
  kImpossible,  // The same, and the bound proves that none meets the cap.
};

struct Clustering : Evaluation {
  std::vector<Label> labels;  // For each vertex, from 0 to clusters - 1.
  Method method = Method::kBest;
  Backend backend = Backend::kCpu;  // The one that ran.
  std::optional<Radius> r1;         // The radii used, where the method has them.
  std::optional<Radius> r2;
  std::optional<std::uint32_t> lower_bound;  // No clustering does better.
  std::optional<LpRange> lp;
  std::optional<Trials> trials;
  double bound_seconds = 0;    // The part of the time that went on the bound.
  bool stopped_early = false;  // By the time limit or the progress callback.
  // False if a stop came before kBest had made its rounding, which is what guarantees a factor of
  // 40. The lower bound holds in any case.
  bool guarantee_holds = true;
  std::optional<Certificate> certificate;  // Of exactly lower_bound.
  // What was minimised. The other fields count pairs, and lower_bound is on the maximum of that
  // count.
  Objective objective;
  CapOutcome cap = CapOutcome::kMet;

  bool optimal() const { return lower_bound == max_disagreement; }
};

Clustering cluster(const Graph& graph, const ClusterOptions& options = {},
                   const RunOptions& run = {});

}  // namespace mmcc
