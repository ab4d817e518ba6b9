// Finds the classes near one class under the sampled metric: a row of the product of the sample
// matrix with A, from both sides. The degree window does not hold for estimates.
#pragma once

#include "graph/traverse.hpp"
#include "metric/join/overlap_counts.hpp"
#include "metric/sampling/sampling.hpp"

namespace mmcc {

// For each vertex, the classes before end that sampled it, laid out as a token index.
inline Rows<ClassId> index_samples(Context& context, const JoinTask& task, ClassId end) {
  const Rows<Vertex>& samples = task.sampling->samples;
  Rows<ClassId> samplers =
      group_by_row<ClassId>(context, task.graph.vertex_count(), end, samples.items.size(),
                            [&](std::size_t first, std::size_t last, auto emit) {
                              for (auto y = static_cast<ClassId>(first); y < last; ++y) {
                                for (const Vertex w : samples[y]) emit(w, y);
                              }
                            });
  samplers.items.resize(samplers.items.size() + kListBlock, kNoClass);
  return samplers;
}

// One thread's scratch space.
class SampleProber {
 public:
  SampleProber(const JoinTask& task, const Rows<ClassId>& samplers, const Rows<ClassId>& holders)
      : task_(task),
        samplers_(samplers, task.classes.count()),
        holders_(holders, task.classes.count()),
        later_hits_(task.classes.count(), 0) {}

  // Appends the other classes before end that are within radius of x.
  void probe(ClassId x, ClassId end, Fraction radius, std::vector<NearClass>& near) {
    const std::span<const Vertex> sample = task_.sampling->samples[x];
    const Vertex v = task_.classes.leader(x);
    const auto own = holders_.count(sample.front(), sample.subspan(1), {0, end}, 1);
    const auto theirs = samplers_.count(v, task_.graph.neighbours(v), {0, end}, 1);
    add_pairs(x, {0, x}, theirs, own, radius, near);
    if (end > x) add_pairs(x, {x + 1, end}, own, theirs, radius, near);
  }

 private:
  using Overlaps = std::span<const OverlapCounter::Overlap>;

  // A pair can be near only if the sample of its earlier class has hits.
  void add_pairs(ClassId x, ClassRange others, Overlaps of_earlier, Overlaps of_later,
                 Fraction radius, std::vector<NearClass>& near) {
    const Classes& classes = task_.classes;
    const Estimator& estimator = task_.sampling->estimator;
    for (const auto [y, hits] : of_later) later_hits_[y] = hits;
    for (const auto [y, hits] : of_earlier) {
      const std::uint32_t smaller = classes.sizes[std::min(x, y)];
      if (y < others.begin || y >= others.end || !estimator.may_be_near(smaller, hits, radius))
        continue;
      const bool positive =
          estimator.rounds_off && adjacent(task_.graph, classes.leader(x), classes.leader(y));
      const std::uint32_t numerator = estimator.estimate(smaller, classes.sizes[std::max(x, y)],
                                                         hits, later_hits_[y], positive, radius);
      if (numerator != Estimator::kFar) near.push_back({y, numerator});
    }
    for (const auto overlap : of_later) later_hits_[overlap.id] = 0;
  }

  const JoinTask& task_;
  OverlapCounter samplers_;
  OverlapCounter holders_;
  Array<std::uint32_t> later_hits_;
};

}  // namespace mmcc
