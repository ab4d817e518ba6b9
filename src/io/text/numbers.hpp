// Reads numbers from text: plainly, and eight digits at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>
#include <utility>

namespace mmcc {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

template <typename Number = std::uint64_t>
std::optional<Number> parse_whole(std::string_view text) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// A whole number in this range may be a year.
inline constexpr std::uint64_t kFirstYear = 1900;
inline constexpr std::uint64_t kLastYear = 2100;

// So that an id leaves the top bit of 64 free, to mark a name that is text.
inline constexpr int kMaxIdDigits = 18;

// An id is a name that its value spells again: digits with no leading zero, below 10^18.
inline std::optional<std::uint64_t> parse_id(std::string_view text) {
  if (text.empty() || text.size() > kMaxIdDigits || (text.size() > 1 && text[0] == '0')) return {};
  std::uint64_t id = 0;
  for (const char c : text) {
    if (!is_digit(c)) return {};
    id = 10 * id + static_cast<std::uint64_t>(c - '0');
  }
  return id;
}

// Up to 15 digits and a point. Both they and the power of ten are exact doubles, so their quotient
// is rounded correctly.
inline std::optional<double> parse_short_decimal(std::string_view text) {
  constexpr std::size_t kExactDigits = 15;
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (text.empty() || text.size() > kExactDigits || text == ".") return {};
  std::int64_t digits = 0;
  std::int64_t scale = 0;  // Until the point.
  for (const char c : text) {
    if (is_digit(c)) {
      digits = 10 * digits + (c - '0');
      scale *= 10;
    } else if (c != '.' || std::exchange(scale, 1) != 0) {
      return {};
    }
  }
  const double size =
      static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
  return negative ? -size : size;
}

// Fortran's "1.0D+00", or a number such as "1e-400", which is given the least size above 0.
std::optional<double> parse_rare_weight(std::string_view text);

// A finite number, such as "-2", "+1", ".85" or "1e-3".
inline std::optional<double> parse_weight(std::string_view text) {
  if (const std::optional<double> plain = parse_short_decimal(text)) return plain;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const std::optional<double> weight = parse_whole<double>(text);
  if (!weight) return parse_rare_weight(text);
  return std::isfinite(*weight) ? weight : std::nullopt;
}

// The same, as spreadsheets write it: also with a decimal comma, unless that could mark thousands.
std::optional<double> parse_cell(std::string_view cell, char separator);

// Digits, perhaps with a sign, a point or an exponent.
inline bool looks_numeric(std::string_view text) {
  return text.find_first_not_of("0123456789+-.eE") == std::string_view::npos &&
         std::ranges::any_of(text, is_digit) && text[0] != 'e' && text[0] != 'E';
}

// Reads the id that starts at text, and returns its end, or null to leave it to parse_id. Eight
// bytes must be readable, and something other than a digit must follow.
inline const char* scan_id(const char* text, std::uint64_t& id) {
  if constexpr (std::endian::native != std::endian::little) return nullptr;
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x3030303030303030;
  // A byte's top bit is set unless it is 0 to 9. Carries only reach bytes after the first such.
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0 || (text[0] == '0' && digits > 1)) return nullptr;
  word <<= 64 - 8 * digits;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  id = (word * 10000 + (word >> 32)) & 0xffffffff;
  const char* end = text + digits;
  if (digits < 8) return end;
  for (; is_digit(*end); ++end) {
    if (end - text == kMaxIdDigits) return nullptr;
    id = id * 10 + static_cast<std::uint64_t>(*end - '0');
  }
  return end;
}

}  // namespace mmcc
