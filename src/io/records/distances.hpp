// Notices weights for which low means alike, and decides which cells of a full matrix are records.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/records/graph_builder.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// Why the weights look like distances, as the start of a sentence; empty if they do not.
std::string distance_evidence(std::string_view title, std::span<const Edge> records,
                              std::span<const double> weights);

// Does nothing if evidence is empty, or the options already say that low weights are alike.
void warn_of_distances(Context& context, const ReadOptions& options, std::string_view evidence);

// A zero stands for no record, unless it would be positive or an unlisted pair has another weight.
bool zeros_are_records(const ReadOptions& options);

class MatrixCells {
 public:
  explicit MatrixCells(const ReadOptions& options);

  // Takes note of a cell, and returns whether it is a record.
  bool admit(Vertex row, Vertex column, double cell);

  std::string distance_evidence() const;
  // Where zeros are records, a triangle that holds nothing else is only padding. It would halve
  // each pair's mean.
  bool is_padding(Edge cell) const;
  void drop_padding(GraphBuilder& builder) const;

 private:
  bool zeros_count_;
  bool magnitudes_matter_;
  std::uint64_t diagonal_zeros_ = 0;
  std::uint64_t zeros_ = 0;
  std::uint64_t upper_values_ = 0;
  std::uint64_t lower_values_ = 0;
  bool may_be_distances_ = true;  // No cell is negative, and the diagonal is zero.
  bool beyond_one_ = false;       // Some cell is neither 0 nor 1.
};

}  // namespace mmcc
