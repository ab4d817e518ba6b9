// The join of the sampled metric: the product of the sample matrix with A, from both sides.
// The degree window does not hold for estimates, so every earlier class is a candidate.
#include <memory>

#include "graph/traverse.hpp"
#include "metric/join.hpp"
#include "metric/meetings.hpp"
#include "metric/sampling.hpp"

namespace mmcc {
namespace {

// One thread's scratch space.
class SampleProber {
 public:
  SampleProber(const JoinTask& task, const Rows<ClassId>& samplers, const Rows<ClassId>& holders)
      : task_(task),
        samplers_(samplers, task.classes.count()),
        holders_(holders, task.classes.count()),
        own_hits_(task.classes.count(), 0) {}

  std::span<const NearClass> probe(ClassId x) {
    const Classes& classes = task_.classes;
    const Estimator& estimator = task_.sampling->estimator;
    const Vertex v = classes.leader(x);
    const std::span<const Vertex> sample = task_.sampling->samples[x];
    const auto own = holders_.count(sample.front(), sample.subspan(1), {0, x}, 1);
    for (const auto [y, hits] : own) own_hits_[y] = hits;
    near_.clear();
    for (const auto [y, hits] : samplers_.count(v, task_.graph.neighbours(v), {0, x}, 1)) {
      if (!estimator.may_be_near(classes.sizes[y], hits, task_.radius)) continue;
      const bool positive = estimator.rounds_off && adjacent(task_.graph, v, classes.leader(y));
      const std::uint32_t numerator = estimator.estimate(classes.sizes[y], classes.sizes[x], hits,
                                                         own_hits_[y], positive, task_.radius);
      if (numerator != Estimator::kFar) near_.push_back({y, numerator});
    }
    for (const auto meeting : own) own_hits_[meeting.id] = 0;
    return near_;
  }

 private:
  const JoinTask& task_;
  MeetingCounter samplers_;
  MeetingCounter holders_;
  Array<std::uint32_t> own_hits_;
  std::vector<NearClass> near_;
};

}  // namespace

void sampled_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  const Rows<Vertex>& samples = task.sampling->samples;
  Rows<ClassId> samplers =
      group_by_row<ClassId>(context, task.graph.vertex_count(), rows.end, samples.items.size(),
                            [&](std::size_t begin, std::size_t end, auto emit) {
                              for (auto y = static_cast<ClassId>(begin); y < end; ++y) {
                                for (const Vertex w : samples[y]) emit(w, y);
                              }
                            });
  samplers.items.resize(samplers.items.size() + kListBlock, kNoClass);
  const Rows<ClassId> holders = build_token_index(context, task, {0, rows.end}, Omissions());
  std::vector<std::unique_ptr<SampleProber>> probers(context.threads());
  context.run_ranges(
      rows.end - rows.begin, 32, [&](std::size_t begin, std::size_t end, int worker) {
        if (!probers[worker])
          probers[worker] = std::make_unique<SampleProber>(task, samplers, holders);
        for (auto x = static_cast<ClassId>(rows.end - end); x < rows.end - begin; ++x) {
          if (const auto near = probers[worker]->probe(x); !near.empty()) sink(x, near, worker);
        }
      });
}

}  // namespace mmcc
