// Each sign of distances also occurs among similarities, so none is more than a warning.
#include "io/records/distances.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/common/printable.hpp"
#include "io/records/column_titles.hpp"

namespace mmcc {

std::string distance_evidence(std::string_view title, std::span<const Edge> records,
                              std::span<const double> weights) {
  constexpr std::size_t kSampledRecords = std::size_t{1} << 14;
  // A measure of similarity is seldom so small, and a significant hit nearly always is.
  constexpr double kTiny = 1e-10;
  constexpr std::size_t kRecordsPerTiny = 10;
  if (is_distance_title(title))
    return fmt::format("the title {} suggests distances", excerpt(title));
  weights = weights.first(std::min(weights.size(), kSampledRecords));
  std::size_t tiny = 0;
  std::size_t loops = 0;
  bool loops_weigh = false;
  bool beyond_one = false;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] < 0) return {};
    if (weights[i] > 0 && weights[i] < kTiny) ++tiny;
    if (records[i].u == records[i].v) {
      ++loops;
      loops_weigh = loops_weigh || weights[i] != 0;
    }
    beyond_one = beyond_one || (weights[i] != 0 && weights[i] != 1);
  }
  if (tiny * kRecordsPerTiny > weights.size() &&
      title_word(title).find("prob") == std::string::npos) {
    return "the weights look like e-values or p-values, of which 0 is the best";
  }
  if (loops == 0 || loops_weigh || !beyond_one) return {};
  return "each vertex has the weight 0 with itself, so the weights look like distances";
}

void warn_of_distances(Context& context, const ReadOptions& options, std::string_view evidence) {
  if (evidence.empty() || options.max_weight || options.ignore_weights ||
      (options.weighting && options.weighting->distances)) {
    return;
  }
  context.warn(fmt::format("{}, but high weights were read as alike; if low ones are, give {}",
                           evidence, options.weighting ? "--distances" : "--max-weight"));
}

bool zeros_are_records(const ReadOptions& options) {
  if (options.weighting) return options.weighting->unlisted.value_or(0) != 0;
  return options.min_weight ? *options.min_weight <= 0 : options.max_weight.has_value();
}

MatrixCells::MatrixCells(const ReadOptions& options)
    : zeros_count_(zeros_are_records(options)),
      magnitudes_matter_(options.max_weight || options.weighting) {}

bool MatrixCells::admit(Vertex row, Vertex column, double cell) {
  if (cell == 0) {
    ++(row == column ? diagonal_zeros_ : zeros_);
    return zeros_count_;
  }
  if (row != column) ++(row < column ? upper_values_ : lower_values_);
  may_be_distances_ = may_be_distances_ && cell > 0 && row != column;
  beyond_one_ = beyond_one_ || cell != 1;
  return true;
}

std::string MatrixCells::distance_evidence() const {
  // An adjacency matrix has a zero diagonal too, but is mostly zeros elsewhere.
  const std::uint64_t values = upper_values_ + lower_values_;
  const bool one_triangle = upper_values_ == 0 || lower_values_ == 0;
  const bool full = (one_triangle ? 3 * values : values) > zeros_;
  if (!may_be_distances_ || !beyond_one_ || diagonal_zeros_ == 0 || !full) return {};
  return "the matrix has a zero diagonal and few other zeros, as distances do";
}

bool MatrixCells::is_padding(Edge cell) const {
  if (!zeros_count_ || !magnitudes_matter_ || cell.u == cell.v) return false;
  return cell.u < cell.v ? upper_values_ == 0 && lower_values_ != 0
                         : lower_values_ == 0 && upper_values_ != 0;
}

void MatrixCells::drop_padding(GraphBuilder& builder) const {
  if (is_padding({0, 1}) || is_padding({1, 0})) {
    builder.drop_records([this](Edge cell) { return is_padding(cell); });
  }
}

}  // namespace mmcc
