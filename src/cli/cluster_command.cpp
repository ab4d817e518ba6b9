// mmcc cluster
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "core/names.hpp"
#include "io/labels.hpp"

namespace mmcc::cli {

int run_cluster(Job& job) {
  const Arguments& arguments = job.arguments;
  OutputFile* output = job.open_output(arguments.output);
  const GraphFile file = job.read();
  const Clustering clustering =
      job.timed("cluster", [&] { return cluster(file.graph, arguments.cluster, arguments.run); });

  job.json["method"] = choice_name(arguments.cluster.method);
  job.json["backend"] = choice_name(clustering.backend);
  std::string radii;
  if (clustering.r1 && clustering.r2) {
    job.json["r1"] = clustering.r1->value();
    job.json["r2"] = clustering.r2->value();
    radii = fmt::format(", r1 {}, r2 {}", radius_text(*clustering.r1), radius_text(*clustering.r2));
  }
  job.say("method {}{}, on {}", choice_name(arguments.cluster.method), radii,
          choice_name(clustering.backend));
  describe_evaluation(job, file.names, clustering);
  if (output != nullptr) write_labels(*output, file.names, clustering);
  return job.finish();
}

}  // namespace mmcc::cli
