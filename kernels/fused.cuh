// The fused kernel: from a block of counts to distances, near pairs and initial scores in one pass.
#pragma once

#include "product.cuh"

namespace mmcc::gpu {

struct SamplesView {
  Estimator estimator;
  const std::uint64_t* offsets;  // Null for the exact metric.
  const std::uint32_t* tokens;
  bool in_product;  // Whether the counts are the hits of the columns' samples.
};

// What stays the same from block to block.
struct FusedJob {
  GraphView graph;
  Fraction radius;
  std::int64_t full;     // scaled(r1)
  std::int64_t* scores;  // Added to.
  SamplesView samples;
  // For whole balls, and no scores: each row's class, and the columns to leave out. Null for the
  // lower triangle.
  const std::uint32_t* row_classes = nullptr;
  const std::uint8_t* forgotten = nullptr;
};

// Room for the case that every count of a block is a near pair.
struct Staging {
  Buffer<FoundPair> pairs;
  Buffer<std::uint32_t> count;
};

Staging make_staging(const Stream& stream, Block block, const Counts& counts);

void extract_pairs(const Stream& stream, const FusedJob& job, Block block, const Counts& counts,
                   const Staging& staging);

}  // namespace mmcc::gpu
