#include "cli/describe_objective.hpp"

#include <array>

#include "io/common/printable.hpp"
#include "io/records/numbered_names.hpp"

namespace mmcc::cli {
namespace {

// In the order of CapOutcome.
constexpr std::array kCapOutcomes{"met", "not_found", "impossible"};

std::string objective_name(const GraphFile& file, double norm) {
  if (norm == kMaxNorm) return "max cost";
  return fmt::format("l{} norm of the {}", norm, file.costs ? "costs" : "disagreements");
}

std::string bound_verdict(double value, double bound) {
  if (bound >= value) return ", optimal";
  if (bound <= 0) return "";
  return fmt::format("; no clustering does better than {} (within {:.1f}%)", cost_text(bound),
                     100 * (value - bound) / bound);
}

}  // namespace

std::string cost_text(double cost) { return fmt::format("{:.10g}", cost); }

bool is_plain_maximum(const GraphFile& file, const Objective& objective) {
  return objective.norm == kMaxNorm && !file.costs;
}

void describe_objective(Job& job, const GraphFile& file, const Objective& objective) {
  const ClusterOptions& asked = job.arguments.cluster;
  if (!asked.norm && !asked.cap && !file.costs) return;
  const std::optional<double>& bound = objective.lower_bound;
  const bool empty = file.names.size() == 0;
  Json json{{"norm", objective.norm == kMaxNorm ? Json("max") : Json(objective.norm)},
            {"value", objective.value}};
  if (bound) json["lower_bound"] = *bound;
  json["total"] = objective.total;
  json["worst"] = objective.worst;
  json["worst_vertex"] = empty ? Json() : Json(spell(file.names, objective.worst_vertex).view());
  job.json["objective"] = json;
  if (is_plain_maximum(file, objective)) return;

  if (file.costs && !empty) {
    job.say("total cost {}; the costliest vertex is {}, at {}", cost_text(objective.total),
            printable(spell(file.names, objective.worst_vertex).view()),
            cost_text(objective.worst));
  }
  if (bound) job.json["optimal"] = *bound >= objective.value;
  job.say("{} {}{}", objective_name(file, objective.norm), cost_text(objective.value),
          bound ? bound_verdict(objective.value, *bound) : "");
}

ExitStatus describe_cap(Job& job, double cap, const Clustering& clustering) {
  job.json["cap"] = {{"value", cap},
                     {"outcome", kCapOutcomes.at(static_cast<std::size_t>(clustering.cap))}};
  if (clustering.cap == CapOutcome::kMet) {
    job.say("the cap of {} is met", cap);
    return kDone;
  }
  job.say("the cap of {} is not met, {}; the closest clustering found has a vertex at {}", cap,
          clustering.cap == CapOutcome::kImpossible ? "and the bound proves it impossible"
                                                    : "but it is not proven impossible",
          cost_text(clustering.objective.worst));
  return kCapNotMet;
}

}  // namespace mmcc::cli
