// Compares a clustering with known groups, which may overlap and need not cover the graph. It finds
// the group that holds the most of each large cluster and, if no groups overlap, the adjusted Rand
// index and the normalised mutual information. Only the cells of the contingency table that are not
// empty are visited, one group at a time, so the table is never stored.
#include "mmcc/truth.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "evaluate/disagreements.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// The paper's threshold: smaller clusters say little.
constexpr std::uint32_t kLargeCluster = 10;

// Sums over the cells, the rows or the columns of a contingency table.
struct Tally {
  double total = 0;
  double pairs = 0;
  double log_sum = 0;

  void add(double count) {
    if (count == 0) return;
    total += count;
    pairs += count * (count - 1) / 2;
    log_sum += count * std::log(count);
  }
  double entropy() const { return std::log(total) - log_sum / total; }
};

void add_indices(const Tally& cells, const Tally& clusters, const Tally& groups,
                 Agreement& agreement) {
  // The same partition, which includes those for which the formulas would divide by zero.
  if (cells.pairs == clusters.pairs && cells.pairs == groups.pairs) {
    agreement.adjusted_rand_index = agreement.normalized_mutual_information = 1;
    return;
  }
  const double expected = clusters.pairs * groups.pairs / (cells.total * (cells.total - 1) / 2);
  agreement.adjusted_rand_index =
      (cells.pairs - expected) / ((clusters.pairs + groups.pairs) / 2 - expected);
  const double entropies = clusters.entropy() + groups.entropy();
  agreement.normalized_mutual_information =
      std::max(0.0, 2 * (entropies - cells.entropy()) / entropies);
}

}  // namespace

Agreement compare_with_truth(std::span<const Label> labels,
                             const std::vector<std::vector<Vertex>>& groups) {
  const std::vector<Label> cluster_of = compact_labels(labels);
  std::vector<Containment> clusters;
  for (Vertex u = 0; u < cluster_of.size(); ++u) {
    if (cluster_of[u] == clusters.size()) clusters.push_back({u, 0, 0, {}});
    ++clusters[cluster_of[u]].size;
  }
  Tally cell_tally;
  Tally group_tally;
  std::set<std::vector<Vertex>> distinct;
  std::vector<std::uint32_t> shared(clusters.size(), 0);
  std::vector<std::uint32_t> covered(clusters.size(), 0);
  std::vector<bool> seen(labels.size(), false);
  bool overlap = false;
  for (std::uint32_t group = 0; group < groups.size(); ++group) {
    const std::set<Vertex> members(groups[group].begin(), groups[group].end());
    if (members.empty() || !distinct.emplace(members.begin(), members.end()).second) continue;
    if (*members.rbegin() >= labels.size()) {
      throw UsageError(fmt::format("group {} holds vertex {}, but there are only {} labels", group,
                                   *members.rbegin(), labels.size()));
    }
    group_tally.add(static_cast<double>(members.size()));
    for (const Vertex u : members) {
      overlap = overlap || seen[u];
      seen[u] = true;
      ++shared[cluster_of[u]];
      ++covered[cluster_of[u]];
    }
    for (const Vertex u : members) {
      const std::uint32_t count = std::exchange(shared[cluster_of[u]], 0);
      cell_tally.add(count);
      if (Containment& best = clusters[cluster_of[u]]; count > best.shared) {
        best.shared = count;
        best.group = group;
      }
    }
  }
  Agreement agreement;
  std::ranges::copy_if(clusters, std::back_inserter(agreement.containment),
                       [](const Containment& cluster) { return cluster.size >= kLargeCluster; });
  if (overlap || distinct.empty()) return agreement;
  Tally cluster_tally;
  for (const std::uint32_t count : covered) cluster_tally.add(count);
  add_indices(cell_tally, cluster_tally, group_tally, agreement);
  return agreement;
}

}  // namespace mmcc
