// Numbers as spreadsheets write them, and the record counts that headers promise.
#include "io/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "io/numbers.hpp"

namespace mmcc {

std::optional<double> parse_cell(std::string_view cell, char separator) {
  if (const std::optional<double> weight = parse_weight(cell)) return weight;
  constexpr std::string_view kMinusSign = "\xe2\x88\x92";
  std::string plain(cell);
  if (plain.starts_with(kMinusSign)) plain = '-' + plain.substr(kMinusSign.size());
  if (const std::size_t comma = plain.find(','); comma != std::string::npos) {
    const bool like_thousands =
        plain.size() - comma == 4 && plain.find_first_of("123456789") < comma;
    if (like_thousands && separator != ';') return std::nullopt;
    plain[comma] = '.';
  }
  return parse_weight(plain);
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
