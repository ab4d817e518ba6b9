// A token's list is its own neighbourhood under other names. So each rank lists the tokens that it
// holds, once, and a block is the stretch of everyone's lists that lies in its range of classes.
#include "metric/join/index_blocks.hpp"

#include <algorithm>

#include "core/memory_plan.hpp"

namespace mmcc {
namespace {

// Ranges with about as many tokens each, none of them empty.
std::vector<ClassId> cut_classes(const Classes& classes, ClassRange indexed, std::size_t count) {
  std::vector<ClassId> bounds{indexed.begin};
  if (count > 1) {
    const auto sizes = std::span(classes.sizes).subspan(indexed.begin, indexed.end - indexed.begin);
    const std::uint64_t share =
        std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0}) / count + 1;
    std::uint64_t before = 0;
    for (ClassId x = indexed.begin; x < indexed.end; before += classes.sizes[x++]) {
      if (before >= share * bounds.size()) bounds.push_back(x);
    }
  }
  bounds.push_back(indexed.end);
  return bounds;
}

}  // namespace

IndexBlocks::IndexBlocks(Context& context, const JoinTask& task, ClassRange indexed)
    : context_(context), task_(task), filter_(choose_prefix_filter(context, task, indexed)) {
  const std::size_t wanted =
      task.share == nullptr ? index_block_count(context, task.graph) : task.share->ranks()->count();
  bounds_ = cut_classes(task.classes, indexed, task.tuning.index_blocks.value_or(wanted));
  if (task.share != nullptr) own_lists_ = build_token_index(context, task, indexed, filter_);
}

IndexBlock IndexBlocks::build(std::size_t block) {
  const ClassRange range{bounds_[block], bounds_[block + 1]};
  IndexBlock built{range, {}, filter_.any() ? &filter_.tokens : nullptr, {}};
  if (task_.share == nullptr) {
    built.holders = build_token_index(context_, task_, range, filter_, count() > 1);
  } else {
    gather_from_ranks(built);
  }
  if (built.left_out == nullptr) return built;
  const CutRule rule = cut_rule(task_);
  built.min_overlaps =
      tabulate<std::uint32_t>(context_, range.end - range.begin, [&](std::size_t i) {
        return rule.required(task_.classes.sizes[range.begin + i]) -
               built.left_out->size(range.begin + i);
      });
  for (std::size_t i = built.min_overlaps.size() - 1; i > 0; --i) {
    built.min_overlaps[i - 1] = std::min(built.min_overlaps[i - 1], built.min_overlaps[i]);
  }
  return built;
}

void IndexBlocks::gather_from_ranks(IndexBlock& block) {
  Ranks& ranks = *task_.share->ranks();
  const ClassRange range = block.classes;
  const auto stretch = [&](std::size_t w) {
    const std::span<const ClassId> list = own_lists_[w];
    const auto first = std::ranges::lower_bound(list, range.begin);
    return std::span<const ClassId>(first, std::lower_bound(first, list.end(), range.end));
  };
  gathered_left_out_ = {};
  block.holders = merge_rows(context_, ranks, own_lists_.count(), stretch, kListBlock);
  std::fill(block.holders.items.end() - kListBlock, block.holders.items.end(), kNoClass);
  if (block.left_out == nullptr) return;
  gathered_left_out_ = merge_rows(context_, ranks, task_.classes.count(), [&](std::size_t x) {
    return x >= range.begin && x < range.end ? std::as_const(filter_.tokens)[x]
                                             : std::span<const Vertex>();
  });
  block.left_out = &gathered_left_out_;
}

}  // namespace mmcc
