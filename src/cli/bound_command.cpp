// mmcc bound
#include "cli/commands.hpp"
#include "cli/describe.hpp"

namespace mmcc::cli {

int run_bound(Job& job) {
  OutputFile* proof = job.open_output(job.arguments.certificate_output);
  const GraphFile file = job.read();
  const Bound bound = job.timed(
      "bound", [&] { return lower_bound(file.graph, job.arguments.bound, job.arguments.run); });
  describe_lp(job, bound.lp);
  job.json["lower_bound"] = bound.lower_bound;
  job.say("no clustering does better than {}", bound.lower_bound);
  deliver_certificate(job, proof, bound.certificate, bound.lower_bound);
  return finish_anytime(job, bound.stopped_early);
}

}  // namespace mmcc::cli
