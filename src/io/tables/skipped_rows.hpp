// The account of an edge list's rows: those that start like comments, and those with odd quotes.
#pragma once

#include "io/tables/edge_list_layout.hpp"

namespace mmcc {

// Warns of each kind of row that may have been misread, and counts the comments. Takes back the
// records of rows that start with # or %, if the whole file shows that they were struck out.
void account_for_rows(const ReadJob& job, const EdgeListLayout& layout, const RowNotes& notes,
                      ParsedGraph& parsed);

}  // namespace mmcc
