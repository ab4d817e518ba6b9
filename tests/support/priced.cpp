#include "support/priced.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"

namespace mmcc::test {

Priced::Priced(const Graph& graph)
    : graph_(graph), leanings_(graph.vertex_count(), std::vector(graph.vertex_count(), -1.0)) {
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbours(u)) leanings_[u][v] = 1;
  }
}

Priced::Priced(const Graph& listed, std::uint64_t seed) {
  Random random(seed);
  const auto hundredths = [&](std::uint32_t bound) { return random.below(bound) / 100.0; };
  const bool distances = random.below(2) == 1;
  const double threshold = hundredths(60);
  const double push = hundredths(4) == 0 ? 0 : hundredths(80);
  const double sign = distances ? -1 : 1;
  const Vertex n = listed.vertex_count();
  leanings_.assign(n, std::vector(n, -push));
  std::vector<WeightedEdge> edges;
  for (Vertex u = 0; u < n; ++u) {
    for (const Vertex v : listed.neighbours(u)) {
      if (u > v) continue;
      leanings_[u][v] = leanings_[v][u] = hundredths(130) - 0.3;
      edges.push_back({u, v, threshold + sign * leanings_[u][v]});
    }
  }
  costs_.emplace(n, edges, Weighting{threshold, threshold - sign * push, distances});
  graph_ = costs_->graph();
}

std::vector<double> Priced::vertex_costs(const std::vector<Label>& labels) const {
  std::vector<double> costs(labels.size());
  for (std::size_t u = 0; u < labels.size(); ++u) {
    for (std::size_t v = 0; v < labels.size(); ++v) {
      const double leaning = labels[u] == labels[v] ? -leanings_[u][v] : leanings_[u][v];
      if (u != v && leaning > 0) costs[u] += leaning;
    }
  }
  return costs;
}

std::vector<std::vector<double>> Priced::all_outcomes() const {
  std::vector<std::vector<double>> outcomes;
  // Counts through the lists in which each label is at most one above all before it.
  std::vector<Label> labels(leanings_.size(), 0);
  while (true) {
    outcomes.push_back(vertex_costs(labels));
    auto place = labels.end();
    do {
      if (place - labels.begin() <= 1) return outcomes;
      --place;
    } while (*place > *std::max_element(labels.begin(), place));
    ++*place;
    std::fill(place + 1, labels.end(), 0);
  }
}

double norm_of(const std::vector<double>& costs, double norm) {
  double value = 0;
  for (const double cost : costs)
    value = norm == kMaxNorm ? std::max(value, cost) : value + std::pow(cost, norm);
  return norm == kMaxNorm ? value : std::pow(value, 1 / norm);
}

}  // namespace mmcc::test
