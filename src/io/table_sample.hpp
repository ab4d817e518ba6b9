// The separator and the first rows of a table, from which its layout is judged.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text_file.hpp"

namespace mmcc {

// A header is looked for in this many rows; those above it are a title.
inline constexpr std::size_t kHeaderRows = 6;

struct HeadRow {
  const char* begin;
  const char* next;  // The line after it.
  std::vector<std::string> cells;
};

struct TableSample {
  char separator;
  std::vector<HeadRow> rows;
};

// Obeys a first line such as "sep=;". Throws ParseError if two separators fit.
TableSample sample_table(const TextFile& file);

// A tab, a semicolon, a comma or kBlanks. Throws ParseError.
char detect_separator(const TextFile& file);

std::string_view separator_name(char separator);

}  // namespace mmcc
