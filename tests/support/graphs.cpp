#include "support/graphs.hpp"

#include <numeric>

#include "core/random.hpp"

namespace mmcc::test {
namespace {

template <typename Joined>
Graph graph_where(Vertex n, Joined joined) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (joined(u, v)) edges.push_back({u, v});
    }
  }
  return {n, edges, 1};
}

std::vector<Vertex> random_groups(Vertex n, Vertex groups, Random& random) {
  std::vector<Vertex> group(n);
  for (Vertex& g : group) g = random.below(groups);
  return group;
}

}  // namespace

Graph star(Vertex leaves) { return complete_bipartite(1, leaves); }

Graph complete_bipartite(Vertex left, Vertex right) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < left; ++u) {
    for (Vertex v = 0; v < right; ++v) edges.push_back({u, left + v});
  }
  return {left + right, edges};
}

Graph cliques(const std::vector<Vertex>& sizes) {
  std::vector<std::size_t> group;
  for (std::size_t g = 0; g < sizes.size(); ++g) group.insert(group.end(), sizes[g], g);
  return graph_where(static_cast<Vertex>(group.size()),
                     [&](Vertex u, Vertex v) { return group[u] == group[v]; });
}

Graph cycle_under_hubs(Vertex n, Vertex hubs) {
  return graph_where(n + hubs, [n](Vertex u, Vertex v) {
    return v < n && (u >= n || u - v == 1 || u - v == n - 1);
  });
}

Graph uniform_graph(Vertex n, double density, std::uint64_t seed) {
  Random random(seed);
  return graph_where(n, [&](Vertex, Vertex) { return random.unit() < density; });
}

Graph random_graph(Vertex n, std::uint64_t seed) {
  Random random(seed, 1);
  const double strength = random.unit();
  if (seed % 4 == 0) return uniform_graph(n, strength * strength, seed);
  if (seed % 4 == 1) {
    const auto group = random_groups(n, 1 + random.below(n / 4 + 2), random);
    const double flip = 0.3 * strength * strength;
    return graph_where(
        n, [&](Vertex u, Vertex v) { return (group[u] == group[v]) != (random.unit() < flip); });
  }
  if (seed % 4 == 2) {
    std::vector<double> pull(n);
    for (double& p : pull) p = 0.04 / (0.02 + random.unit());
    return graph_where(n, [&](Vertex u, Vertex v) {
      return random.unit() < (1 + 4 * strength) * pull[u] * pull[v];
    });
  }
  const auto group = random_groups(n, n / 3 + 1, random);
  return graph_where(n, [&](Vertex u, Vertex v) {
    const auto [low, high] = std::minmax(group[u], group[v]);
    return Random(seed, std::uint64_t{low} * n + high).unit() < (low == high ? 0.5 : strength / 2);
  });
}

Radii random_radii(std::uint64_t seed) {
  Random random(seed, 2);
  const auto draw = [&] {
    const std::uint32_t denominator = 2 + random.below(11);
    return Radius(std::max(random.below(denominator), random.below(denominator)), denominator);
  };
  return {draw(), draw()};
}

std::vector<NamedGraph> edge_case_graphs() {
  std::vector<NamedGraph> graphs{
      {"empty", Graph()},
      {"one vertex", Graph(1, {})},
      {"edgeless", Graph(9, {})},
      {"one edge", star(1)},
      {"star", star(70)},
      {"bipartite", complete_bipartite(3, 40)},
      {"clique", cliques({33})},
      {"cliques", cliques({1, 5, 2, 5, 17, 1})},
      {"cycle", ring_lattice(50, 1)},
      {"ring lattice", ring_lattice(97, 4)},
  };
  for (const Vertex n : {7, 8, 9, 63, 64, 65, 127, 128, 129}) {
    graphs.push_back({"size " + std::to_string(n), random_graph(n, 4 * n + 1)});
  }
  return graphs;
}

std::vector<Radii> edge_case_radii() {
  return {proven_radii(),
          practical_radii(),
          {{0, 1}, {1, 2}},
          {{0, 1}, {0, 1}},
          {{3, 4}, {0, 1}},
          {{9, 10}, {2, 5}},
          {{2, 3}, {2, 3}},
          {{19, 20}, {19, 20}},
          {Radius::parse("0.666666667"), Radius::parse("0.666666666")},
          {{4'294'967'294, 4'294'967'295}, {2'863'311'529, 4'294'967'295}}};
}

}  // namespace mmcc::test
