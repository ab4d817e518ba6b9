// Where every format's records end up: numbers the names, merges the records and counts them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/context.hpp"
#include "io/name_index.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// The records of one stretch of a file, as one thread collects them. Aligned, so that threads
// filling neighbouring batches do not share a cache line.
class alignas(64) RecordBatch {
 public:
  void add(std::uint64_t first_id, std::uint64_t second_id) {
    keys_.push_back(first_id);
    keys_.push_back(second_id);
  }
  void add_ids(std::span<const std::uint64_t> pairs) {
    keys_.insert(keys_.end(), pairs.begin(), pairs.end());
  }
  void add(std::string_view first_name, std::string_view second_name);
  // Gives the last record a weight.
  void weigh(double weight) {
    weights_.resize(keys_.size() / 2 - 1, 1);
    weights_.push_back(weight);
  }
  void clear();

 private:
  friend class GraphBuilder;

  struct NewName {
    std::size_t end;  // Index in keys_.
    std::string_view text;
  };

  std::vector<NameKey> keys_;    // Two for each record.
  VertexNames texts_;            // One for each text key.
  std::vector<double> weights_;  // Ends at the last record that has one.
  std::vector<NewName> new_names_;
};

class GraphBuilder {
 public:
  // The size of the input bounds the memory spent on making small ids fast.
  GraphBuilder(Context& context, std::size_t input_bytes);

  // Names the vertices 1 to count, in that order. For use before any record is added.
  void declare_numbered(Vertex count);
  void expect_records(std::size_t count) {
    edges_.reserve(count);
    expected_records_ = count;
  }

  // The vertex of that name, which is added if it is new.
  Vertex declare(std::string_view name);
  // A record without a weight counts as 1.
  void add_record(Vertex u, Vertex v, std::optional<double> weight = {});

  // For the report on a table.
  void set_layout(std::string_view separator, std::vector<std::string> columns) {
    separator_ = separator;
    columns_ = std::move(columns);
  }

  // Numbers new names by first appearance, taking the batches in order.
  void append(std::span<RecordBatch> batches);

  const NameIndex& index() const { return index_; }
  std::span<const Edge> records() const { return edges_; }

  // Adds the counts to report, which describes the file. Weights become signs: see signs.hpp.
  GraphFile finish(ReadReport report, std::optional<double> min_weight = {}) &&;

 private:
  // Throws ResourceError if what has been read cannot be built within a stated limit.
  void check_memory(std::uint64_t unnamed_vertices = 0) const;
  void look_up(RecordBatch& batch, std::span<Edge> edges) const;
  void confirm_texts(RecordBatch& batch, std::span<Edge> edges) const;
  void number_new_names(const RecordBatch& batch, std::span<Edge> edges);
  void keep_positive(Vertex vertex_count, std::optional<double> min_weight, ReadReport& report);

  Context* context_;
  std::size_t input_bytes_;
  std::size_t expected_records_ = 0;
  NameIndex index_;
  Array<Edge> edges_;
  Array<double> weights_;  // Ends at the last record that has one.
  std::string separator_;
  std::vector<std::string> columns_;
};

}  // namespace mmcc
