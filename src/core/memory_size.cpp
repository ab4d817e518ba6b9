#include "core/memory_size.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <string>

#include "mmcc/error.hpp"

namespace mmcc {

std::uint64_t parse_memory_size(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  std::string unit;
  for (const char c : std::string_view(end, text.data() + text.size())) {
    if (c != ' ') unit += static_cast<char>(c | 0x20);
  }
  if (unit.ends_with('b')) unit.pop_back();
  const bool binary = unit.size() == 2 && unit.back() == 'i';
  if (binary) unit.pop_back();
  const std::size_t prefix =
      unit.size() == 1 ? std::string_view("kmgt").find(unit[0]) : std::string_view::npos;
  if (prefix != std::string_view::npos) value *= std::pow(binary ? 1024 : 1000, prefix + 1);
  if (error != std::errc{} || (!unit.empty() && prefix == std::string_view::npos) ||
      !(value >= 1 && value < 1e19)) {
    throw UsageError(
        fmt::format("a memory limit is a size such as 500M, 1.5G or 2GiB; got '{}'", text));
  }
  return static_cast<std::uint64_t>(value);
}

}  // namespace mmcc
