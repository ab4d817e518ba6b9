#include "mmcc/radius.hpp"

#include <fmt/core.h>

#include <charconv>
#include <numeric>
#include <optional>

#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kMaxDecimals = 9;

std::optional<std::uint32_t> whole_number(std::string_view text) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

Radius::Radius(std::uint32_t numerator, std::uint32_t denominator) {
  if (numerator >= denominator) {
    throw UsageError(
        fmt::format("a radius must be at least 0 and below 1; got {}/{}", numerator, denominator));
  }
  const std::uint32_t divisor = std::gcd(numerator, denominator);
  numerator_ = numerator / divisor;
  denominator_ = denominator / divisor;
}

Radius Radius::parse(std::string_view text) {
  const std::size_t mark = text.find_first_of("./");
  const std::string_view head = text.substr(0, mark);
  std::string_view tail = mark == std::string_view::npos ? "" : text.substr(mark + 1);
  if (mark != std::string_view::npos && text[mark] == '/') {
    const auto numerator = whole_number(head);
    const auto denominator = whole_number(tail);
    if (numerator && denominator) return {*numerator, *denominator};
  } else if (head.empty() ? !tail.empty() : whole_number(head) == 0U) {
    while (tail.ends_with('0')) tail.remove_suffix(1);
    if (tail.empty()) return {};
    if (const auto digits = whole_number(tail); digits && tail.size() <= kMaxDecimals) {
      std::uint32_t scale = 1;
      for (std::size_t i = 0; i < tail.size(); ++i) scale *= 10;
      return {*digits, scale};
    }
  }
  throw UsageError(
      fmt::format("a radius must be at least 0 and below 1, written like 0.7 (up to {} decimals) "
                  "or 2/3; got '{}'",
                  kMaxDecimals, text));
}

}  // namespace mmcc
