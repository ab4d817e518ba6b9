// The fused join: from the wedges of some rows straight to their near pairs and scores.
#pragma once

#include "pair_job.cuh"
#include "wedges.cuh"

namespace mmcc::gpu {

void run_fused(const Stream& stream, const Wedges& wedges, const PairJob& job,
               std::span<const std::uint32_t> classes, const StepLimits& limits,
               PairCollector& collector);

}  // namespace mmcc::gpu
