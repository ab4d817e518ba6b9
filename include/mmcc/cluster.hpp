// Partitions a graph so that the worst-served vertex has few disagreements.
#pragma once

#include <optional>
#include <vector>

#include "mmcc/bound.hpp"
#include "mmcc/evaluate.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

enum class Method {
  kBest,    // Several starts and a local search, with a lower bound.
  kMetric,  // Davies, Moseley and Newman: round the correlation metric.
};

// An option that the method would ignore is a UsageError.
struct ClusterOptions {
  std::optional<Method> method{};  // Default: kMetric if a radius is given, and otherwise kBest.
  std::optional<Radius> r1{};      // Scores count the ball of this radius. Default 0.7.
  std::optional<Radius> r2{};      // A cluster is a ball of this radius. Default 0.7.
  std::optional<Effort> effort{};
  std::optional<double> time_limit{};   // In seconds.
  std::optional<std::uint64_t> seed{};  // Default 1.
  std::optional<std::vector<Label>>
      start{};  // A clustering to improve on: any label for each vertex.
};

struct Clustering : Evaluation {
  std::vector<Label> labels;  // For each vertex, from 0 to clusters - 1.
  Method method = Method::kBest;
  Backend backend = Backend::kCpu;  // The one that ran.
  std::optional<Radius> r1;         // The radii used, where the method has them.
  std::optional<Radius> r2;
  std::optional<std::uint32_t> lower_bound;  // No clustering does better.
  double bound_seconds = 0;                  // The part of the time that went on the bound.
  bool stopped_early = false;                // By the time limit or the progress callback.

  bool optimal() const { return lower_bound == max_disagreement; }
};

Clustering cluster(const Graph& graph, const ClusterOptions& options = {},
                   const RunOptions& run = {});

}  // namespace mmcc
