// mmcc evaluate
#include "cli/commands.hpp"
#include "cli/describe.hpp"

namespace mmcc::cli {

int run_evaluate(Job& job) {
  const Arguments& arguments = job.arguments;
  const GraphFile file = job.read();
  const std::vector<Label> labels = read_labels(arguments.labels, file.names, arguments.run);
  describe_evaluation(job, file.names, evaluate(file.graph, labels, arguments.run));
  return job.finish();
}

}  // namespace mmcc::cli
