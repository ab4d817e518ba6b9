// The samples of the sampled metric, and the constants of the paper's Theorem 2.
#pragma once

#include "metric/classes/classes.hpp"
#include "metric/radii.hpp"
#include "metric/sampling/estimator.hpp"

namespace mmcc {

struct Sampling {
  Estimator estimator;
  Rows<Vertex> samples;  // For each class, in increasing order.
};

// The most bytes that the samples and their index take.
inline std::uint64_t sampling_memory(const Graph& graph, const Estimator& estimator) {
  const std::uint64_t n = graph.vertex_count();
  return 2 * sizeof(Vertex) * std::min(2 * graph.edge_count() + n, n * estimator.samples);
}

// Without replacement, from one stream of the seed for each vertex. Each class is one vertex.
Sampling draw_samples(Context& context, const Graph& graph, const Classes& classes,
                      const Estimator& estimator, std::uint64_t seed);

// From the propositions on the triangle inequality, and the appendix on the choice of constants.
struct TheoremConstants {
  explicit TheoremConstants(double epsilon);

  double c3, h3;          // Of the raw estimates' triangle inequality.
  double delta1, delta2;  // The same, after post-processing.
  double r, c1, b, c2;    // Centres are scored at r, and clusters cut at b · r.
};

// The largest ε, to 8 decimals, that gives a positive radius.
double largest_epsilon();

struct TheoremSettings {
  Estimator estimator;
  Radii radii;
};

// Throws UsageError if ε gives no positive radius.
TheoremSettings theorem_settings(double epsilon, Vertex vertex_count);

}  // namespace mmcc
