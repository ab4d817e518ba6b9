// Vertices that a file declares, by a count or one by one, and the limits on what it may declare.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/records/format.hpp"

namespace mmcc {

// As in "1 2" and a line end. This limits the room that a false count of records can reserve.
inline constexpr std::size_t kShortestRecordBytes = 4;

// Far deeper than any real file, and far too shallow to exhaust the stack.
inline constexpr std::size_t kMaxNesting = 200;

// These throw a ParseError at place if a limit is passed.
Vertex checked_vertex_count(const TextFile& file, std::uint64_t count, const char* place);
void check_nesting(std::size_t depth, const char* place);
GraphBuilder numbered_vertices(const ReadJob& job, std::uint64_t count, const char* place);

// Names the vertices by their labels, which are the node attribute of that name, if each has its
// own. Otherwise it warns, and goes by the ids; or, if the user asked for the labels, makes them
// distinct.
ParsedGraph labelled_vertices(const ReadJob& job, std::string_view attribute,
                              const VertexNames& labels, const VertexNames& ids);

}  // namespace mmcc
