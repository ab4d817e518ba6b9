// Draws a sample of each closed neighbourhood by a partial Fisher-Yates shuffle, and works out the
// sample size and the radii that Theorem 2 asks for. Each vertex has its own random stream, so the
// samples are drawn in parallel and do not depend on the thread count.
#include "metric/sampling/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/random.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::uint32_t kBillion = 1'000'000'000;

// A class copies its whole neighbourhood, so a few classes are enough for a task.
constexpr std::size_t kDrawGrain = 64;

// The paper states Theorem 2 for ε below this, with samples of 32 ln(n) / ε².
constexpr double kEpsilonLimit = 0.03;
constexpr double kSampleFactor = 32;

// Rounded down to nine decimals.
Radius nine_decimals(double value) {
  return {static_cast<std::uint32_t>(value * kBillion), kBillion};
}

bool gives_a_radius(double epsilon) {
  return epsilon > 0 && epsilon < kEpsilonLimit && TheoremConstants(epsilon).r * kBillion >= 1;
}

}  // namespace

Sampling draw_samples(Context& context, const Graph& graph, const Classes& classes,
                      const Estimator& estimator, std::uint64_t seed) {
  assert(classes.count() == graph.vertex_count());
  Rows<Vertex> samples = sized_rows<Vertex>(context, classes.count(), [&](std::size_t x) {
    return estimator.sample_size(classes.sizes[x]);
  });
  context.run_ranges(classes.count(), kDrawGrain, [&](std::size_t begin, std::size_t end, int) {
    std::vector<Vertex> pool;
    for (auto x = static_cast<ClassId>(begin); x < end; ++x) {
      const Vertex u = classes.leader(x);
      pool.assign(graph.neighbours(u).begin(), graph.neighbours(u).end());
      pool.push_back(u);
      Random random(seed, u);
      const std::span<Vertex> sample = samples[x];
      for (std::uint32_t i = 0; i < sample.size(); ++i) {
        std::swap(pool[i], pool[i + random.below(classes.sizes[x] - i)]);
        sample[i] = pool[i];
      }
      std::ranges::sort(sample);
    }
  });
  return {estimator, std::move(samples)};
}

TheoremConstants::TheoremConstants(double epsilon) {
  const double ratio = (1 + epsilon) / (1 - epsilon);
  c3 = ratio * ratio;
  h3 = 2 * epsilon / (1 - epsilon) * (1 + 2 * ratio);
  delta2 = (4 * c3 + 1) * (2 * c3 + 1) * h3;
  delta1 = 3 + delta2;
  const double square = delta1 * delta1;
  const double cube = square * delta1;
  r = (1 - delta2 * (1 + delta1 + square + cube)) / (square + cube * (delta1 + 1) + delta1 + 1);
  c1 = delta1 + delta2 / r;
  b = (c1 + 1) * delta1 + delta2 / r;
  c2 = delta1 * (b + 1) + delta2 / r;
}

double largest_epsilon() {
  constexpr double kUnits = 1e8;
  std::uint32_t good = 1;
  for (std::uint32_t step = 1U << 20; step != 0; step /= 2) {
    if (gives_a_radius((good + step) / kUnits)) good += step;
  }
  return good / kUnits;
}

TheoremSettings theorem_settings(double epsilon, Vertex vertex_count) {
  if (!gives_a_radius(epsilon)) {
    throw UsageError(fmt::format(
        "epsilon {} gives no positive radius in Theorem 2; it must be above 0 and at most "
        "{:.8f}. For sampling without the guarantee, give a number of samples",
        epsilon, largest_epsilon()));
  }
  const TheoremConstants constants(epsilon);
  const double wanted =
      std::ceil(kSampleFactor / (epsilon * epsilon) * std::log(std::max(vertex_count, 2U)));
  return {{.samples = static_cast<std::uint32_t>(std::min<double>(wanted, kAllExact)),
           .rounds_off = true,
           .zero_within = fraction(nine_decimals(2 * constants.h3)),
           .one_from = fraction(nine_decimals(1 / (2 * constants.c3 + 1)))},
          {nine_decimals(constants.r), nine_decimals(constants.b * constants.r)}};
}

}  // namespace mmcc
