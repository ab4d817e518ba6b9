// Each row holds in every clustering that meets the target and the node's domains, and so does any
// sum of rows with positive weights. That sum gives each choice of each vertex a cost, and the
// costs must fit a budget. The arithmetic is in integers, and the rows are those that the domains
// allow, so a deduction is sound wherever the weights came from.
//
// A checker knows at least as much about each domain, and so finds at most as much slack.
#include "bound/exact/row_sum.hpp"

#include <fmt/format.h>  // With core.h alone, Clang cannot link format_to from a GCC-built fmt.

#include <cassert>
#include <cmath>
#include <limits>

namespace mmcc::exact {
namespace {

constexpr std::uint64_t kWorkPerLookUp = 60;

}  // namespace

RowSum::RowSum(const Frame& frame, const Simplex& simplex, std::int32_t scale)
    : frame_(frame),
      simplex_(simplex),
      costs_(std::size_t{frame.clusters + 1} * frame.column_span),
      least_(frame.columns, std::numeric_limits<std::int32_t>::max()) {
  for (std::size_t r = 0; r < simplex.tight().size(); ++r) {
    // The test also keeps out a weight that rounding errors have ruined.
    const double weight = std::round(simplex.weights()[r] * scale);
    if (weight >= 1 && weight <= scale + 1)
      terms_.push_back({simplex.tight()[r], static_cast<std::int32_t>(weight)});
  }
  for (const WeightedRow& term : terms_) add(term);
  for (std::uint32_t column = 0; column < frame.columns; ++column) {
    for (Domain rest = simplex.domain(column); rest != 0; rest &= rest - 1) {
      least_[column] =
          std::min(least_[column], costs_[first_of(rest) * frame.column_span + column]);
    }
    slack_ -= least_[column];
  }
  for (std::uint32_t c = 0; c < frame.clusters; ++c) allow_for_fringe(c);
  frame.workspace.work += (terms_.size() + 16) * frame.column_span;
}

MMCC_WIDE_VECTORS void RowSum::add(const WeightedRow& term) {
  const Row row = term.row;
  const Domain domain = simplex_.domain(row.vertex);
  if (row.inside ? domain != row.clusters : (domain & row.clusters) != 0) {
    assert(false && "a row holds once it is tight, since domains only narrow");
    return;
  }
  const std::int32_t for_all = row.inside ? term.weight : 0;
  const std::int32_t if_beside = row.inside ? -2 * term.weight : term.weight;
  const std::int64_t size =
      frame_.pinning.graph().degree(frame_.known[row.vertex].vertex) + std::int64_t{1};
  slack_ += std::int64_t{term.weight} * frame_.pinning.target() - for_all * size;
  const std::int8_t* beside = frame_.to_columns(row.vertex);
  const std::size_t length = frame_.column_span;
  for (Domain rest = row.clusters; rest != 0; rest &= rest - 1) {
    const std::size_t c = first_of(rest);
    const auto near = static_cast<std::int64_t>(frame_.settled_near[c * frame_.span + row.vertex]);
    slack_ -= std::int64_t{for_all} * frame_.settled_sizes[c] + if_beside * near;
    std::int32_t* costs = &costs_[c * length];
#pragma omp simd
    for (std::size_t v = 0; v < length; ++v) costs[v] += for_all + if_beside * beside[v];
  }
}

// A vertex of the fringe can stay out at no cost. It does better only in a cluster where it is
// beside over half of the members' weight. Leaving out what it costs the other rows is safe.
void RowSum::allow_for_fringe(std::uint32_t cluster) {
  const Graph& graph = frame_.pinning.graph();
  std::vector<std::int32_t>& tallies = frame_.workspace.tallies;
  std::vector<Vertex> reached;
  std::int32_t total = 0;
  for (const auto& [row, weight] : terms_) {
    if (!row.inside || row.clusters != only(cluster)) continue;
    total += weight;
    const auto neighbours = graph.neighbours(frame_.known[row.vertex].vertex);
    for (const Vertex w : neighbours) {
      if (frame_.place(w) != Workspace::kNowhere) continue;
      if (tallies[w] == 0) reached.push_back(w);
      tallies[w] += weight;
    }
    frame_.workspace.work += kWorkPerEdge * neighbours.size();
  }
  for (const Vertex w : reached) {
    const std::int32_t gain = 2 * std::exchange(tallies[w], 0) - total;
    if (gain <= 0) continue;
    frame_.workspace.work += kWorkPerLookUp;
    if (!allows(frame_.pinning.domain(w), cluster)) continue;
    slack_ += gain;
    gains_.emplace_back(gain, w);
  }
}

Domain RowSum::affordable(std::uint32_t column) const {
  Domain domain = simplex_.domain(column);
  for (Domain rest = domain; rest != 0; rest &= rest - 1) {
    const std::int64_t cost = costs_[first_of(rest) * frame_.column_span + column];
    if (cost - least_[column] > slack_) domain &= ~only(first_of(rest));
  }
  return domain;
}

std::vector<Known> RowSum::wanted() const {
  auto gains = gains_;
  std::ranges::sort(gains, std::greater{});
  std::vector<Known> wanted;
  VertexSet seen;
  for (const auto& [gain, v] : gains) {
    if (seen.insert(v).second)
      wanted.push_back({v, frame_.pinning.domain(v), frame_.pinning.graph().degree(v)});
  }
  return wanted;
}

std::string RowSum::line() const {
  std::string line = contradicts() ? "x" : "s";
  for (const auto& [row, weight] : terms_) {
    fmt::format_to(std::back_inserter(line), " {}*{}{}:{}", weight, row.inside ? 'i' : 'o',
                   row.inside ? first_of(row.clusters) : row.clusters,
                   frame_.known[row.vertex].vertex);
  }
  return line + '\n';
}

}  // namespace mmcc::exact
