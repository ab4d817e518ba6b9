// Runs a library's product over blocks that fit the device.
#pragma once

#include <vector>

#include "extract.cuh"

namespace mmcc::gpu {

// Works off pending. If the product throws Unsupported, what is still to do is left there. With all
// classes as rows, only the part of a block below the diagonal and in the windows is computed.
void run_blocks(const Stream& stream, Product& product, const PairJob& job, const BlockRows& rows,
                std::span<const std::uint32_t> window_begins, const StepLimits& limits,
                std::vector<Block>& pending, PairCollector& collector);

}  // namespace mmcc::gpu
