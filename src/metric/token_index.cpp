#include "metric/token_index.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "graph/traverse.hpp"

namespace mmcc {
namespace {

// Leaving a token out pays when its list is long, and well above the class's other lists.
constexpr std::uint32_t kMinHeavyDegree = 64;
constexpr std::uint32_t kHeavyRatio = 2;

// How far ahead of the class being indexed its neighbours are requested from memory.
constexpr ClassId kLookAhead = 8;

std::uint32_t min_common(const JoinTask& task, ClassId x) {
  const std::uint32_t size = task.classes.sizes[x];
  return required_common(size + task.classes.size_floor(size), task.radius);
}

// The degree above which x leaves its tokens out, and how many those are.
struct Cut {
  std::uint32_t degree;
  std::uint32_t count;
};

Cut choose_cut(const JoinTask& task, ClassId x, std::vector<std::uint32_t>& degrees) {
  constexpr Cut kNone{std::numeric_limits<std::uint32_t>::max(), 0};
  // An eighth of the required tokens stay, so that chance meetings seldom pass for candidates.
  const std::uint32_t required = min_common(task, x);
  const std::uint32_t allowed = required - 1 - required / 8;
  if (allowed == 0) return kNone;
  degrees.clear();
  std::uint64_t light_sum = 0;
  const auto neighbours = task.graph.neighbours(task.classes.leader(x));
  for (const Vertex w : neighbours) {
    const std::uint32_t degree = task.graph.degree(w);
    if (degree > kMinHeavyDegree) degrees.push_back(degree);
    light_sum += degree;
  }
  std::uint32_t cut = kMinHeavyDegree;
  if (degrees.size() > allowed) {
    std::nth_element(degrees.begin(), degrees.begin() + allowed, degrees.end(), std::greater<>());
    cut = degrees[allowed];
    degrees.resize(allowed);
  }
  for (const std::uint32_t degree : degrees) light_sum -= degree;
  const std::uint64_t light_mean = light_sum / (neighbours.size() + 1 - degrees.size());
  cut = std::max(cut, static_cast<std::uint32_t>(kHeavyRatio * light_mean));
  const auto count = std::ranges::count_if(degrees, [cut](std::uint32_t d) { return d > cut; });
  return {cut, static_cast<std::uint32_t>(count)};
}

Rows<Vertex> choose_omitted(Context& context, const JoinTask& task) {
  const ClassId count = task.classes.count();
  if (task.classes.first_of_size.size() <= kMinHeavyDegree) {
    return sized_rows<Vertex>(context, count, [](std::size_t) { return 0; });
  }
  // Tasks are small because the last classes are far larger than the rest.
  constexpr std::size_t kGrain = 64;
  Array<Cut> cuts(count);
  context.run_ranges(count, kGrain, [&](std::size_t begin, std::size_t end, int) {
    std::vector<std::uint32_t> degrees;
    for (auto x = static_cast<ClassId>(begin); x < end; ++x) cuts[x] = choose_cut(task, x, degrees);
  });
  auto omitted = sized_rows<Vertex>(context, count, [&](std::size_t x) { return cuts[x].count; });
  context.run_ranges(count, kGrain, [&](std::size_t begin, std::size_t end, int) {
    for (auto x = static_cast<ClassId>(begin); x < end; ++x) {
      if (cuts[x].count == 0) continue;
      std::ranges::copy_if(task.graph.neighbours(task.classes.leader(x)), omitted[x].begin(),
                           [&](Vertex w) { return task.graph.degree(w) > cuts[x].degree; });
    }
  });
  return omitted;
}

}  // namespace

TokenIndex build_token_index(Context& context, const JoinTask& task) {
  const Classes& classes = task.classes;
  TokenIndex index;
  index.omitted = choose_omitted(context, task);
  index.min_meetings = tabulate<std::uint8_t>(context, classes.count(), [&](std::size_t x) {
    return std::min(min_common(task, static_cast<ClassId>(x)) - index.omitted.size(x), 255U);
  });

  // The parts of the counting sort split the tokens evenly, not the classes.
  Array<std::uint64_t> tokens_before(classes.count() + std::size_t{1});
  tokens_before[0] = 0;
  for (ClassId x = 0; x < classes.count(); ++x) {
    tokens_before[x + 1] = tokens_before[x] + classes.sizes[x];
  }
  const auto class_at = [&](std::uint64_t token) {
    return static_cast<ClassId>(std::ranges::lower_bound(tokens_before, token) -
                                tokens_before.begin());
  };
  const auto indexed_tokens = [&](std::size_t begin, std::size_t end, auto emit) {
    const ClassId last = class_at(end);
    for (ClassId x = class_at(begin); x < last; ++x) {
      if (x + kLookAhead < last) {
        __builtin_prefetch(task.graph.neighbours(classes.leader(x + kLookAhead)).data());
      }
      const Vertex u = classes.leader(x);
      std::span<const Vertex> omitted = std::as_const(index.omitted)[x];
      emit(u, x);
      for (const Vertex w : task.graph.neighbours(u)) {
        if (!omitted.empty() && omitted.front() == w) {
          omitted = omitted.subspan(1);
        } else {
          emit(w, x);
        }
      }
    }
  };
  index.holders = group_by_row<ClassId>(context, task.graph.vertex_count(), tokens_before.back(),
                                        tokens_before.back(), indexed_tokens);
  return index;
}

}  // namespace mmcc
