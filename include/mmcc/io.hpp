// Reads graphs and labels from files, and writes labels.
#pragma once

#include <cstdint>
#include <filesystem>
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
  std::string compression;  // "none" or "gzip".
  bool header = false;
  std::uint64_t records = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t duplicates = 0;  // Records that repeat a pair, in either direction.
};

struct GraphFile {
  Graph graph;
  VertexNames names;
  ReadReport report;
};

struct ReadOptions {};

// "-" is standard input. Throws InputError.
GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options = {},
                     const RunOptions& run = {});

// One label for each vertex, matched by name. Throws InputError.
std::vector<Label> read_labels(const std::filesystem::path& path, const VertexNames& names,
                               const RunOptions& run = {});

// CSV with the header vertex,cluster,disagreements. The file appears whole or not at all.
void write_labels(const std::filesystem::path& path, const VertexNames& names,
                  const Clustering& clustering);

}  // namespace mmcc
