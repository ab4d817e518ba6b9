// From a library's block of counts to near pairs and scores, in one pass.
#pragma once

#include "pair_job.cuh"

namespace mmcc::gpu {

// What a block's rows stand for.
struct BlockRows {
  const TokenRows* matrix;
  const std::uint32_t* classes;  // In device memory. Null for all classes in order.
  Side side;
};

void extract_pairs(const Stream& stream, const PairJob& job, const BlockRows& rows, Block block,
                   const Counts& counts, const PairOutput& output);

}  // namespace mmcc::gpu
