// The active set, the steps and the lower bound of the primal-dual method. A step solves no linear
// system: it is one pass over the active triangles and one over the pairs that are edges or their
// sides.
#include "bound/lp/primal_dual.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace mmcc {
namespace {

// Found by trial. They change the speed, never the validity.
constexpr double kCostRowScale = 1;  // The weight of a row y(u) against a triangle's.
constexpr double kFirstBalance = 0.003;
constexpr double kLeastBalance = 1e-5;
constexpr double kMostBalance = 10;
constexpr double kBalanceBias = 3;      // Long dual steps keep x nearer to a metric.
constexpr double kDropSlack = 0.1;      // A free triangle with this much slack leaves the set.
constexpr double kMaxBalanceRatio = 4;  // Damps the change of the balance at one restart.

// New triangles may push priced ones out of at most one part in this many of a full set.
constexpr std::size_t kReplacedShare = 4;

constexpr double kPriceStep = 1.0 / 3;  // A triangle's row has three entries.

// A shard must repay a parallel region in every step, and each adds a pass over the pairs.
constexpr std::size_t kTrianglesPerShard = 20'000;
constexpr std::size_t kMaxShards = 4;

// max(value, 0), without a branch to mispredict.
double positive_part(double value) { return 0.5 * (value + std::abs(value)); }

void project_on_simplex(std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted, std::greater{});
  double excess = -1;
  double shift = 0;
  for (std::size_t i = 0; i < sorted.size() && (i == 0 || sorted[i] > shift); ++i) {
    excess += sorted[i];
    shift = excess / static_cast<double>(i + 1);
  }
  for (double& value : values) value = std::max(0.0, value - shift);
}

double squared_move(const std::vector<double>& from, const std::vector<double>& to) {
  double sum = 0;
  for (std::size_t i = 0; i < from.size(); ++i) sum += (to[i] - from[i]) * (to[i] - from[i]);
  return sum;
}

[[maybe_unused]] bool is_non_negative(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return value >= 0; });
}

}  // namespace

LpPrimalDual::LpPrimalDual(const Graph& graph, std::vector<double> start, std::size_t max_triangles)
    : graph_(graph),
      n_(graph.vertex_count()),
      max_triangles_(max_triangles),
      matrix_(std::move(start)),
      balance_(kFirstBalance) {
  for (Vertex u = 0; u < n_; ++u) point_.shares.push_back(graph.degree(u));
  project_on_simplex(point_.shares);
  index_pairs();
}

void LpPrimalDual::activate(const std::vector<LpTriangle>& broken) {
  assert(std::ranges::is_sorted(broken));
  // When the set is nearly full, the cheapest triangles make room too.
  const std::size_t most_kept =
      max_triangles_ - std::min(broken.size(), max_triangles_ / kReplacedShare);
  double cheap = -1;
  if (triangles_.size() > most_kept) {
    std::vector<double> prices = point_.prices;
    std::ranges::nth_element(prices, prices.begin() + most_kept, std::greater{});
    cheap = prices[most_kept];
  }
  std::vector<std::pair<LpTriangle, double>> rows;
  for (std::size_t t = 0; t < triangles_.size(); ++t) {
    const auto [far, left, right] = sides_[t];
    const double slack = point_.x[left] + point_.x[right] - point_.x[far];
    const double price = point_.prices[t];
    if (price > cheap && (price > 0 || slack < kDropSlack)) rows.emplace_back(triangles_[t], price);
  }
  const std::size_t kept = rows.size();
  std::size_t place = 0;
  for (const LpTriangle& triangle : broken) {
    if (rows.size() == max_triangles_) break;
    while (place < kept && rows[place].first < triangle) ++place;
    if (place == kept || rows[place].first != triangle) rows.emplace_back(triangle, 0.0);
  }
  std::inplace_merge(rows.begin(), rows.begin() + kept, rows.end());
  assert(rows.size() <= max_triangles_);
  triangles_.clear();
  point_.prices.clear();
  for (const auto& [triangle, price] : rows) {
    triangles_.push_back(triangle);
    point_.prices.push_back(price);
  }
  index_pairs();
}

void LpPrimalDual::index_pairs() {
  const auto cell = [&](Vertex u, Vertex v) { return std::min(u, v) * n_ + std::max(u, v); };
  // A cell holds the pair's number of triangles, and then its index.
  std::vector<std::uint32_t> table(n_ * n_);
  for (const auto& [u, v, via] : triangles_) {
    for (const std::size_t side : {cell(u, v), cell(u, via), cell(v, via)}) ++table[side];
  }
  pairs_.clear();
  point_.x.clear();
  base_costs_.assign(n_, 0);
  std::vector<std::uint32_t> row_sizes(n_);
  for (Vertex u = 0; u < n_; ++u) {
    auto neighbour = std::ranges::upper_bound(graph_.neighbours(u), u);
    for (Vertex v = u + 1; v < n_; ++v) {
      const bool edge = neighbour != graph_.neighbours(u).end() && *neighbour == v;
      if (edge) ++neighbour;
      std::uint32_t& entry = table[u * n_ + v];
      if (!edge && entry == 0) {
        if (matrix_[u * n_ + v] != 1) matrix_[u * n_ + v] = matrix_[v * n_ + u] = 1;
        continue;
      }
      pairs_.push_back({u, v, edge ? 1.0 : -1.0, 1 / (2 * kCostRowScale + entry)});
      entry = static_cast<std::uint32_t>(point_.x.size());
      point_.x.push_back(matrix_[u * n_ + v]);
      for (const Vertex end : {u, v}) {
        ++row_sizes[end];
        if (!edge) ++base_costs_[end];
      }
    }
  }
  sides_.clear();
  for (const auto& [u, v, via] : triangles_) {
    sides_.push_back({table[cell(u, v)], table[cell(u, via)], table[cell(v, via)]});
  }
  share_step_ = kCostRowScale / std::max(1U, std::ranges::max(row_sizes));
}

void LpPrimalDual::step_pairs(std::size_t shard, Blend blend) {
  const std::size_t begin = pairs_.size() * shard / shards_.size();
  const std::size_t end = pairs_.size() * (shard + 1) / shards_.size();
  std::vector<double>& slopes = shards_[0].slopes;
  for (Shard& other : std::span(shards_).subspan(1)) {
    for (std::size_t p = begin; p < end; ++p) slopes[p] += std::exchange(other.slopes[p], 0);
  }
  std::vector<double>& costs = shards_[shard].costs;
  std::ranges::fill(costs, 0);
  const double scale = 1 / balance_;
  for (std::size_t p = begin; p < end; ++p) {
    const auto [u, v, sign, step] = pairs_[p];
    const double slope = std::exchange(slopes[p], 0) + sign * (point_.shares[u] + point_.shares[v]);
    const double now = point_.x[p];
    const double next = 1 - positive_part(1 - positive_part(now - scale * step * slope));
    const double beyond = 2 * next - now;
    extrapolated_[p] = beyond;
    point_.x[p] = blend(next, now, anchor_.x[p]);
    costs[u] += sign * beyond;
    costs[v] += sign * beyond;
  }
}

void LpPrimalDual::step_prices(std::size_t shard, Blend blend) {
  const std::size_t end = sides_.size() * (shard + 1) / shards_.size();
  std::vector<double>& slopes = shards_[shard].slopes;
  const double step = balance_ * kPriceStep;
  for (std::size_t t = sides_.size() * shard / shards_.size(); t < end; ++t) {
    const auto [far, left, right] = sides_[t];
    const double excess = extrapolated_[far] - extrapolated_[left] - extrapolated_[right];
    const double now = point_.prices[t];
    const double price = blend(positive_part(now + step * excess), now, anchor_.prices[t]);
    point_.prices[t] = price;
    slopes[far] += price;
    slopes[left] -= price;
    slopes[right] -= price;
  }
}

void LpPrimalDual::step_shares(Blend blend) {
  std::vector<double> next(n_);
  for (Vertex u = 0; u < n_; ++u) {
    double cost = base_costs_[u];
    for (const Shard& shard : shards_) cost += shard.costs[u];
    next[u] = point_.shares[u] + balance_ * share_step_ * cost;
  }
  project_on_simplex(next);
  for (Vertex u = 0; u < n_; ++u) {
    point_.shares[u] = blend(next[u], point_.shares[u], anchor_.shares[u]);
  }
}

// Moves the balance towards the ratio of the distances that the two sides have just travelled.
void LpPrimalDual::balance_steps() {
  double primal = 0;
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const double move = point_.x[p] - anchor_.x[p];
    primal += move * move / pairs_[p].step;
  }
  const double dual = squared_move(anchor_.prices, point_.prices) / kPriceStep +
                      squared_move(anchor_.shares, point_.shares) / share_step_;
  if (primal == 0 && dual == 0) return;
  const double wanted = primal > 0 ? kBalanceBias * std::sqrt(dual / primal) : kMostBalance;
  balance_ *= std::sqrt(std::clamp(wanted / balance_, 1 / kMaxBalanceRatio, kMaxBalanceRatio));
  balance_ = std::clamp(balance_, kLeastBalance, kMostBalance);
}

void LpPrimalDual::iterate(Context& context, int steps) {
  anchor_ = point_;
  extrapolated_.resize(pairs_.size());
  shards_.assign(
      std::bit_floor(std::clamp<std::size_t>(sides_.size() / kTrianglesPerShard, 1, kMaxShards)),
      {std::vector<double>(n_), std::vector<double>(pairs_.size())});
  const auto each_shard = [&](auto step, Blend blend) {
    context.run_tasks(shards_.size(), [&](std::size_t shard, int) { (this->*step)(shard, blend); });
  };
  each_shard(&LpPrimalDual::step_prices,
             {.ahead = 0, .here = 1, .anchor = 0});  // Only fills in the slopes.
  bool last = false;
  for (int k = 1; !last; ++k) {
    last = k >= steps || context.cancelled();
    // Reflection leaves the feasible box, so the last step is a plain one.
    const double pull = 1.0 / (k + 1);
    const Blend blend = last ? Blend{.ahead = 1, .here = 0, .anchor = 0}
                             : Blend{.ahead = 2 * (1 - pull), .here = pull - 1, .anchor = pull};
    each_shard(&LpPrimalDual::step_pairs, blend);
    each_shard(&LpPrimalDual::step_prices, blend);
    step_shares(blend);
  }
  balance_steps();
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const Pair& pair = pairs_[p];
    matrix_[pair.u * n_ + pair.v] = matrix_[pair.v * n_ + pair.u] = point_.x[p];
  }
}

// Any shares and prices >= 0 give a bound: the minimum over the box, divided by the total share.
// They are cut to integers, so that only the final division rounds.
double LpPrimalDual::lower_bound() const {
  assert(is_non_negative(point_.prices) && is_non_negative(point_.shares));
  // The unit keeps the sum of all terms' magnitudes below 2^62.
  const double size = 4 * std::accumulate(point_.prices.begin(), point_.prices.end(), 0.0) +
                      4 * static_cast<double>(n_);
  const double unit = 0x1p61 / size;
  const auto whole = [&](double value) { return static_cast<std::int64_t>(value * unit); };
  std::vector<std::int64_t> slopes(pairs_.size());
  for (std::size_t t = 0; t < sides_.size(); ++t) {
    const auto [far, left, right] = sides_[t];
    const std::int64_t price = whole(point_.prices[t]);
    slopes[far] += price;
    slopes[left] -= price;
    slopes[right] -= price;
  }
  std::int64_t value = 0;
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    const Pair& pair = pairs_[p];
    const std::int64_t share = whole(point_.shares[pair.u]) + whole(point_.shares[pair.v]);
    value +=
        pair.sign > 0 ? std::min<std::int64_t>(0, slopes[p] + share) : std::min(share, slopes[p]);
  }
  std::int64_t total = 0;
  for (const double share : point_.shares) total += whole(share);
  if (value <= 0 || total == 0) return 0;
  const double margin = 1 - 8 * std::numeric_limits<double>::epsilon();
  return static_cast<double>(value) / static_cast<double>(total) * margin;
}

}  // namespace mmcc
