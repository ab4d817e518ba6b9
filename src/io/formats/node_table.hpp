// Nodes, and edges that refer to them by id, in any order, with the attributes of both.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/edge_attributes.hpp"
#include "io/records/format.hpp"
#include "io/records/name_index.hpp"

namespace mmcc {

class NodeTable {
 public:
  explicit NodeTable(const ReadJob& job)
      : job_(job), ids_(job.file.text().size() / kBytesPerTabledId), edge_attributes_(job) {}

  // Returns its vertex. label is what the format itself names a node by, if it has such a thing.
  Vertex add_node(std::string_view id, const char* place, const Attribute* label = nullptr);
  void describe_node(Vertex node, std::string_view attribute, std::string_view text);
  void add_edge(std::string_view source, std::string_view target,
                std::span<const Attribute> attributes, const char* place);

  // Names the vertices as the user asks; else by label if every node has its own, or by id.
  ParsedGraph build() const;

 private:
  // Ids index a plain table only while it is small beside the text.
  static constexpr std::size_t kBytesPerTabledId = 8;

  struct Node {
    const char* first_mention;
    Vertex vertex;  // kNoVertex until it is declared.
  };

  Vertex mention(std::string_view id, const char* place);
  ParsedGraph name_vertices() const;
  void account_for_node_attributes(ReadReport& report) const;

  const ReadJob& job_;
  NameIndex ids_;
  std::vector<Node> nodes_;
  std::vector<Edge> links_;  // Indices in nodes_.
  VertexNames declared_ids_;
  VertexNames labels_;
  std::string label_name_;
  // By vertex, up to the last that has one. Empty for an attribute that cannot become the names.
  std::map<std::string, std::vector<std::string>, std::less<>> node_attributes_;
  EdgeAttributes edge_attributes_;
};

}  // namespace mmcc
