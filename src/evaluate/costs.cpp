// Turns weights into fixed point, so that sums are exact and do not depend on their order. The
// scale is a power of ten, which keeps the decimals of a file exact.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evaluate/cost_model.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Products and sums of weights within these limits are far from the ends of a double.
constexpr double kMaxWeight = 1e100;
constexpr int kMaxScaleDigits = 120;

// A pull is up to twice this, and fits 32 bits. A vertex's cost then fits 63.
constexpr double kMaxPairCost = 1e9;

// With fewer units than this, the median pair would be rounded by over half a percent.
constexpr double kMinMedianCost = 100;

struct Partner {
  Vertex vertex;
  double weight;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Partner&) const = default;
};

void check_weight(double weight, const char* what) {
  if (std::abs(weight) <= kMaxWeight) return;
  throw UsageError(fmt::format("{} must be a number from -{} to {}; got {}", what, kMaxWeight,
                               kMaxWeight, weight));
}

// What it costs to put an unlisted pair together.
double checked_push(const Weighting& weighting) {
  if (weighting.distances && !weighting.unlisted) {
    throw UsageError("with distances, the distance of an unlisted pair must be given");
  }
  const double unlisted = weighting.unlisted.value_or(0);
  check_weight(weighting.threshold, "the threshold");
  check_weight(unlisted, "the weight of an unlisted pair");
  const double push =
      weighting.distances ? unlisted - weighting.threshold : weighting.threshold - unlisted;
  if (push < 0) {
    throw UsageError(
        fmt::format("unlisted pairs must not be alike, but their weight {} is {} the threshold {}",
                    unlisted, weighting.distances ? "below" : "above", weighting.threshold));
  }
  return push;
}

// Each pair once in each direction, with its mean weight, in increasing order.
Array<double> mean_weights(Context& context, const Graph& pairs,
                           std::span<const WeightedEdge> edges) {
  Rows<Partner> rows =
      group_by_row<Partner>(context, pairs.vertex_count(), edges.size(), 2 * edges.size(),
                            [&](std::size_t begin, std::size_t end, auto emit) {
                              for (const auto& [u, v, weight] : edges.subspan(begin, end - begin)) {
                                if (u == v) continue;
                                emit(u, Partner{v, weight});
                                emit(v, Partner{u, weight});
                              }
                            });
  Array<double> means(2 * pairs.edge_count());
  for_each_vertex(context, pairs, [&](Vertex u) {
    const std::span<Partner> row = rows[u];
    std::ranges::sort(row, std::less{});
    double* mean = means.data() + (pairs.neighbours(u).data() - pairs.neighbours(0).data());
    for (std::size_t first = 0, last = 0; first < row.size(); first = last) {
      double sum = 0;
      for (; last < row.size() && row[last].vertex == row[first].vertex; ++last)
        sum += row[last].weight;
      *mean++ = sum / static_cast<double>(last - first);
    }
  });
  return means;
}

double choose_scale(std::span<const double> leanings, double push) {
  std::vector<double> sizes;
  for (const double leaning : leanings) {
    if (leaning != 0) sizes.push_back(std::abs(leaning));
  }
  const double largest = std::max(push, sizes.empty() ? 0 : std::ranges::max(sizes));
  if (largest == 0) return 1;
  const double scale = std::pow(
      10.0, std::min<double>(std::floor(std::log10(kMaxPairCost / largest)), kMaxScaleDigits));
  if (sizes.empty()) return scale;
  const auto median = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
  std::ranges::nth_element(sizes, median);
  if (*median * scale < kMinMedianCost) {
    throw UsageError(
        fmt::format("the weights span too wide a range: one is {:g} from the threshold, and half "
                    "are within {:g} of it; clip them, or take logarithms",
                    largest, *median));
  }
  return scale;
}

}  // namespace

Costs::Costs(Vertex vertex_count, std::span<const WeightedEdge> edges, const Weighting& weighting,
             int threads) {
  const double push = checked_push(weighting);
  std::vector<Edge> ends;
  ends.reserve(edges.size());
  for (const auto& [u, v, weight] : edges) {
    check_weight(weight, "a weight");
    ends.push_back({u, v});
  }
  auto listed = std::make_shared<Listed>();
  listed->pairs = Graph(vertex_count, ends, threads);
  Context context({.threads = threads});
  // How much dearer each pair is apart than together.
  Array<double> leanings = mean_weights(context, listed->pairs, edges);
  for (double& each : leanings)
    each = weighting.distances ? weighting.threshold - each : each - weighting.threshold;
  listed->scale = choose_scale(leanings, push);
  listed->push = std::llround(push * listed->scale);
  listed->pulls.reserve(leanings.size());
  listed->bases.assign(vertex_count, 0);
  ends.clear();
  double alike_sum = 0;
  for (Vertex u = 0; u < vertex_count; ++u) {
    for (const Vertex v : listed->pairs.neighbours(u)) {
      const Cost leaning = std::llround(leanings[listed->pulls.size()] * listed->scale);
      listed->pulls.push_back(static_cast<std::int32_t>(leaning + listed->push));
      if (leaning <= 0) continue;
      listed->bases[u] += leaning;
      if (u < v) ends.push_back({u, v});
    }
    alike_sum += static_cast<double>(listed->bases[u]);
  }
  if (!ends.empty()) listed->typical = alike_sum / static_cast<double>(2 * ends.size());
  alike_ = Graph(vertex_count, ends, threads);
  listed_ = std::move(listed);
}

}  // namespace mmcc
