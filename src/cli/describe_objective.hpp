// The parts of a report that concern the norm, the weighted costs and the cap.
#pragma once

#include "cli/job.hpp"

namespace mmcc::cli {

std::string cost_text(double cost);

// Whether the objective is the maximum disagreement, which describe_evaluation reports.
bool is_plain_maximum(const GraphFile& file, const Objective& objective);

// Any other objective also gets lines in the summary, and decides the key "optimal".
void describe_objective(Job& job, const GraphFile& file, const Objective& objective);

// Returns the exit status that the outcome calls for.
ExitStatus describe_cap(Job& job, double cap, const Clustering& clustering);

}  // namespace mmcc::cli
