// Looks at the columns that were not chosen, for signs that the ends are the wrong ones.
#pragma once

#include "io/tables/column_choice.hpp"

namespace mmcc {

// For ends that were found by their titles. Warns, or throws ParseError.
void check_titled_ends(Context& context, const TableHead& head, const ColumnChoice& choice);

// For ends that are only the first two columns. Throws ParseError.
void check_leading_ends(const TableHead& head, const ColumnChoice& choice);

// Warns if the ids come from two tables, so that equal ids need not be one thing.
void warn_of_linked_tables(Context& context, const TableHead& head, const ColumnChoice& choice);

// Throws ParseError, and suggests the likeliest columns.
[[noreturn]] void refuse_unknown_ends(const TableHead& head);

}  // namespace mmcc
