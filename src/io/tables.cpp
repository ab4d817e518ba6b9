// Numbers as spreadsheets write them, and the record counts that headers promise.
#include "io/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "io/numbers.hpp"

namespace mmcc {

std::optional<double> parse_cell(std::string_view cell, char separator) {
  if (const std::optional<double> weight = parse_weight(cell)) return weight;
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const bool like_thousands = cell.size() - comma == 4 && cell.find_first_of("123456789") < comma;
  if (like_thousands && separator != ';') return std::nullopt;
  std::string pointed(cell);
  pointed[comma] = '.';
  return parse_weight(pointed);
}

void check_promised_records(const char* place, std::uint64_t promised,
                            const GraphBuilder& builder) {
  const std::uint64_t listed = builder.records().size();
  if (listed >= promised) return;
  // Some headers count each edge in both directions, and a self-loop once or twice.
  const auto loops = static_cast<std::uint64_t>(
      std::ranges::count_if(builder.records(), [](Edge edge) { return edge.u == edge.v; }));
  if (promised == 2 * listed || promised == 2 * listed - loops) return;
  throw ParseError(place, fmt::format("{} edges are declared, but the file lists {}; if it was cut "
                                      "short on purpose, remove this line",
                                      promised, listed));
}

}  // namespace mmcc
