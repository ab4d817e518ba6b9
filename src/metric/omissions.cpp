#include "metric/omissions.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace mmcc {
namespace {

constexpr std::uint32_t kLevelsPerDoubling = 8;
constexpr std::uint8_t kNoCut = 255;

// Leaving a token out pays when its list is long, and about twice the class's other lists.
constexpr std::uint32_t kMinHeavyDegree = 64;

// Walking a list of this many times √m classes costs more than a hundred passes over the edges, so
// such a token is left out even at the cost of the share that stays.
constexpr double kHugeDegreeRatio = 16;

// Tasks are small because the last classes are far larger than the rest.
constexpr std::size_t kOmissionGrain = 128;

constexpr std::uint8_t level_of(std::uint32_t degree) {
  const std::uint64_t fine = (std::uint64_t{degree} + 1) * kLevelsPerDoubling;
  const auto doublings = static_cast<std::uint32_t>(std::bit_width(fine / kLevelsPerDoubling / 2));
  return static_cast<std::uint8_t>(doublings * kLevelsPerDoubling +
                                   (fine >> doublings) % kLevelsPerDoubling);
}

// Sets the cut of x, and returns how many tokens are above it. histogram is zero between calls.
std::uint32_t choose_cut(const JoinTask& task, ClassId x, std::uint8_t huge_level,
                         Omissions& omissions, std::array<std::uint32_t, 256>& histogram) {
  // A share of the required tokens stays, so that chance meetings seldom pass for candidates.
  const std::uint32_t required = min_common(task, x);
  const std::uint32_t allowed = required - 1 - (required + 3) / 8;
  if (required == 1) return 0;
  const auto neighbours = task.graph.neighbours(task.classes.leader(x));
  const std::uint8_t* levels = omissions.levels.data();
  std::uint64_t kept_sum = 0;
  std::uint8_t top = 0;
  for (const Vertex w : neighbours) {
    ++histogram[levels[w]];
    kept_sum += levels[w];
    top = std::max(top, levels[w]);
  }
  std::uint32_t count = 0;
  std::uint8_t cut = top;
  for (; cut > level_of(kMinHeavyDegree) && count + histogram[cut] < required; --cut) {
    if (count + histogram[cut] > allowed && cut <= huge_level) break;
    if ((cut - kLevelsPerDoubling) * (neighbours.size() - count) < kept_sum) break;
    count += histogram[cut];
    kept_sum -= std::uint64_t{histogram[cut]} * cut;
  }
  std::fill_n(histogram.begin(), top + 1, 0);
  omissions.cuts[x] = cut;
  return count;
}

}  // namespace

std::uint32_t min_common(const JoinTask& task, ClassId x) {
  const std::uint32_t size = task.classes.sizes[x];
  return required_common(size + task.classes.size_floor(size), task.radius);
}

Omissions choose_omissions(Context& context, const JoinTask& task, ClassRange indexed) {
  Omissions omissions;
  if (task.classes.first_of_size.size() <= kMinHeavyDegree) return omissions;
  const ClassId count = task.classes.count();
  omissions.levels = tabulate<std::uint8_t>(context, task.graph.vertex_count(), [&](std::size_t w) {
    return level_of(task.graph.degree(static_cast<Vertex>(w)));
  });
  omissions.cuts.assign(count, kNoCut);
  const std::uint8_t huge_level =
      level_of(static_cast<std::uint32_t>(kHugeDegreeRatio * std::sqrt(task.graph.edge_count())));
  Array<std::uint32_t> counts(count, 0);
  const auto for_each_piece = [&](auto body) {
    context.run_ranges(
        indexed.end - indexed.begin, kOmissionGrain, [&](std::size_t begin, std::size_t end, int) {
          body(static_cast<ClassId>(indexed.end - end), static_cast<ClassId>(indexed.end - begin));
        });
  };
  for_each_piece([&](ClassId begin, ClassId end) {
    std::array<std::uint32_t, 256> histogram{};
    for (ClassId x = begin; x < end; ++x) {
      prefetch_neighbours(task.graph, task.classes, x);
      counts[x] = choose_cut(task, x, huge_level, omissions, histogram);
    }
  });
  omissions.tokens = sized_rows<Vertex>(context, count, [&](std::size_t x) { return counts[x]; });
  for_each_piece([&](ClassId begin, ClassId end) {
    for (ClassId x = begin; x < end; ++x) {
      prefetch_neighbours(task.graph, task.classes, x);
      const std::span<Vertex> tokens = omissions.tokens[x];
      const Vertex* w = task.graph.neighbours(task.classes.leader(x)).data();
      for (std::size_t filled = 0; filled < tokens.size(); ++w) {
        tokens[filled] = *w;
        filled += omissions.levels[*w] > omissions.cuts[x] ? 1 : 0;
      }
    }
  });
  return omissions;
}

}  // namespace mmcc
