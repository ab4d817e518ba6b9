// mmcc verify
#include "cli/commands.hpp"
#include "cli/job.hpp"

namespace mmcc::cli {

int run_verify(Job& job) {
  const GraphFile file = job.read();
  const std::uint32_t bound = job.timed(
      "verify", [&] { return verify(file.graph, job.arguments.certificate, job.arguments.run); });
  job.json["lower_bound"] = bound;
  job.say("verified: no clustering does better than {}", bound);
  return job.finish();
}

}  // namespace mmcc::cli
