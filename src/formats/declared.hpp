// Vertices that a file declares, by a count or one by one, and the limits on what it may declare.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/formats.hpp"
#include "io/name_index.hpp"

namespace mmcc {

// A declared vertex costs memory even if no record names it, so a file cannot declare more than
// this many beyond its size in bytes.
inline constexpr std::uint64_t kMaxUnlistedVertices = 10'000'000;
inline constexpr std::size_t kMaxNesting = 200;

// These throw a ParseError at place if a limit is passed.
Vertex checked_vertex_count(const TextFile& file, std::uint64_t count, const char* place);
void check_nesting(std::size_t depth, const char* place);
GraphBuilder numbered_vertices(const ReadJob& job, std::uint64_t count, const char* place);

// Nothing if a name is empty or repeated.
std::optional<GraphBuilder> named_vertices(const ReadJob& job, const VertexNames& names);

// A zero in a full matrix stands for no record, unless the threshold would make it positive.
inline bool is_matrix_record(double cell, const ReadOptions& options) {
  return cell != 0 || options.min_weight.value_or(1) <= 0;
}

// Nodes and edges that refer to them by id, in any order.
class NodeTable {
 public:
  explicit NodeTable(const ReadJob& job) : job_(job), ids_(job.file.text().size() / 8) {}

  void add_node(std::string_view id, std::string_view label, const char* place);
  void add_edge(std::string_view source, std::string_view target, std::optional<double> weight,
                const char* place);

  // Names the vertices by label if every node has its own, and otherwise by id.
  GraphBuilder build() const;

 private:
  struct Node {
    const char* first_mention;
    Vertex vertex;  // kNoVertex until it is declared.
  };
  struct Link {
    Edge ends;  // Indices in nodes_.
    std::optional<double> weight;
  };

  Vertex mention(std::string_view id, const char* place);

  const ReadJob& job_;
  NameIndex ids_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  VertexNames declared_ids_;
  VertexNames labels_;
};

}  // namespace mmcc
