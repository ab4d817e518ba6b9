// Works out how a file of clusters or communities is laid out, from its name, its first rows and
// which of their fields are vertices of the graph.
#pragma once

#include <string_view>

#include "io/name_field.hpp"
#include "io/name_index.hpp"
#include "io/text_file.hpp"

namespace mmcc {

// The first line of the one-cluster-a-line files that mmcc writes.
inline constexpr std::string_view kLinesBanner = "# one cluster a line";

// In the order of kGroupFormats.
enum class GroupFormat { kLabels, kLines, kCircles, kColumns };

struct GroupLayout {
  GroupFormat format = GroupFormat::kLabels;
  char separator = ',';
  const char* begin = nullptr;  // The first row of data; for kColumns, the header.
  // For kLabels:
  std::size_t columns = 2;
  std::size_t vertex_column = 0;
  std::size_t label_column = 1;
};

// kNoVertex if the field names none.
inline Vertex find_vertex(const NameIndex& index, std::string_view field) {
  const std::string_view name = unescaped_name(field);
  const Vertex u = index.find(name);
  return u == kNoVertex && name != field ? index.find(field) : u;
}

// As in SNAP's com-dblp.top5000.cmty.txt, which has a line for each cluster.
inline bool names_cluster_lines(std::string_view file_name) {
  return lower_case(file_name).find(".cmty") != std::string::npos;
}

// format is one of "labels", "lines", "circles" and "columns", or empty to detect it.
GroupLayout detect_group_layout(const TextFile& file, std::string_view file_name,
                                const NameIndex& index, std::string_view format);

}  // namespace mmcc
