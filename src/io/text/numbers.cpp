// The spellings of numbers that std::from_chars does not take.
#include "io/text/numbers.hpp"

#include <limits>
#include <string>

namespace mmcc {

std::optional<double> parse_rare_weight(std::string_view text) {
  const std::size_t mark = text.find_first_of("dDeE");
  // Without the sign, names such as 3D7 would be numbers.
  if (mark == std::string_view::npos || text.find_first_of("+-", mark) != mark + 1) return {};
  const bool is_fortran = text[mark] == 'd' || text[mark] == 'D';
  if (is_fortran && text.find('.') > mark) return {};
  std::string plain(text);
  plain[mark] = 'e';
  double value = 0;
  const char* const end = plain.data() + plain.size();
  const auto [reached, error] = std::from_chars(plain.data(), end, value);
  if (reached != end || !std::isfinite(value)) return {};
  if (error == std::errc{}) return value;
  if (text[mark + 1] != '-') return {};
  return (text[0] == '-' ? -1 : 1) * std::numeric_limits<double>::denorm_min();
}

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

}  // namespace mmcc
