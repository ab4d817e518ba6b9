// The formats that declare their vertices. Each is_ function judges a file by its content alone.
#pragma once

#include <string_view>

#include "io/records/format.hpp"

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

bool is_gexf(const TextFile& file);
ParsedGraph read_gexf(const ReadJob& job);

bool is_node_link(const TextFile& file);
ParsedGraph read_node_link(const ReadJob& job);

bool is_phylip(const TextFile& file);
ParsedGraph read_phylip(const ReadJob& job);

// Only its extension tells it from an edge list.
ParsedGraph read_sif(const ReadJob& job);

// The name of a well-known format that is not read, or empty.
std::string_view foreign_format(const TextFile& file);

}  // namespace mmcc
