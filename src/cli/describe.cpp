#include "cli/describe.hpp"

#include <cmath>
#include <stdexcept>

#include "cli/terminal.hpp"
#include "io/common/printable.hpp"
#include "io/records/numbered_names.hpp"

namespace mmcc::cli {

std::string radius_text(Radius radius) {
  if (1'000'000'000 % radius.denominator() == 0) return fmt::format("{}", radius.value());
  return fmt::format("{}/{}", radius.numerator(), radius.denominator());
}

void describe_evaluation(Job& job, const VertexNames& names, const Evaluation& evaluation,
                         std::optional<std::uint32_t> lower_bound) {
  job.json["clusters"] = evaluation.clusters;
  job.json["max_disagreement"] = evaluation.max_disagreement;
  job.json["total_disagreement"] = evaluation.total_disagreement;
  job.json["worst_vertex"] = nullptr;
  std::string worst;
  if (names.size() != 0) {
    job.json["worst_vertex"] = spell(names, evaluation.worst_vertex).view();
    worst = "; worst vertex " + printable(spell(names, evaluation.worst_vertex).view());
  }
  job.say("{} clusters; total disagreement {}{}", evaluation.clusters,
          evaluation.total_disagreement, worst);
  const std::uint32_t objective = evaluation.max_disagreement;
  std::string verdict;
  if (lower_bound) {
    job.json["lower_bound"] = *lower_bound;
    job.json["optimal"] = *lower_bound == objective;
    if (*lower_bound == objective) {
      verdict = ", optimal";
    } else if (*lower_bound != 0) {
      verdict = fmt::format("; no clustering does better than {} (within {:.1f}%)", *lower_bound,
                            gap_percent(objective, *lower_bound));
    }
  }
  job.say("max disagreement {}{}", objective, verdict);
}

void describe_lp(Job& job, const std::optional<LpRange>& lp) {
  if (!lp) return;
  job.json["lp_lower"] = lp->lower;
  job.json["lp_upper"] = lp->upper;
  job.say("the LP's optimum is between {:.3f} and {:.3f}", std::floor(lp->lower * 1000) / 1000,
          std::ceil(lp->upper * 1000) / 1000);
}

void deliver_certificate(Job& job, OutputFile* output,
                         const std::optional<Certificate>& certificate, std::uint32_t lower_bound) {
  if (output == nullptr) return;
  if (!certificate) throw std::logic_error("the run made no certificate");
  output->write(certificate->text);
  job.json["certified_bound"] = certificate->lower_bound;
  job.say("the certificate proves a bound of {}{}", certificate->lower_bound,
          certificate->lower_bound < lower_bound ? "; the rest comes from the LP" : "");
}

int finish_anytime(Job& job, bool stopped_early, ExitStatus status) {
  job.json["stopped_early"] = stopped_early;
  if (stopped_early)
    job.say("stopped early by {}", stop_requested() ? "an interrupt" : "the time limit");
  return job.finish(stop_requested() ? kInterrupted : status);
}

}  // namespace mmcc::cli
