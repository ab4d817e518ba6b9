// Reads graphs and labels from files, and writes labels.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "mmcc/cluster.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/objective.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

// The user's own name for each vertex, in UTF-8.
class VertexNames {
 public:
  void push_back(std::string_view name) {
    if (numbers_) drop_numbers();
    text_ += name;
    ends_.push_back(text_.size());
  }
  std::size_t size() const { return numbers_ ? number_count_ : ends_.size(); }
  // A reader keeps names that are all numbers as numbers, until the first call spells them out.
  [[gnu::always_inline]] std::string_view operator[](Vertex u) const {
    const VertexNames& names = numbers_ ? spelled() : *this;
    const std::size_t begin = u == 0 ? 0 : names.ends_[u - 1];
    return {names.text_.data() + begin, names.ends_[u] - begin};
  }

 private:
  friend class NameAccess;
  struct Numbers;

  const VertexNames& spelled() const;
  void drop_numbers();

  std::string text_;
  std::vector<std::size_t> ends_;
  std::shared_ptr<const Numbers> numbers_;
  std::size_t number_count_ = 0;
};

// What the reader detected, merged and dropped.
struct ReadReport {
  std::string format{};
  std::string compression{};  // "none", or the layers from the outside in: "zip", "gzip+tar".
  std::string encoding{};
  std::string separator{};  // Such as "blanks", "tab" or "comma"; empty unless it is a table.
  std::vector<std::string>
      columns{};  // Those used, by title or position: source, target[, weight].
  bool header = false;
  bool weighted = false;
  std::uint64_t records = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t duplicates = 0;         // Records that repeat a pair, in either direction.
  std::uint64_t negative_pairs = 0;     // Listed, but not positive.
  std::uint64_t conflicting_pairs = 0;  // Their records, taken singly, have both signs.
  std::string weight{};               // The column or attribute that gave the weights, if one did.
  std::string names{};                // The node attribute that named the vertices, if one did.
  std::vector<std::string> unused{};  // The other columns and attributes.
  std::uint64_t comment_lines = 0;    // Of a table.
  std::string member{};               // The file that was read, in an archive.
};

struct GraphFile {
  Graph graph;
  VertexNames names;
  ReadReport report;
  std::optional<Costs> costs{};  // Only with ReadOptions::weighting. graph is then costs->graph().

  // `auto [graph, names, report] = read_graph(...)` binds those three, whatever fields are added.
  template <std::size_t kIndex>
  auto& get() & {
    return std::get<kIndex>(std::tie(graph, names, report));
  }
  template <std::size_t kIndex>
  const auto& get() const& {
    return std::get<kIndex>(std::tie(graph, names, report));
  }
  template <std::size_t kIndex>
  auto&& get() && {
    return std::move(get<kIndex>());
  }
};

// How the records of one pair make one weight.
enum class Combine { kMean, kMax, kMin, kSum };

struct ReadOptions {
  std::string format{};                // Empty: detect.
  std::vector<std::string> columns{};  // Source, target[, weight], by title or position from 1.
  std::optional<bool> header{};
  // A pair is positive when its mean weight is at least this. Unset: when it is above 0.
  std::optional<double> min_weight{};
  bool ignore_weights = false;  // Every listed pair is positive. Not with min_weight.
  // Keeps the weights, as GraphFile::costs. Not with min_weight or ignore_weights.
  std::optional<Weighting> weighting{};
  // A pair is positive when its weight is at most this, and at least min_weight if that is set.
  std::optional<double> max_weight{};
  Combine combine = Combine::kMean;
  std::string weight{};  // The column or edge attribute that is the weight. Empty: detect.
  std::string names{};   // The node attribute that names the vertices, or "id".
  std::string member{};  // The file to read in an archive that holds several.
  std::optional<char> separator{};  // Of a table. A space stands for any run of blanks.
  std::optional<bool> comments{};   // Whether a table's rows that start with # or % are comments.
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
// "circles", "columns", "by-id" or "by-order", or empty to detect it. columns gives the vertex
// and the cluster in a table of labels, by title or position from 1.
Groups read_groups(const std::filesystem::path& path, const VertexNames& names,
                   std::string_view format = {}, const RunOptions& run = {},
                   const std::vector<std::string>& columns = {});
// One label for each vertex. Clusters are numbered in the order that the file first names them.
std::vector<Label> read_labels(const std::filesystem::path& path, const VertexNames& names,
                               std::string_view format = {}, const RunOptions& run = {},
                               const std::vector<std::string>& columns = {});

// format is "labels" (CSV: vertex,cluster,disagreements, and cost if there are weights) or "lines"
// (one cluster a line), or empty to go by the file's name. The file appears whole or not at all.
void write_labels(const std::filesystem::path& path, const VertexNames& names,
                  const Clustering& clustering, std::string_view format = {});

}  // namespace mmcc

template <>
struct std::tuple_size<mmcc::GraphFile> : std::integral_constant<std::size_t, 3> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, mmcc::GraphFile>
    : std::tuple_element<kIndex, std::tuple<mmcc::Graph, mmcc::VertexNames, mmcc::ReadReport>> {};
