// Where every format's records end up: numbers the names, merges the records and counts them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/context.hpp"
#include "graph/share.hpp"
#include "io/records/name_index.hpp"
#include "io/records/row_notes.hpp"
#include "io/records/signs.hpp"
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

  RowNotes notes;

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

// Every record of a file, in its order. One without a weight has the weight 1.
struct WeightedRecords {
  VertexNames names;
  std::vector<WeightedEdge> edges;
};

// What one rank holds of a file.
struct SharedFile {
  GraphShare share;
  VertexNames names;
  ReadReport report;
};

class GraphBuilder {
 public:
  // The size of the input bounds the memory spent on making small ids fast.
  GraphBuilder(Context& context, const TextFile& file);

  // Names the vertices 1 to count, in that order. For use before any record is added.
  void declare_numbered(Vertex count);
  // Reserves room, if the system will promise it.
  void expect_records(std::size_t count);

  // The vertex of that name, which is added if it is new.
  Vertex declare(std::string_view name);
  // A record without a weight counts as 1.
  void add_record(Vertex u, Vertex v, std::optional<double> weight = {});
  void weigh_record(std::size_t record, double weight);
  void drop_weights() { weights_ = Array<double>(); }
  void drop_records(const std::function<bool(Edge)>& unwanted);
  // Numbers the vertices again as if only the remaining records had named them.
  void drop_unlisted_vertices();
  // See combine_weights. Throws UsageError.
  void combine_records(Combine combine);

  // Numbers new names by first appearance, taking the batches in order.
  void append(std::span<RecordBatch> batches);

  // With ranks, each of which has the records of its own part of a file: numbers the names as one
  // process would. This, the next three functions and finish_share() are then collective.
  void join_parts();
  std::uint64_t record_count() const { return sum_over_parts(edges_.size()); }
  Edge first_record() const;  // There must be one.
  template <typename Test>
  std::uint64_t count_records(Test test) const {
    return sum_over_parts(static_cast<std::uint64_t>(std::ranges::count_if(edges_, test)));
  }

  const NameIndex& index() const { return index_; }
  std::span<const Edge> records() const { return edges_; }
  std::span<const double> weights() const { return weights_; }  // Up to the last that has one.

  // Adds the counts to report, which describes the file. Weights become signs: see signs.hpp.
  GraphFile finish(ReadReport report, const WeightRange& range = {}) &&;
  // The same after join_parts(). Only rank 0 keeps the names.
  SharedFile finish_share(ReadReport report) &&;
  // The same, but weights become costs.
  GraphFile finish_with_costs(ReadReport report, const Weighting& weighting) &&;
  // For a caller that makes the costs itself.
  WeightedRecords take_records() &&;

 private:
  // Throws ResourceError if what has been read cannot be built in the memory that there is.
  void check_memory();
  std::uint64_t sum_over_parts(std::uint64_t mine) const;
  void look_up(RecordBatch& batch, std::span<Edge> edges) const;
  void confirm_texts(RecordBatch& batch, std::span<Edge> edges) const;
  void number_new_names(const RecordBatch& batch, std::span<Edge> edges);
  void keep_positive(Vertex vertex_count, const WeightRange& range, ReadReport& report);
  void check_memory_for_costs() const;
  void report_records(ReadReport& report);
  VertexNames take_names();

  Context* context_;
  std::string file_name_;
  std::size_t held_bytes_;           // Of the text.
  std::uint64_t checked_bytes_ = 0;  // What was needed when the system was last asked.
  std::size_t expected_records_ = 0;
  NameIndex index_;
  Array<Edge> edges_;
  Array<double> weights_;  // Ends at the last record that has one.
};

}  // namespace mmcc
