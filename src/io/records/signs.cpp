// Records are grouped by their lower vertex and sorted, so the order of a file changes no sum.
#include "io/records/signs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <vector>

#include "io/text/numbers.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Each row is sorted, so a task has fewer than in a light pass.
constexpr std::size_t kSignRowGrain = 256;

struct WeightedRecord {
  Edge pair;  // u < v.
  double weight;
};

bool is_positive_weight(double weight, const WeightRange& range) {
  if (!range.is_stated()) return weight > 0;
  return weight >= range.min.value_or(weight) && weight <= range.max.value_or(weight);
}

// -1, 0 or 1. Weights were decimals before they were rounded to doubles, so a mean that is within
// that rounding of the threshold counts as equal to it.
int compare_mean(std::span<const WeightedRecord> records, long double threshold) {
  long double excess = 0;
  long double lost = 0;  // Kahan's compensation.
  long double magnitude = 0;
  for (const WeightedRecord& record : records) {
    const long double weight = record.weight;
    const long double term = weight - threshold - lost;
    const long double sum = excess + term;
    lost = (sum - excess) - term;
    excess = sum;
    magnitude += std::abs(weight) + std::abs(threshold);
  }
  const long double rounding = magnitude * std::numeric_limits<double>::epsilon();
  if (std::abs(excess) <= rounding) return 0;
  return excess > 0 ? 1 : -1;
}

bool has_positive_mean(std::span<const WeightedRecord> records, const WeightRange& range) {
  if (!range.is_stated()) return compare_mean(records, 0) > 0;
  return (!range.min || compare_mean(records, *range.min) >= 0) &&
         (!range.max || compare_mean(records, *range.max) <= 0);
}

// weights is sorted. A sum is rounded to the digits that a decimal weight can be trusted to have,
// so that 0.1 and 0.7 reach 0.8.
double combined_weight(std::span<const double> weights, Combine combine) {
  if (combine == Combine::kMax) return weights.back();
  if (combine == Combine::kMin || weights.size() == 1) return weights.front();
  long double sum = 0;
  long double magnitude = 0;
  for (const double weight : weights) {
    sum += weight;
    magnitude += std::abs(weight);
  }
  if (magnitude > std::numeric_limits<double>::max() / 2) {
    throw UsageError("the sum of a pair's weights is too large");
  }
  if (std::abs(sum) <= magnitude * std::numeric_limits<double>::epsilon()) return 0;
  const auto rounded = static_cast<double>(sum);
  if (rounded == std::floor(rounded)) return rounded;
  return parse_weight(fmt::format("{:.15g}", rounded)).value_or(rounded);
}

// Writes the positive pairs of a row from out on, and returns their number.
std::size_t sign_row(std::span<WeightedRecord> row, const WeightRange& range, Edge* out,
                     SignedPairs& counts) {
  std::ranges::sort(row, [](const WeightedRecord& a, const WeightedRecord& b) {
    return std::tie(a.pair.v, a.weight) < std::tie(b.pair.v, b.weight);
  });
  std::size_t kept = 0;
  while (!row.empty()) {
    std::size_t size = 1;
    while (size < row.size() && row[size].pair.v == row[0].pair.v) ++size;
    const auto alike =
        static_cast<std::size_t>(std::ranges::count_if(row.first(size), [&](const auto& record) {
          return is_positive_weight(record.weight, range);
        }));
    if (alike != 0 && alike != size) ++counts.conflicting_pairs;
    // Records on both sides of a range can have their mean inside it.
    const bool positive = alike == size || (size > 1 && (alike != 0 || (range.min && range.max)) &&
                                            has_positive_mean(row.first(size), range));
    if (positive) {
      out[kept++] = row[0].pair;
    } else {
      ++counts.negative_pairs;
    }
    row = row.subspan(size);
  }
  return kept;
}

}  // namespace

void check_range(const WeightRange& range) {
  if (!std::isfinite(range.min.value_or(0))) {
    throw UsageError("the minimum weight must be a finite number");
  }
  if (!std::isfinite(range.max.value_or(0))) {
    throw UsageError("the maximum weight must be a finite number");
  }
  if (range.min && range.max && *range.min > *range.max) {
    throw UsageError("the minimum weight is above the maximum weight");
  }
}

void combine_weights(std::span<const Edge> records, std::span<double> weights, Combine combine) {
  if (combine == Combine::kMean) return;
  struct Entry {
    std::uint64_t pair;
    std::size_t record;
  };
  Array<Entry> entries(records.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    const auto [low, high] = std::minmax(records[i].u, records[i].v);
    entries[i] = {std::uint64_t{low} << 32 | high, i};
  }
  std::ranges::sort(entries, {}, &Entry::pair);
  std::vector<double> run;
  for (std::size_t begin = 0; begin < entries.size(); begin += run.size()) {
    run.clear();
    for (std::size_t i = begin; i < entries.size() && entries[i].pair == entries[begin].pair; ++i) {
      run.push_back(weights[entries[i].record]);
    }
    std::ranges::sort(run);
    const double weight = combined_weight(run, combine);
    for (std::size_t i = 0; i < run.size(); ++i) weights[entries[begin + i].record] = weight;
  }
}

SignedPairs reduce_to_signs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                            std::span<const double> weights, const WeightRange& range) {
  assert(records.size() == weights.size());
  check_range(range);
  Array<std::size_t> starts(std::size_t{vertex_count} + 1, 0);
  for (const Edge edge : records) {
    if (edge.u != edge.v) ++starts[std::min(edge.u, edge.v)];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Array<WeightedRecord> rows(starts.back());
  for (std::size_t i = 0; i < records.size(); ++i) {
    const auto [low, high] = std::minmax(records[i].u, records[i].v);
    if (low != high) rows[--starts[low]] = {{low, high}, weights[i]};
  }

  Array<Edge> positive(rows.size());
  Array<std::size_t> kept(vertex_count);
  std::atomic<std::uint64_t> negative = 0;
  std::atomic<std::uint64_t> conflicting = 0;
  context.run_ranges(vertex_count, kSignRowGrain, [&](std::size_t begin, std::size_t end, int) {
    SignedPairs counts;
    for (std::size_t u = begin; u < end; ++u) {
      kept[u] = sign_row(std::span(rows).subspan(starts[u], starts[u + 1] - starts[u]), range,
                         positive.data() + starts[u], counts);
    }
    negative += counts.negative_pairs;
    conflicting += counts.conflicting_pairs;
  });
  std::size_t size = 0;
  for (std::size_t u = 0; u < vertex_count; ++u) {
    for (std::size_t i = 0; i < kept[u]; ++i) positive[size++] = positive[starts[u] + i];
  }
  positive.resize(size);
  return {std::move(positive), negative, conflicting};
}

PairCounts count_pairs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                       std::span<const double> weights, const Weighting& weighting) {
  Array<double> signs(records.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    const double weight = i < weights.size() ? weights[i] : 1;
    const bool alike =
        weighting.distances ? weight < weighting.threshold : weight > weighting.threshold;
    signs[i] = alike ? 1 : -1;
  }
  const SignedPairs pairs = reduce_to_signs(context, vertex_count, records, signs, {});
  return {pairs.positive.size() + pairs.negative_pairs, pairs.conflicting_pairs};
}

}  // namespace mmcc
