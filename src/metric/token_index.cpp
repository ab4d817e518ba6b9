#include "metric/token_index.hpp"

#include <algorithm>
#include <array>

#include "core/sort_ids.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

// Each class adds itself to its tokens' lists, which come out sorted. Quickest while in cache.
Rows<ClassId> scatter_index(Context& context, const JoinTask& task, ClassRange indexed,
                            const Omissions& omissions) {
  const Classes& classes = task.classes;
  // The parts of the counting sort split the tokens evenly, not the classes.
  std::vector<std::uint64_t> tokens_before{0};
  for (ClassId x = indexed.begin; x < indexed.end; ++x) {
    tokens_before.push_back(tokens_before.back() + classes.sizes[x]);
  }
  const auto class_at = [&](std::uint64_t token) {
    return indexed.begin + static_cast<ClassId>(std::ranges::lower_bound(tokens_before, token) -
                                                tokens_before.begin());
  };
  const auto kept_tokens = [&](std::size_t begin, std::size_t end, auto emit) {
    for (ClassId x = class_at(begin), last = class_at(end); x < last; ++x) {
      emit(classes.leader(x), x);
      for (const Vertex w : task.graph.neighbours(classes.leader(x))) {
        if (!omissions.any() || omissions.levels[w] <= omissions.cuts[x]) emit(w, x);
      }
    }
  };
  Rows<ClassId> index = group_by_row<ClassId>(
      context, task.graph.vertex_count(), tokens_before.back(), tokens_before.back(), kept_tokens);
  index.items.resize(index.items.size() + kListBlock, kNoClass);
  return index;
}

// By symmetry a token's list is its own neighbourhood, renamed and sorted. That reads at random
// but writes in order, which is several times quicker out of cache.
Rows<ClassId> gather_index(Context& context, const JoinTask& task, ClassRange indexed,
                           const Omissions& omissions) {
  const Graph& graph = task.graph;
  const std::size_t n = graph.vertex_count();
  auto class_of = tabulate<ClassId>(context, n, [](std::size_t) { return kNoClass; });
  Array<std::uint8_t> cut_of(omissions.any() ? n : 0, 0);
  context.run_ranges(
      indexed.end - indexed.begin, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
        for (auto x = static_cast<ClassId>(indexed.begin + begin); x < indexed.begin + end; ++x) {
          class_of[task.classes.leader(x)] = x;
          if (omissions.any()) cut_of[task.classes.leader(x)] = omissions.cuts[x];
        }
      });
  const auto list_size = [&](std::size_t w) { return graph.degree(static_cast<Vertex>(w)) + 1; };
  Rows<ClassId> index = sized_rows<ClassId>(context, n, list_size, kListBlock);
  std::fill(index.items.end() - kListBlock, index.items.end(), kNoClass);
  context.run_ranges(n, row_grain(n, index.items.size()),
                     [&](std::size_t begin, std::size_t end, int) {
                       // Renaming all the lists first lets their cache misses overlap.
                       for (auto w = static_cast<Vertex>(begin); w < end; ++w) {
                         ClassId* out = index[w].data();
                         *out++ = class_of[w];
                         if (!omissions.any()) {
                           for (const Vertex v : graph.neighbours(w)) *out++ = class_of[v];
                           continue;
                         }
                         const std::uint8_t level = omissions.levels[w];
                         for (const Vertex v : graph.neighbours(w)) {
                           *out++ = class_of[v] | (level > cut_of[v] ? kNoClass : 0);
                         }
                       }
                       std::vector<ClassId> scratch;
                       for (std::size_t w = begin; w < end; ++w) {
                         const std::span<ClassId> list = index[w];
                         std::size_t kept = 0;
                         for (const ClassId x : list) {
                           list[kept] = x;
                           kept += x != kNoClass ? 1 : 0;
                         }
                         std::fill(list.begin() + kept, list.end(), kNoClass);
                         sort_distinct_ids(list.first(kept), indexed.end, scratch);
                       }
                     });
  return index;
}

}  // namespace

Rows<ClassId> build_token_index(Context& context, const JoinTask& task, ClassRange indexed,
                                const Omissions& omissions) {
  const bool in_cache = task.graph.vertex_count() < kCachedVertices;
  return (in_cache ? scatter_index : gather_index)(context, task, indexed, omissions);
}

}  // namespace mmcc
