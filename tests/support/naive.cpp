#include "support/naive.hpp"

#include <algorithm>

namespace mmcc::test {
namespace {

constexpr std::uint64_t kS = 2'327'925'600;
constexpr Label kUnclustered = ~Label{0};

}  // namespace

Naive::Naive(const Graph& graph)
    : n_(graph.vertex_count()),
      closed_(n_, std::vector<std::uint8_t>(n_, 0)),
      common_(n_, std::vector<std::uint32_t>(n_, 0)) {
  for (Vertex u = 0; u < n_; ++u) {
    closed_[u][u] = 1;
    for (const Vertex v : graph.neighbours(u)) closed_[u][v] = 1;
  }
  for (Vertex u = 0; u < n_; ++u) {
    for (Vertex w = 0; w < n_; ++w) {
      if (!positive(u, w)) continue;
      for (Vertex v = 0; v < n_; ++v) common_[u][v] += closed_[w][v];
    }
  }
}

NearPair Naive::pair(Vertex u, Vertex v) const {
  return {u, v, common_[u][v], common_[u][u] + common_[v][v] - common_[u][v]};
}

bool Naive::inside(Vertex u, Vertex v, Radius radius) const {
  const NearPair p = pair(u, v);
  return std::uint64_t{p.combined - p.common} * radius.denominator() <=
         std::uint64_t{radius.numerator()} * p.combined;
}

std::vector<NearPair> Naive::near_pairs(Radius radius) const {
  std::vector<NearPair> pairs;
  for (Vertex u = 0; u < n_; ++u) {
    for (Vertex v = u + 1; v < n_; ++v) {
      if (inside(u, v, radius)) pairs.push_back(pair(u, v));
    }
  }
  return pairs;
}

std::int64_t Naive::score(Vertex u, Radius r1, const std::vector<Label>& labels) const {
  std::int64_t sum = 0;
  for (Vertex v = 0; v < n_; ++v) {
    if (labels[v] != kUnclustered || !inside(u, v, r1)) continue;
    const NearPair p = pair(u, v);
    sum += static_cast<std::int64_t>(kS * r1.numerator() / r1.denominator() -
                                     kS * (p.combined - p.common) / p.combined);
  }
  return sum;
}

std::vector<std::int64_t> Naive::scores(Radius r1) const {
  const std::vector<Label> labels(n_, kUnclustered);
  std::vector<std::int64_t> all(n_);
  for (Vertex u = 0; u < n_; ++u) all[u] = score(u, r1, labels);
  return all;
}

std::vector<Label> Naive::round(Radius r1, Radius r2) const {
  std::vector<Label> labels(n_, kUnclustered);
  for (Label next = 0;; ++next) {
    std::int64_t best = -1;
    Vertex centre = 0;
    for (Vertex u = 0; u < n_; ++u) {
      const std::int64_t value = labels[u] == kUnclustered ? score(u, r1, labels) : -1;
      if (value > best) std::tie(best, centre) = std::pair(value, u);
    }
    if (best < 0) return labels;
    for (Vertex v = 0; v < n_; ++v) {
      if (labels[v] == kUnclustered && inside(centre, v, r2)) labels[v] = next;
    }
  }
}

std::vector<std::uint32_t> Naive::disagreements(const std::vector<Label>& labels) const {
  std::vector<std::uint32_t> counts(n_, 0);
  for (Vertex u = 0; u < n_; ++u) {
    for (Vertex v = 0; v < n_; ++v) counts[u] += positive(u, v) != (labels[u] == labels[v]) ? 1 : 0;
  }
  return counts;
}

std::vector<double> Naive::fractional_costs() const {
  std::vector<double> costs(n_, 0);
  for (Vertex u = 0; u < n_; ++u) {
    for (Vertex v = 0; v < n_; ++v) {
      costs[u] += positive(u, v) ? pair(u, v).distance() : 1 - pair(u, v).distance();
    }
  }
  return costs;
}

void Naive::search(std::vector<Label>& labels, const std::vector<std::uint32_t>& counts, Label used,
                   std::uint32_t& best) const {
  const std::uint32_t worst = counts.empty() ? 0 : std::ranges::max(counts);
  if (worst >= best) return;
  const auto u = static_cast<Vertex>(labels.size());
  if (u == n_) {
    best = worst;
    return;
  }
  for (Label label = 0; label <= used; ++label) {
    std::vector<std::uint32_t> next = counts;
    for (Vertex v = 0; v < u; ++v) {
      if (positive(u, v) == (labels[v] == label)) continue;
      ++next[u];
      ++next[v];
    }
    labels.push_back(label);
    search(labels, next, std::max(used, label + 1), best);
    labels.pop_back();
  }
}

std::uint32_t Naive::optimum() const {
  std::uint32_t best = n_ + 1;
  std::vector<Label> labels;
  search(labels, std::vector<std::uint32_t>(n_, 0), 0, best);
  return best;
}

}  // namespace mmcc::test
