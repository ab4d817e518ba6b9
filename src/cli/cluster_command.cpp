// mmcc cluster
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "cluster/options.hpp"
#include "core/names.hpp"
#include "io/labels.hpp"

namespace mmcc::cli {
namespace {

void describe_method(Job& job, const Clustering& clustering) {
  job.json["method"] = choice_name(clustering.method);
  job.json["backend"] = choice_name(clustering.backend);
  std::string radii;
  if (clustering.r1 && clustering.r2) {
    job.json["r1"] = clustering.r1->value();
    job.json["r2"] = clustering.r2->value();
    radii = fmt::format(", r1 {}, r2 {}", radius_text(*clustering.r1), radius_text(*clustering.r2));
  }
  job.say("method {}{}, on {}", choice_name(clustering.method), radii,
          choice_name(clustering.backend));
  describe_lp(job, clustering.lp);
  if (const auto& trials = clustering.trials) {
    job.json["trials"] = {{"count", trials->count},
                          {"mean", trials->mean},
                          {"standard_deviation", trials->standard_deviation},
                          {"best", clustering.max_disagreement},
                          {"worst", trials->worst}};
    job.say("{} trials: mean {:.2f}, standard deviation {:.2f}, best {}, worst {}", trials->count,
            trials->mean, trials->standard_deviation, clustering.max_disagreement, trials->worst);
  }
}

}  // namespace

int run_cluster(Job& job) {
  const Arguments& arguments = job.arguments;
  ClusterOptions options = arguments.cluster;
  if (!arguments.labels.empty()) options.start.emplace();
  checked_method(options, arguments.run);
  const LabelsLayout layout = labels_layout(arguments.output, arguments.output_format);
  OutputFile* output = job.open_output(arguments.output);
  const GraphFile file = job.read();
  if (options.start)
    options.start =
        read_labels(arguments.labels, file.names, arguments.labels_format, arguments.run);
  const Clustering clustering =
      job.timed("cluster", [&] { return cluster(file.graph, options, arguments.run); });

  describe_method(job, clustering);
  describe_evaluation(job, file.names, clustering, clustering.lower_bound);
  if (output != nullptr) write_labels(*output, file.names, clustering, layout);
  if (!clustering.lower_bound) return job.finish();
  if (clustering.method == Method::kBest) job.set_seconds("bound", clustering.bound_seconds);
  return finish_anytime(job, clustering.stopped_early);
}

}  // namespace mmcc::cli
