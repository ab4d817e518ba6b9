// The one place that decides which columns are the ends and the weight, for files and data frames.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/context.hpp"
#include "io/tables/table_sample.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

struct TableHead {
  std::span<const std::string> titles;  // Empty if the columns have none.
  HeadRows rows;                        // The first few records. There is at least one in a file.
  const char* title_line = nullptr;     // For messages. Null for a data frame.
};

// Columns count from 0. An end that joins several columns has the last of them as its own.
struct EndColumns {
  std::size_t column;
  std::vector<std::size_t> prefixes{};
};

struct ColumnChoice {
  EndColumns source{0};
  EndColumns target{1};
  std::optional<std::size_t> weight{};
  bool by_title = false;  // Some column was found by its title, so no row may be wider than those.

  bool is_end(std::size_t column) const;
  bool uses(std::size_t column) const { return is_end(column) || column == weight; }
};

// Its title, or else its position from 1.
std::string column_name(std::span<const std::string> titles, std::size_t column);

// Obeys options.columns and options.weight. Throws ParseError if there is no safe guess, and
// UsageError.
ColumnChoice choose_columns(Context& context, const TableHead& head, const ReadOptions& options);

}  // namespace mmcc
