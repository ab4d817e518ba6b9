// mmcc cluster
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "cluster/on_ranks.hpp"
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

void describe_ranks(Job& job, const Json& usages) {
  job.json["ranks"] = usages;
  for (std::size_t rank = 0; rank < usages.size(); ++rank) {
    const auto megabytes = [&](const char* key) { return usages[rank][key].get<double>() / 1e6; };
    job.say("rank {}: peak memory {:.0f} MB, sent {:.1f} MB, received {:.1f} MB", rank,
            megabytes("peak_memory_bytes"), megabytes("bytes_sent"), megabytes("bytes_received"));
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
  Team* team = job.team;
  if (team != nullptr) team->meet();
  const GraphFile file = job.read();
  if (options.start)
    options.start =
        read_labels(arguments.labels, file.names, arguments.labels_format, arguments.run);
  if (team != nullptr) team->compare_inputs(arguments.graph, file.graph, options);
  Ranks* ranks = team == nullptr ? nullptr : &team->ranks();
  const Clustering clustering = job.timed(
      "cluster", [&] { return cluster_on_ranks(ranks, file.graph, options, arguments.run); });
  if (team != nullptr) describe_ranks(job, team->finish());
  if (!job.leads()) return kDone;

  describe_method(job, clustering);
  describe_evaluation(job, file.names, clustering, clustering.lower_bound);
  if (output != nullptr) write_labels(*output, file.names, clustering, layout);
  if (!clustering.lower_bound) return job.finish();
  if (clustering.method == Method::kBest) job.set_seconds("bound", clustering.bound_seconds);
  return finish_anytime(job, clustering.stopped_early);
}

}  // namespace mmcc::cli
