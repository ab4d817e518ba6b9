// The join of the sampled metric, whose classes must be single vertices. The degree window does not
// hold for estimates, so every earlier class is a candidate. Two inverted indexes, of the samples
// and of the neighbourhoods, limit the work to the pairs in which a sample has a hit.
#include <memory>

#include "metric/join/join.hpp"
#include "metric/join/sample_prober.hpp"

namespace mmcc {
namespace {

// A row walks whole lists of two indexes, so a few rows are enough for a task.
constexpr std::size_t kSampledGrain = 32;

}  // namespace

void sampled_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  const Rows<ClassId> samplers = index_samples(context, task, rows.end);
  const Rows<ClassId> holders = build_token_index(context, task, {0, rows.end}, PrefixFilter());
  std::vector<std::unique_ptr<SampleProber>> probers(context.threads());
  run_rows(context, task, rows.end - rows.begin, kSampledGrain,
           [&](std::size_t begin, std::size_t end, int worker) {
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
