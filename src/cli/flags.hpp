// Typed flags on top of CLI11, each with a message that says what it takes.
#pragma once

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>

#include "core/names.hpp"
#include "mmcc/radius.hpp"

namespace mmcc::cli {

template <typename T>
struct Plain {
  using Type = T;
};
template <typename T>
struct Plain<std::optional<T>> {
  using Type = T;
};

// CLI11 alone would read 010 as octal and wrap -1 into an unsigned number.
template <typename Number>
Number parse_number(const std::string& flag, const std::string& text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) {
    throw UsageError(fmt::format("{} takes a {}; got '{}'", flag,
                                 std::is_integral_v<Number> ? "whole number in range" : "number",
                                 text));
  }
  return value;
}

// target is a number, a Radius or an enumeration with names, or an optional of one.
template <typename Target>
CLI::Option* add_value(CLI::App& app, const std::string& flag, Target& target,
                       const std::string& help) {
  using Value = typename Plain<Target>::Type;
  const auto assign = [flag, &target](const std::string& text) {
    if constexpr (std::is_enum_v<Value>) {
      target = parse_choice<Value>(flag, text);
    } else if constexpr (std::is_same_v<Value, Radius>) {
      try {
        target = Radius::parse(text);
      } catch (const UsageError& error) {
        throw UsageError(flag + ": " + error.what());
      }
    } else {
      target = parse_number<Value>(flag, text);
    }
  };
  CLI::Option* option = app.add_option_function<std::string>(flag, assign, help);
  if constexpr (std::is_enum_v<Value>) return option->type_name(choice_list<Value>());
  if constexpr (std::is_same_v<Value, Radius>) return option->type_name("R");
  if constexpr (std::is_arithmetic_v<Target>) option->default_str(fmt::format("{}", target));
  return option->type_name(std::is_integral_v<Value> ? "N" : "X");
}

}  // namespace mmcc::cli
