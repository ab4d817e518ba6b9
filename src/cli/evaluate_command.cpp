// mmcc evaluate
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "cli/describe_objective.hpp"
#include "io/common/printable.hpp"
#include "io/records/numbered_names.hpp"

namespace mmcc::cli {
namespace {

void describe_norms(Job& job, const Evaluation& evaluation) {
  job.json["norms"] = {{"l1", 2 * evaluation.total_disagreement},
                       {"l2", evaluation.l2_norm},
                       {"linf", evaluation.max_disagreement}};
  job.say("norms: l1 {}, l2 {:.2f}, l-infinity {}", 2 * evaluation.total_disagreement,
          evaluation.l2_norm, evaluation.max_disagreement);
}

void describe_worst(Job& job, const GraphFile& file, const std::vector<Label>& labels) {
  job.json["worst_vertices"] = Json::array();
  for (const auto [u, cut, unlike] :
       worst_vertices(file.graph, labels, job.arguments.top, job.arguments.run)) {
    job.json["worst_vertices"].push_back({{"vertex", spell(file.names, u).view()},
                                          {"disagreements", cut + unlike},
                                          {"cut_edges", cut},
                                          {"unlike_mates", unlike}});
    job.say("  {}: {} = {} cut edges + {} unlike cluster mates",
            printable(spell(file.names, u).view()), cut + unlike, cut, unlike);
  }
}

void describe_truth(Job& job, const VertexNames& names, const std::vector<Label>& labels) {
  const Groups groups = job.read_truth(names);
  const Agreement agreement = compare_with_truth(labels, groups.members);
  Json truth{{"groups", groups.members.size()},
             {"unknown_vertices", groups.unknown_vertices},
             {"missing_vertices", groups.missing_vertices},
             {"containment", Json::array()}};
  job.say("ground truth: {} groups", groups.members.size());
  constexpr std::size_t kListed = 20;
  for (const Containment& cluster : agreement.containment) {
    const double share = static_cast<double>(cluster.shared) / cluster.size;
    truth["containment"].push_back(
        {{"first_vertex", spell(names, cluster.first_vertex).view()},
         {"size", cluster.size},
         {"group", cluster.group ? Json(groups.names[*cluster.group]) : Json()},
         {"shared", cluster.shared},
         {"share", share}});
    if (truth["containment"].size() > kListed) continue;
    job.say("  the cluster of {}: {} vertices, {:.0f}% in {}",
            printable(spell(names, cluster.first_vertex).view()), cluster.size, 100 * share,
            cluster.group ? "group " + printable(groups.names[*cluster.group]) : "any group");
  }
  if (agreement.containment.size() > kListed) {
    job.say("  and {} more clusters of 10 or more (see --json)",
            agreement.containment.size() - kListed);
  }
  if (agreement.adjusted_rand_index && agreement.normalized_mutual_information) {
    truth["ari"] = *agreement.adjusted_rand_index;
    truth["nmi"] = *agreement.normalized_mutual_information;
    job.say("ARI {:.4f}, NMI {:.4f}", *agreement.adjusted_rand_index,
            *agreement.normalized_mutual_information);
  } else {
    job.say("the groups overlap, so there is no ARI or NMI");
  }
  job.json["truth"] = truth;
}

}  // namespace

int run_evaluate(Job& job) {
  const Arguments& arguments = job.arguments;
  const GraphFile file = job.read();
  const std::vector<Label> labels = job.read_labels(file.names);
  const Evaluation evaluation = evaluate(file.graph, labels, arguments.run);
  describe_evaluation(job, file.names, evaluation);
  describe_worst(job, file, labels);
  describe_norms(job, evaluation);
  const double norm = arguments.cluster.norm.value_or(kMaxNorm);
  describe_objective(job, file,
                     evaluate_objective(file.graph, labels, norm, file.costs, arguments.run));
  if (!arguments.truth.empty()) describe_truth(job, file.names, labels);
  return job.finish();
}

}  // namespace mmcc::cli
