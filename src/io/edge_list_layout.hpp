// The guesses that an edge list calls for: where its records start, and what each column is.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/formats.hpp"
#include "io/table_sample.hpp"

namespace mmcc {

// Columns count from 0.
struct EdgeListLayout {
  char separator = kBlanks;
  const char* body = nullptr;
  const char* header = nullptr;  // Null if there is none.
  bool header_is_guess = false;  // It is only known to be words above numbers.
  std::vector<std::string> titles{};
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight{};
  bool attributes = false;             // The third column is a dictionary, as NetworkX writes it.
  std::optional<std::size_t> width{};  // No record has more columns.
  std::vector<std::size_t> unknown{};  // Numbers under a title that may or may not mean a weight.

  // Its title, or else its position from 1.
  std::string column_name(std::size_t column) const;
};

// Throws InputError or ParseError if there is no record or no safe guess, and UsageError.
EdgeListLayout detect_layout(const ReadJob& job);

}  // namespace mmcc
