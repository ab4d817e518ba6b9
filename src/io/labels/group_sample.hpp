// The first rows of a file of groups, with the vertex that each field names.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "io/labels/group_layout.hpp"

namespace mmcc {

struct SampleRow {
  const char* begin;
  std::vector<std::string> fields;
  std::vector<Vertex> vertices;  // For each field.

  bool names_a_vertex() const {
    return std::ranges::any_of(vertices, [](Vertex u) { return u != kNoVertex; });
  }
};

using Sample = std::vector<SampleRow>;

// Whether the row has a title that usually stands above clusters.
bool has_cluster_title(const SampleRow& row);

// These two find the vertex column and the cluster column of a table, and where its rows begin.
// Titles may be under a title of the whole file, or in its last opening comment. Both throw
// ParseError.
bool use_titled_columns(const TextFile& file, const Sample& sample, const GroupOptions& options,
                        GroupLayout& layout);
void use_stated_columns(const TextFile& file, const Sample& sample, const GroupOptions& options,
                        GroupLayout& layout);

// For a file that has only a label on each row. Returns false if it is not such a file, and throws
// ParseError if it is unclear which vertex a row belongs to.
bool use_one_column(Context& context, const TextFile& file, const NameIndex& index,
                    const GroupOptions& options, GroupLayout& layout);

}  // namespace mmcc
