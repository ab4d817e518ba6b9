// The formats that declare their vertices. Each is_ function judges a file by its content alone.
#pragma once

#include <string_view>

#include "io/formats.hpp"

namespace mmcc {

bool is_matrix_market(const TextFile& file);
ParsedGraph read_matrix_market(const ReadJob& job);

bool is_metis(const TextFile& file);
ParsedGraph read_metis(const ReadJob& job);

bool is_dimacs(const TextFile& file);
ParsedGraph read_dimacs(const ReadJob& job);

bool is_pace(const TextFile& file);
ParsedGraph read_pace(const ReadJob& job);

bool is_pajek(const TextFile& file);
ParsedGraph read_pajek(const ReadJob& job);

bool is_gml(const TextFile& file);
ParsedGraph read_gml(const ReadJob& job);

bool is_graphml(const TextFile& file);
ParsedGraph read_graphml(const ReadJob& job);

// The name of a well-known format that is not read, or empty.
std::string_view foreign_format(const TextFile& file);

}  // namespace mmcc
