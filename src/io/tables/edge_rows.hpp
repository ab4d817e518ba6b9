// Turns one row of an edge list into a record, and notes what it leaves out.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/tables/edge_list_layout.hpp"

namespace mmcc {

class EdgeRows {
 public:
  EdgeRows(const EdgeListLayout& layout, const ReadOptions& options);

  // Throws ParseError. Runs on many threads.
  void add(const RecordScanner& row, RecordBatch& batch) const;

 private:
  void add_edge(const RecordScanner& row, RecordBatch& batch) const;
  void add_marked(const RecordScanner& row, RecordBatch& batch) const;
  void check_width(const RecordScanner& row) const;
  std::string_view name_at(const RecordScanner& row, std::size_t column) const;
  std::string joined_name(const RecordScanner& row, const EndColumns& end) const;
  std::optional<double> weight_of(const RecordScanner& row, bool& has_other_keys) const;
  void note_unused(const RecordScanner& row, bool is_positive, RowNotes& notes) const;

  const EdgeListLayout& layout_;
  const ReadOptions& options_;
  std::size_t last_end_;
  bool joined_;
  std::string weight_opening_;  // Of a dictionary that starts with the weight.
  bool titled_;                 // The header would be noticed if it were repeated.
  bool reads_marked_;           // A name may start with # or %.
  bool numbered_;               // The first rows name their ends by whole numbers.
};

}  // namespace mmcc
