// The guesses that an edge list calls for: where its records start, and what each column is.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/records/format.hpp"
#include "io/tables/column_choice.hpp"
#include "io/tables/table_sample.hpp"

namespace mmcc {

// Columns count from 0.
struct EdgeListLayout : ColumnChoice {
  Dialect dialect{};
  const char* body = nullptr;
  const char* header = nullptr;  // Null if there is none, or if it is a comment.
  bool header_is_guess = false;  // It is only known to be words above numbers.
  std::vector<std::string> titles{};
  std::vector<HeadRow> first_rows{};
  std::optional<std::size_t> width{};  // No record has more columns.
  bool weight_is_words = false;        // Such as True and False.
  bool weight_is_optional = false;
  // Set if the third column is a dictionary, as NetworkX writes it: the key of the weight.
  std::optional<std::string> weight_key{};
  std::vector<std::size_t> watched{};  // Unused columns that could change the graph.

  std::string name_of(std::size_t column) const { return column_name(titles, column); }
  std::size_t last_end() const;
  // Of the titles, or of the widest of the first rows.
  std::size_t column_count() const;
};

// Throws InputError or ParseError if there is no record or no safe guess, and UsageError.
EdgeListLayout detect_layout(const ReadJob& job);

// NCOL has blanks between two names and perhaps a weight, and no header.
EdgeListLayout ncol_layout(const ReadJob& job);

}  // namespace mmcc
