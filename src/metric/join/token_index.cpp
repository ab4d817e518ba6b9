// Builds the inverted index in one of two ways, whichever suits the cache. Both give sorted lists,
// in which a search can skip to the start of a degree window.
#include "metric/join/token_index.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "core/sort_ids.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

// Each class adds itself to its tokens' lists, which come out sorted. Quickest while in cache.
Rows<ClassId> scatter_index(Context& context, const JoinTask& task, ClassRange indexed,
                            const PrefixFilter& filter) {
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
        if (!filter.any() || filter.levels[w] <= filter.cuts[x]) emit(w, x);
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
                           const PrefixFilter& filter, bool compact) {
  const Graph& graph = task.graph;
  const std::size_t n = graph.vertex_count();
  auto class_of = tabulate<ClassId>(context, n, [](std::size_t) { return kNoClass; });
  Array<std::uint8_t> cut_of(filter.any() ? n : 0, 0);
  context.run_ranges(
      indexed.end - indexed.begin, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
        for (auto x = static_cast<ClassId>(indexed.begin + begin); x < indexed.begin + end; ++x) {
          class_of[task.classes.leader(x)] = x;
          if (filter.any()) cut_of[task.classes.leader(x)] = filter.cuts[x];
        }
      });
  // Calls visit with the class of each holder of w, or with kNoClass.
  const auto for_each_holder = [&](Vertex w, auto visit) {
    if (!task.holds(w)) return;
    visit(class_of[w]);
    if (!filter.any()) {
      for (const Vertex v : graph.neighbours(w)) visit(class_of[v]);
      return;
    }
    const std::uint8_t level = filter.levels[w];
    for (const Vertex v : graph.neighbours(w))
      visit(class_of[v] | (level > cut_of[v] ? kNoClass : 0));
  };
  const auto list_size = [&](std::size_t i) {
    const auto w = static_cast<Vertex>(i);
    if (!compact) return task.holds(w) ? graph.degree(w) + 1 : 0;
    Vertex size = 0;
    for_each_holder(w, [&](ClassId x) { size += x != kNoClass ? 1 : 0; });
    return size;
  };
  Rows<ClassId> index = sized_rows<ClassId>(context, n, list_size, kListBlock);
  std::fill(index.items.end() - kListBlock, index.items.end(), kNoClass);
  context.run_ranges(n, row_grain(n, 2 * graph.edge_count()),
                     [&](std::size_t begin, std::size_t end, int) {
                       // Renaming all the lists first lets their cache misses overlap.
                       ClassId* out = index[begin].data();
                       for (auto w = static_cast<Vertex>(begin); w < end; ++w) {
                         for_each_holder(w, [&](ClassId x) {
                           if (!compact || x != kNoClass) *out++ = x;
                         });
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

[[maybe_unused]] bool has_sorted_lists(const Rows<ClassId>& index) {
  for (Vertex w = 0; w < index.count(); ++w) {
    if (!std::ranges::is_sorted(index[w])) return false;
  }
  return true;
}

}  // namespace

Rows<ClassId> build_token_index(Context& context, const JoinTask& task, ClassRange indexed,
                                const PrefixFilter& filter, bool compact) {
  Rows<ClassId> index = task.graph.vertex_count() < kCachedVertices && task.share == nullptr
                            ? scatter_index(context, task, indexed, filter)
                            : gather_index(context, task, indexed, filter, compact);
  assert(has_sorted_lists(index));
  return index;
}

}  // namespace mmcc
