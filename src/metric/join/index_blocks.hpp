// The index of the sparse join, one range of classes at a time. One process needs several blocks
// only when memory is short. Ranks always do, since none may hold the whole index.
#pragma once

#include <vector>

#include "metric/join/token_index.hpp"

namespace mmcc {

struct IndexBlock {
  ClassRange classes;
  Rows<ClassId> holders;
  const Rows<Vertex>* left_out = nullptr;  // For each class. Null without a filter.
  // With a filter: the least overlap in the index of a class from x on with a later one near it.
  Array<std::uint32_t> min_overlaps;
};

// Collective if the task has a share.
class IndexBlocks {
 public:
  IndexBlocks(Context& context, const JoinTask& task, ClassRange indexed);

  std::size_t count() const { return bounds_.size() - 1; }
  // The last block must be gone before the next is built.
  IndexBlock build(std::size_t block);

 private:
  void gather_from_ranks(IndexBlock& block);

  Context& context_;
  const JoinTask& task_;
  PrefixFilter filter_;
  std::vector<ClassId> bounds_;
  Rows<ClassId> own_lists_;  // On a rank: for all classes, of the tokens that it holds.
  Rows<Vertex> gathered_left_out_;
};

}  // namespace mmcc
