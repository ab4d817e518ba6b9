// Gives each hub a cluster carved out of its neighbourhood.
#pragma once

#include <vector>

#include "search/region.hpp"

namespace mmcc {

// The hubs take their turns by degree, each among the neighbours that are still free. No maximum
// below lower is sought.
std::vector<Label> carve_cores(Context& context, const Region& region, std::uint32_t lower,
                               std::uint64_t max_work);

}  // namespace mmcc
