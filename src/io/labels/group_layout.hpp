// Works out how a file of clusters or communities is laid out, from its name, its first rows and
// which of their fields are vertices of the graph.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/labels/name_field.hpp"
#include "io/records/name_index.hpp"
#include "io/text/text_file.hpp"

namespace mmcc {

// The first line of the one-cluster-a-line files that mmcc writes.
inline constexpr std::string_view kLinesBanner = "# one cluster a line";

// In the order of kGroupFormats.
enum class GroupFormat { kLabels, kLines, kCircles, kColumns, kById, kByOrder };

// What the user says of a file of groups.
struct GroupOptions {
  std::string_view format{};               // Empty: detect.
  std::span<const std::string> columns{};  // The vertex and the cluster, by title or position.
  bool is_truth = false;                   // Then groups may overlap.

  std::string_view flags() const { return is_truth ? "--truth" : "--labels"; }  // Their prefix.
};

struct GroupLayout {
  GroupFormat format = GroupFormat::kLabels;
  char separator = ',';
  const char* begin = nullptr;  // The first row of data; for kColumns, the header.
  // For kLabels:
  std::size_t columns = 2;
  std::size_t vertex_column = 0;
  std::size_t label_column = 1;
  bool label_is_path = false;  // Infomap's "2:1:3", whose first part is the cluster.
  // For kById and kByOrder: the vertex of each row.
  std::vector<Vertex> row_vertices{};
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

GroupLayout detect_group_layout(Context& context, const TextFile& file, std::string_view file_name,
                                const NameIndex& index, const GroupOptions& options);

}  // namespace mmcc
