// The formats that are tables of delimited text, and what their readers share.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/formats.hpp"

namespace mmcc {

bool is_konect(const TextFile& file);
ParsedGraph read_konect(const ReadJob& job);

bool is_labelled_matrix(const TextFile& file);
ParsedGraph read_labelled_matrix(const ReadJob& job);

// parse_weight, which also takes a decimal comma unless that could be marking thousands.
std::optional<double> parse_cell(std::string_view cell, char separator);

// Throws ParseError if there are fewer records than the header at place promises.
void check_promised_records(const char* place, std::uint64_t promised, const GraphBuilder& builder);

}  // namespace mmcc
