// The adjacency and its classes in device memory: the job's only upload.
#pragma once

#include <cstdint>

#include "backend/device.hpp"
#include "warp.cuh"

namespace mmcc::gpu {

// What kernels see. The fields are those of DeviceInput.
struct GraphView {
  std::uint32_t vertex_count;
  std::uint32_t class_count;
  const std::uint64_t* offsets;
  const std::uint32_t* neighbours;
  const std::uint64_t* member_offsets;
  const std::uint32_t* members;
  const std::uint32_t* sizes;
  const std::uint8_t* twin_differences;
  std::uint32_t exact_up_to;

  __device__ std::uint32_t weight(std::uint32_t x) const {
    return static_cast<std::uint32_t>(member_offsets[x + 1] - member_offsets[x]);
  }
  __device__ Fraction distance(std::uint32_t x, std::uint32_t y, std::uint32_t difference) const {
    return stored_distance(sizes[x], sizes[y], difference, exact_up_to);
  }
  __device__ Fraction twin_distance(std::uint32_t x) const {
    return distance(x, x, twin_differences[x]);
  }

  // Whether w is in the closed neighbourhood of the class's first member.
  __device__ bool holds(std::uint32_t x, std::uint32_t w) const {
    const std::uint32_t u = members[member_offsets[x]];
    const std::uint64_t at = first_not_below(neighbours, offsets[u], offsets[u + 1], w);
    return w == u || (at != offsets[u + 1] && neighbours[at] == w);
  }

  // Element i of the closed neighbourhood of the class's first member, in increasing order.
  __device__ std::uint32_t token(std::uint32_t x, std::uint32_t i) const {
    const std::uint32_t u = members[member_offsets[x]];
    const std::uint32_t* row = neighbours + offsets[u];
    if (i + 1 < sizes[x] && row[i] < u) return row[i];
    return i != 0 && row[i - 1] > u ? row[i - 1] : u;
  }
};

struct DeviceGraph {
  DeviceGraph(const Stream& stream, const DeviceInput& input)
      : offsets(stream.upload(input.offsets)),
        neighbours(stream.upload(input.neighbours)),
        member_offsets(stream.upload(input.member_offsets)),
        members(stream.upload(input.members)),
        sizes(stream.upload(input.sizes)),
        twin_differences(stream.upload(input.twin_differences)),
        exact_up_to(input.estimator ? input.estimator->samples : kAllExact) {}

  GraphView view() const {
    return {static_cast<std::uint32_t>(members.size()),
            static_cast<std::uint32_t>(sizes.size()),
            offsets.data(),
            neighbours.data(),
            member_offsets.data(),
            members.data(),
            sizes.data(),
            twin_differences.data(),
            exact_up_to};
  }

  Buffer<std::uint64_t> offsets;
  Buffer<std::uint32_t> neighbours;
  Buffer<std::uint64_t> member_offsets;
  Buffer<std::uint32_t> members;
  Buffer<std::uint32_t> sizes;
  Buffer<std::uint8_t> twin_differences;
  std::uint32_t exact_up_to;
};

}  // namespace mmcc::gpu
