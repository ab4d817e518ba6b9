// The words for each choice, shared by the flags, the reports and the messages.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "mmcc/cluster.hpp"
#include "mmcc/error.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// In the order of each enumeration.
template <typename Choice>
inline constexpr std::array<std::string_view, 0> kNames{};
template <>
inline constexpr std::array<std::string_view, 3> kNames<Backend>{"auto", "cpu", "cuda"};
template <>
inline constexpr std::array<std::string_view, 4> kNames<GpuRoute>{"auto", "spgemm", "gemm",
                                                                  "fused"};
template <>
inline constexpr std::array<std::string_view, 5> kNames<Method>{"best", "metric", "sampled", "lp",
                                                                "pivot"};
template <>
inline constexpr std::array<std::string_view, 4> kNames<Effort>{"fast", "default", "high", "exact"};
template <>
inline constexpr std::array<std::string_view, 4> kNames<Combine>{"mean", "max", "min", "sum"};

template <typename Choice>
std::string choice_name(Choice choice) {
  return std::string(kNames<Choice>.at(static_cast<std::size_t>(choice)));
}

// "auto|cpu|cuda"
template <typename Choice>
std::string choice_list() {
  std::string list;
  for (const std::string_view name : kNames<Choice>) (list += list.empty() ? "" : "|") += name;
  return list;
}

template <typename Choice>
Choice parse_choice(std::string_view option, std::string_view name) {
  for (std::size_t i = 0; i < kNames<Choice>.size(); ++i) {
    if (kNames<Choice>[i] == name) return static_cast<Choice>(i);
  }
  throw UsageError(std::string(option) + " must be one of " + choice_list<Choice>() + "; got '" +
                   std::string(name) + "'");
}

}  // namespace mmcc
