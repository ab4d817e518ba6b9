// The record counts that headers promise.
#include "io/tables/tables.hpp"

#include <fmt/core.h>

namespace mmcc {

void check_promised_records(const char* place, std::uint64_t promised,
                            const GraphBuilder& builder) {
  const std::uint64_t listed = builder.record_count();
  if (listed >= promised) return;
  // Some headers count each edge in both directions, and a self-loop once or twice.
  const std::uint64_t loops = builder.count_records([](Edge edge) { return edge.u == edge.v; });
  if (promised == 2 * listed || promised == 2 * listed - loops) return;
  throw ParseError(place, fmt::format("{} edges are declared, but the file lists {}; if it was cut "
                                      "short on purpose, remove this line",
                                      promised, listed));
}

}  // namespace mmcc
