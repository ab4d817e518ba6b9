// Reads graphs and labels from files, and writes labels.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mmcc/cluster.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

// The user's own name for each vertex, in UTF-8.
class VertexNames {
 public:
  void push_back(std::string_view name) {
    text_ += name;
    ends_.push_back(text_.size());
  }
  std::size_t size() const { return ends_.size(); }
  std::string_view operator[](Vertex u) const {
    const std::size_t begin = u == 0 ? 0 : ends_[u - 1];
    return std::string_view(text_).substr(begin, ends_[u] - begin);
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

// What the reader detected, merged and dropped.
struct ReadReport {
  std::string format;
  std::string compression;  // "none", "gzip" or "zstd".
  std::string encoding;
  std::string separator;  // "blanks", "tab", "comma" or "semicolon"; empty unless it is a table.
  std::vector<std::string> columns;  // Those used, by title or position: source, target[, weight].
  bool header = false;
  bool weighted = false;
  std::uint64_t records = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t duplicates = 0;         // Records that repeat a pair, in either direction.
  std::uint64_t negative_pairs = 0;     // Listed, but not positive.
  std::uint64_t conflicting_pairs = 0;  // Their records, taken singly, have both signs.
};

struct GraphFile {
  Graph graph;
  VertexNames names;
  ReadReport report;
};

struct ReadOptions {
  std::string format{};                // Empty: detect.
  std::vector<std::string> columns{};  // Source, target[, weight], by title or position from 1.
  std::optional<bool> header{};
  // A pair is positive when its mean weight is at least this. Unset: when it is above 0.
  std::optional<double> min_weight{};
};

// "-" is standard input. Throws InputError, UsageError or ResourceError.
GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options = {},
                     const RunOptions& run = {});

// Sets of vertices, which may overlap and need not cover the graph.
struct Groups {
  std::vector<std::string> names;
  std::vector<std::vector<Vertex>> members;  // For each group, in increasing order.
  std::uint64_t unknown_vertices = 0;        // Names in the file that the graph lacks.
  std::uint64_t missing_vertices = 0;        // Vertices in no group.
};

// Both match the file's names to the graph's, and throw InputError. format is "labels", "lines",
// "circles" or "columns", or empty to detect it.
Groups read_groups(const std::filesystem::path& path, const VertexNames& names,
                   std::string_view format = {}, const RunOptions& run = {});
// One label for each vertex. Clusters are numbered in the order that the file first names them.
std::vector<Label> read_labels(const std::filesystem::path& path, const VertexNames& names,
                               std::string_view format = {}, const RunOptions& run = {});

// format is "labels" (CSV: vertex,cluster,disagreements) or "lines" (one cluster a line), or empty
// to go by the file's name. The file appears whole or not at all.
void write_labels(const std::filesystem::path& path, const VertexNames& names,
                  const Clustering& clustering, std::string_view format = {});

}  // namespace mmcc
