// The rounding on the device, many rounds to a launch.
#pragma once

#include <optional>

#include "backend/cuda/device_rounding.hpp"
#include "balls.cuh"

namespace mmcc::gpu {

struct Centres {
  Buffer<std::uint32_t> of_vertex;
  Buffer<std::int64_t> scores;  // For each centre, its score when it was picked.
};

// In turns, which rounding.cu defines. They never change the result; tests force them.
struct RoundingLimits {
  // Meant as a fraction of a second, so that a display's watchdog leaves the launch alone and the
  // user can stop the run.
  std::uint32_t launch = 1U << 15;
  // After this many the host finishes. Default: about as long as the host needs for the whole job.
  std::optional<std::uint64_t> patience{};
  std::uint64_t host_bytes = ~std::uint64_t{0};  // Without room there, the device never gives up.
};

Centres pick_centres(const Stream& stream, const GraphView& graph, const Balls& balls,
                     Buffer<std::int64_t> scores, Fraction r1, Fraction r2,
                     const std::function<void()>& poll, const FinishRounding& finish,
                     const RoundingLimits& limits = {});

}  // namespace mmcc::gpu
