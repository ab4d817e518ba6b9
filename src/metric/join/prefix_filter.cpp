// Chooses the tokens that each class leaves out, by the rule of cut_rule.hpp. A histogram of their
// levels finds a class's heaviest tokens in one pass over them, with no sort.
#include "metric/join/prefix_filter.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "metric/sampling/sampling.hpp"

namespace mmcc {
namespace {

using LevelHistogram = std::array<std::uint32_t, kLevelCount>;

// Walking a list of this many times √m classes costs more than a hundred passes over the edges, so
// such a token is left out even at the cost of the share that stays.
constexpr double kHugeDegreeRatio = 16;

// Tasks are small because the last classes are far larger than the rest.
constexpr std::size_t kFilterGrain = 128;

// The tokens that x may leave out. Only a sample can have the class's own vertex among them.
std::span<const Vertex> tokens_of(const JoinTask& task, ClassId x) {
  if (task.sampling != nullptr) return task.sampling->samples[x];
  return task.graph.neighbours(task.classes.leader(x));
}

// Sets the cut of x, and returns how many tokens are above it. histogram is zero between calls.
std::uint32_t choose_cut(const JoinTask& task, ClassId x, const CutRule& rule, PrefixFilter& filter,
                         LevelHistogram& histogram) {
  const std::span<const Vertex> tokens = tokens_of(task, x);
  const auto count = static_cast<std::uint32_t>(tokens.size());
  CutChoice choice{rule.required(rule.sampled ? count : count + 1), rule.huge_level, count, 0};
  if (choice.required == 1) return 0;
  const std::uint8_t* levels = filter.levels.data();
  std::uint8_t top = 0;
  for (const Vertex w : tokens) {
    ++histogram[levels[w]];
    choice.kept_levels += levels[w];
    top = std::max(top, levels[w]);
  }
  if (const Vertex own = task.classes.leader(x);
      rule.sampled && std::ranges::binary_search(tokens, own)) {
    --histogram[levels[own]];
    --choice.tokens;
    choice.kept_levels -= levels[own];
  }
  std::uint8_t cut = top;
  while (choice.leaves_out(cut, histogram[cut])) --cut;
  std::fill_n(histogram.begin(), top + 1, 0);
  assert(choice.left_out < choice.required && "a near pair must still overlap in the index");
  filter.cuts[x] = cut;
  return choice.left_out;
}

}  // namespace

CutRule cut_rule(const JoinTask& task) {
  const double huge_degree =
      kHugeDegreeRatio *
      std::sqrt(task.share == nullptr ? task.graph.edge_count() : task.share->edge_count());
  return {.radius = task.radius,
          .band_low = task.classes.band_low,
          .band_high = task.classes.band_high,
          .huge_level = level_of(static_cast<std::uint32_t>(huge_degree)),
          .sampled = task.sampling != nullptr};
}

PrefixFilter choose_prefix_filter(Context& context, const JoinTask& task, ClassRange indexed) {
  PrefixFilter filter;
  if (task.classes.first_of_size.size() <= kMinHeavyDegree) return filter;
  const ClassId count = task.classes.count();
  filter.levels = tabulate<std::uint8_t>(context, task.graph.vertex_count(), [&](std::size_t w) {
    return level_of(task.degree(static_cast<Vertex>(w)));
  });
  filter.cuts.assign(count, kNoCut);
  const CutRule rule = cut_rule(task);
  Array<std::uint32_t> counts(count, 0);
  const auto for_each_piece = [&](auto body) {
    context.run_ranges(
        indexed.end - indexed.begin, kFilterGrain, [&](std::size_t begin, std::size_t end, int) {
          body(static_cast<ClassId>(indexed.end - end), static_cast<ClassId>(indexed.end - begin));
        });
  };
  for_each_piece([&](ClassId begin, ClassId end) {
    LevelHistogram histogram{};
    for (ClassId x = begin; x < end; ++x) {
      prefetch_neighbours(task.graph, task.classes, x);
      counts[x] = choose_cut(task, x, rule, filter, histogram);
    }
  });
  filter.tokens = sized_rows<Vertex>(context, count, [&](std::size_t x) { return counts[x]; });
  for_each_piece([&](ClassId begin, ClassId end) {
    for (ClassId x = begin; x < end; ++x) {
      prefetch_neighbours(task.graph, task.classes, x);
      const std::span<Vertex> tokens = filter.tokens[x];
      const Vertex own = task.classes.leader(x);
      const Vertex* w = tokens_of(task, x).data();
      for (std::size_t filled = 0; filled < tokens.size(); ++w) {
        tokens[filled] = *w;
        filled += static_cast<std::size_t>(filter.levels[*w] > filter.cuts[x]) &
                  static_cast<std::size_t>(*w != own);
      }
    }
  });
  filter.left_out = filter.tokens.items.size();
  if (task.share == nullptr) return filter;
  filter.left_out = task.share->sum(filter.left_out);
  // Only the rank that holds a class has set its cut, so all other complements are zero.
  static_assert(kNoCut == 0xff);
  for (std::uint8_t& cut : filter.cuts) cut = ~cut;
  task.share->ranks()->add_up(filter.cuts);
  for (std::uint8_t& cut : filter.cuts) cut = ~cut;
  return filter;
}

}  // namespace mmcc
