// Records are grouped by their lower vertex and sorted, so the order of a file changes no sum.
#include "io/signs.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kSignRowGrain = 256;

struct WeightedRecord {
  Edge pair;  // u < v.
  double weight;
};

bool is_positive_weight(double weight, std::optional<double> min_weight) {
  return min_weight ? weight >= *min_weight : weight > 0;
}

// Weights were decimals before they were rounded to doubles, so a mean that is within that
// rounding of the threshold counts as equal to it.
bool has_positive_mean(std::span<const WeightedRecord> records, std::optional<double> min_weight) {
  const long double threshold = min_weight.value_or(0);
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
  return min_weight ? excess >= -rounding : excess > rounding;
}

// Writes the positive pairs of a row from out on, and returns their number.
std::size_t sign_row(std::span<WeightedRecord> row, std::optional<double> min_weight, Edge* out,
                     SignedPairs& counts) {
  std::ranges::sort(row, [](const WeightedRecord& a, const WeightedRecord& b) {
    return std::tie(a.pair.v, a.weight) < std::tie(b.pair.v, b.weight);
  });
  std::size_t kept = 0;
  while (!row.empty()) {
    std::size_t size = 1;
    while (size < row.size() && row[size].pair.v == row[0].pair.v) ++size;
    bool positive = is_positive_weight(row[0].weight, min_weight);
    if (positive != is_positive_weight(row[size - 1].weight, min_weight)) {
      ++counts.conflicting_pairs;
      positive = has_positive_mean(row.first(size), min_weight);
    }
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

SignedPairs reduce_to_signs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                            std::span<const double> weights, std::optional<double> min_weight) {
  if (min_weight && !std::isfinite(*min_weight)) {
    throw UsageError("the minimum weight must be a finite number");
  }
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
      kept[u] = sign_row(std::span(rows).subspan(starts[u], starts[u + 1] - starts[u]), min_weight,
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

}  // namespace mmcc
