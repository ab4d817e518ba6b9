#include "cli/describe.hpp"

#include "io/printable.hpp"

namespace mmcc::cli {

std::string radius_text(Radius radius) {
  if (1'000'000'000 % radius.denominator() == 0) return fmt::format("{}", radius.value());
  return fmt::format("{}/{}", radius.numerator(), radius.denominator());
}

void describe_evaluation(Job& job, const VertexNames& names, const Evaluation& evaluation) {
  job.json["clusters"] = evaluation.clusters;
  job.json["max_disagreement"] = evaluation.max_disagreement;
  job.json["total_disagreement"] = evaluation.total_disagreement;
  job.json["worst_vertex"] = nullptr;
  std::string worst;
  if (names.size() != 0) {
    job.json["worst_vertex"] = names[evaluation.worst_vertex];
    worst = "; worst vertex " + printable(names[evaluation.worst_vertex]);
  }
  job.say("{} clusters; total disagreement {}{}", evaluation.clusters,
          evaluation.total_disagreement, worst);
  job.say("max disagreement {}", evaluation.max_disagreement);
}

}  // namespace mmcc::cli
