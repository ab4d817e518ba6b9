// The bindings of weighted costs, of the objective and of the frontier.
#pragma once

#include "calls.hpp"

namespace mmcc {

// From the keywords threshold, unlisted and distances.
Weighting read_weighting(const nb::dict& keywords);

nb::dict describe_objective(Objective&& objective);

void bind_objectives(nb::module_& module);

}  // namespace mmcc
