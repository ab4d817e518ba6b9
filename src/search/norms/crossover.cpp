// A vertex's cost depends only on its own cluster. So a set of vertices that is a union of clusters
// in both solutions can be taken from either, with no effect outside it, whatever the norm. The
// smallest such sets are the components that the two solutions' clusters form together.
#include "search/norms/crossover.hpp"

#include <array>
#include <numeric>

namespace mmcc::norms {
namespace {

// Lower is better, in this order.
struct Score {
  Cost worst_excess = 0;
  double excess = 0;
  double energy = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Score&) const = default;
};

// Each vertex's component, named by its first vertex.
std::vector<Vertex> common_components(const Solution& one, const Solution& other) {
  constexpr Vertex kUnseen = ~Vertex{0};
  const auto n = static_cast<Vertex>(one.labels.size());
  std::vector<Vertex> parents(n);
  std::iota(parents.begin(), parents.end(), 0);
  const auto find = [&](Vertex u) {
    while (parents[u] != u) u = parents[u] = parents[parents[u]];
    return u;
  };
  for (const Solution* solution : {&one, &other}) {
    std::vector<Vertex> firsts(n + std::size_t{1}, kUnseen);
    for (Vertex u = 0; u < n; ++u) {
      Vertex& first = firsts[solution->labels[u]];
      if (first == kUnseen) first = u;
      const Vertex a = find(first);
      const Vertex b = find(u);
      parents[std::max(a, b)] = std::min(a, b);
    }
  }
  for (Vertex u = 0; u < n; ++u) parents[u] = parents[parents[u]];
  return parents;
}

}  // namespace

void cross(Solution& best, const Solution& other, const Goal& goal) {
  const auto n = static_cast<Vertex>(best.labels.size());
  std::vector<Vertex> components = common_components(best, other);
  Vertex count = 0;
  for (Vertex u = 0; u < n; ++u)
    components[u] = components[u] == u ? count++ : components[components[u]];
  // Higher powers are taken of shares of the component's worst cost, so that none can overflow.
  std::vector<double> units(count, 1);
  for (Vertex u = 0; u < n && goal.power > 2; ++u) {
    units[components[u]] = std::max(units[components[u]],
                                    static_cast<double>(std::max(best.costs[u], other.costs[u])));
  }
  std::vector<std::array<Score, 2>> scores(count);
  for (Vertex u = 0; u < n; ++u) {
    for (const int side : {0, 1}) {
      const Cost cost = (side == 0 ? best : other).costs[u];
      const Cost excess = cost - std::min(cost, goal.cap);
      Score& score = scores[components[u]][side];
      score.worst_excess = std::max(score.worst_excess, excess);
      score.excess += static_cast<double>(excess);
      score.energy += to_power(static_cast<double>(cost) / units[components[u]], goal.power);
    }
  }
  // A cluster takes the name of its first member.
  std::array<std::vector<Label>, 2> names;
  names.fill(std::vector<Label>(n + std::size_t{1}, n));
  for (Vertex u = 0; u < n; ++u) {
    const bool takes = scores[components[u]][1] <= scores[components[u]][0];
    Label& name = takes ? names[1][other.labels[u]] : names[0][best.labels[u]];
    if (name == n) name = u;
    best.labels[u] = name;
    if (takes) best.costs[u] = other.costs[u];
  }
}

}  // namespace mmcc::norms
