// The formats that are tables of delimited text, and what their readers share.
#pragma once

#include <cstdint>

#include "io/records/format.hpp"

namespace mmcc {

ParsedGraph read_edge_list(const ReadJob& job);
ParsedGraph read_ncol(const ReadJob& job);

bool is_konect(const TextFile& file);
ParsedGraph read_konect(const ReadJob& job);

bool is_labelled_matrix(const ReadJob& job);
ParsedGraph read_matrix(const ReadJob& job);

// Throws ParseError if there are fewer records than the header at place promises.
void check_promised_records(const char* place, std::uint64_t promised, const GraphBuilder& builder);

}  // namespace mmcc
