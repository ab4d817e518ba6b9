// The separator and the first rows of a table, from which its layout is judged.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/csv.hpp"
#include "io/text/text_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// A header is looked for in this many rows; those above it are a title.
inline constexpr std::size_t kHeaderRows = 6;

// The rows that a layout is judged from are scanned many times, so they have a lower limit.
inline constexpr std::size_t kMaxSampledLineBytes = std::size_t{1} << 24;

struct HeadRow {
  const char* begin = nullptr;
  const char* next = nullptr;  // The line after it.
  std::vector<std::string> cells{};
  bool is_marked = false;  // It starts with # or %.

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

using HeadRows = std::span<const HeadRow>;

struct TableSample {
  Dialect dialect;
  const char* begin;  // After any line that declares the separator.
  std::vector<HeadRow> rows;
};

// Obeys the options, and else a first line such as "sep=;". Throws ParseError if two separators
// fit, or if a row is far too wide.
TableSample sample_table(const TextFile& file, const ReadOptions& options);

TableSample sample_from(const TextFile& file, const Dialect& dialect, const char* begin);

// Empty for a character that cannot separate.
std::string separator_name(char separator);
// The reverse, which also takes the character itself. Throws UsageError.
char parse_separator(std::string_view name);

// As USEARCH writes names: "seq1;size=4;".
inline bool has_annotations(std::string_view name) {
  return name.find('=', name.find(';')) != std::string_view::npos;
}

bool is_number_cell(std::string_view cell);
// Whether some cell of the column is a number, and the others are missing.
bool holds_numbers(HeadRows rows, std::size_t column);
bool holds_ids(HeadRows rows, std::size_t column);

// Throws ParseError: "'the line' cause; fix". Without a line, it speaks of the table.
[[noreturn]] void refuse_row(const char* line, std::string_view cause, std::string_view fix);

}  // namespace mmcc
