// The join of the sampled metric, in which every earlier class is a candidate.
#include <memory>

#include "metric/join.hpp"
#include "metric/sample_prober.hpp"

namespace mmcc {

void sampled_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  const Rows<ClassId> samplers = index_samples(context, task, rows.end);
  const Rows<ClassId> holders = build_token_index(context, task, {0, rows.end}, Omissions());
  std::vector<std::unique_ptr<SampleProber>> probers(context.threads());
  context.run_ranges(
      rows.end - rows.begin, 32, [&](std::size_t begin, std::size_t end, int worker) {
        if (!probers[worker])
          probers[worker] = std::make_unique<SampleProber>(task, samplers, holders);
        std::vector<NearClass> near;
        for (auto x = static_cast<ClassId>(rows.end - end); x < rows.end - begin; ++x) {
          near.clear();
          probers[worker]->probe(x, x, task.radius, near);
          if (!near.empty()) sink(x, near, worker);
        }
      });
}

}  // namespace mmcc
