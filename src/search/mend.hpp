// Lowers the maximum by mending the clusters round the worst vertices.
#pragma once

#include <vector>

#include "search/partition.hpp"

namespace mmcc {

struct MendLimits {
  std::uint32_t levels;  // How many ever longer attempts a vertex gets.
  std::uint64_t work;    // For all of them, in neighbours looked at.
  std::uint64_t seed;
};

struct Mended {
  std::vector<Label> changed;  // Clusters, with repeats.
  std::vector<Vertex> stuck;   // The vertices that resisted, the most stubborn first.
};

// Ends once the maximum is down to lower, a vertex will not mend, the work is spent, or the context
// is cancelled.
Mended mend(Context& context, const Graph& graph, Partition& partition, std::uint32_t lower,
            const MendLimits& limits);

}  // namespace mmcc
