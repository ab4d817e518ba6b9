// Partitions a graph so that the worst-served vertex has few disagreements.
#pragma once

#include <optional>
#include <vector>

#include "mmcc/evaluate.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

enum class Method {
  kMetric,  // Davies, Moseley and Newman: round the correlation metric.
};

struct ClusterOptions {
  Method method = Method::kMetric;
  std::optional<Radius> r1{};  // Scores count the ball of this radius. Default 0.7.
  std::optional<Radius> r2{};  // A cluster is a ball of this radius. Default 0.7.
};

struct Clustering : Evaluation {
  std::vector<Label> labels;        // For each vertex, from 0 to clusters - 1.
  Backend backend = Backend::kCpu;  // The one that ran.
  std::optional<Radius> r1;         // The radii used, where the method has them.
  std::optional<Radius> r2;
};

Clustering cluster(const Graph& graph, const ClusterOptions& options = {},
                   const RunOptions& run = {});

}  // namespace mmcc
