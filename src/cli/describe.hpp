// The parts of a report that several commands share.
#pragma once

#include "cli/job.hpp"

namespace mmcc::cli {

// "0.7", or "2/3" where no short decimal is exact.
std::string radius_text(Radius radius);

void describe_evaluation(Job& job, const VertexNames& names, const Evaluation& evaluation,
                         std::optional<std::uint32_t> lower_bound = {});

void describe_lp(Job& job, const std::optional<LpRange>& lp);

// Writes the certificate, if output is not null, and says how much of lower_bound it proves.
void deliver_certificate(Job& job, OutputFile* output,
                         const std::optional<Certificate>& certificate, std::uint32_t lower_bound);

// Finishes a job whose result holds even if the work was cut short.
int finish_anytime(Job& job, bool stopped_early, ExitStatus status = kDone);

}  // namespace mmcc::cli
