// The guesses that an edge list calls for: its separator, and what its first line is.
#pragma once

#include <string_view>

#include "io/graph_builder.hpp"
#include "io/name_index.hpp"
#include "io/text_file.hpp"

namespace mmcc {

// A tab, a comma or kBlanks, judged by the first record. Throws ParseError if it mixes them.
char detect_separator(const TextFile& file);

struct NamePair {
  std::string_view first;
  std::string_view second;
};

// Whether the first record can be a header, judged by itself.
bool could_be_header(NamePair titles);

// Whether it is a pair such as "source target", which is a header whatever follows.
bool are_role_titles(NamePair titles);

// Whether it is any pair of usual column titles.
bool has_header_words(NamePair titles);

// Whether it is a header, given the names in the rest of the file.
bool is_header(NamePair titles, const NameIndex& rest);

// Whether the first record of a whole file reads as "VERTICES EDGES".
bool starts_with_size_line(const GraphBuilder& builder);

// Whether no later record names a vertex of the first.
bool first_record_stands_alone(const GraphBuilder& builder);

}  // namespace mmcc
