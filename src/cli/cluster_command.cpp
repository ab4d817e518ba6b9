// mmcc cluster
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "cli/describe_objective.hpp"
#include "core/names.hpp"
#include "io/labels/labels.hpp"
#include "methods/on_ranks.hpp"
#include "methods/options.hpp"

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

// Clustering::lower_bound is on the maximum disagreement, so it judges no other objective.
void describe_result(Job& job, const GraphFile& file, const Clustering& clustering) {
  const bool plain = is_plain_maximum(file, clustering.objective);
  describe_evaluation(job, file.names, clustering, plain ? clustering.lower_bound : std::nullopt);
  if (!plain && clustering.lower_bound) job.json["lower_bound"] = *clustering.lower_bound;
  describe_objective(job, file, clustering.objective);
  if (!plain || clustering.method != Method::kBest) return;
  if (clustering.total_disagreement > file.graph.edge_count()) {
    job.say(
        "the total is above the {} of leaving every vertex alone; mmcc frontier shows how it "
        "falls as the worst vertex is allowed more",
        file.graph.edge_count());
  }
}

void describe_guarantee(Job& job, const Clustering& clustering) {
  job.json["guarantee_holds"] = clustering.guarantee_holds;
  if (!clustering.guarantee_holds) {
    job.say("the first rounding was cut short, so its guarantee (a factor of 40) does not apply");
  }
}

struct Solved {
  GraphFile file;  // Its graph may be only this rank's rows.
  Clustering clustering;
};

// Nothing unless there are several ranks, and each can do with its share.
std::optional<Solved> solve_shared(Job& job, const ClusterOptions& options) {
  if (job.world == nullptr || job.world->ranks().count() == 1) return std::nullopt;
  const RunOptions& run = job.arguments.run;
  try {
    check_shareable(options, run);
    SharedFile file = job.read_share();
    Clustering clustering =
        job.timed("cluster", [&] { return cluster_share(file.share, options, run); });
    return Solved{{file.share.rows(), std::move(file.names), std::move(file.report)},
                  std::move(clustering)};
  } catch (const NeedsWholeGraph& need) {
    run.on_warning(need.warning());
    return std::nullopt;
  }
}

Solved solve_whole(Job& job, ClusterOptions& options, Method method) {
  GraphFile file = runs_on_gpu(method) ? job.read_and_start_gpu() : job.read();
  options.costs = file.costs;
  if (options.start) options.start = job.read_labels(file.names);
  MpiWorld* world = job.world;
  if (world != nullptr) world->compare_inputs(job.arguments.graph, file.graph, options);
  Ranks* ranks = world == nullptr ? nullptr : &world->ranks();
  Clustering clustering = job.timed(
      "cluster", [&] { return cluster_on_ranks(ranks, file.graph, options, job.arguments.run); });
  return {std::move(file), std::move(clustering)};
}

}  // namespace

int run_cluster(Job& job) {
  const Arguments& arguments = job.arguments;
  ClusterOptions options = arguments.cluster;
  // Empty stand-ins, so that the options are checked before anything is read.
  if (!arguments.labels.empty()) options.start.emplace();
  if (const auto& weighting = arguments.read.weighting) options.costs = Costs(0, {}, *weighting, 1);
  const Method method = checked_method(options, arguments.run);
  const LabelsLayout layout = labels_layout(arguments.output, arguments.output_format);
  OutputFile* output = job.open_output(arguments.output);
  OutputFile* proof = job.open_output(arguments.certificate_output);
  MpiWorld* world = job.world;
  if (world != nullptr) world->meet();
  std::optional<Solved> solved = solve_shared(job, options);
  if (!solved) solved = solve_whole(job, options, method);
  const auto& [file, clustering] = *solved;
  if (world != nullptr) describe_ranks(job, world->finish());
  if (!job.leads()) return kDone;

  describe_method(job, clustering);
  describe_result(job, file, clustering);
  const ExitStatus status = options.cap ? describe_cap(job, *options.cap, clustering) : kDone;
  if (output != nullptr) write_labels(*output, file.names, clustering, layout);
  if (clustering.lower_bound) {
    deliver_certificate(job, proof, clustering.certificate, *clustering.lower_bound);
  }
  if (clustering.method == Method::kBest) {
    job.set_seconds("bound", clustering.bound_seconds);
    if (is_plain_maximum(file, clustering.objective)) describe_guarantee(job, clustering);
  } else if (!clustering.lower_bound) {
    return job.finish();
  }
  return finish_anytime(job, clustering.stopped_early, status);
}

}  // namespace mmcc::cli
