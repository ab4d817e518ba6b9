// The adjacency and its classes in device memory: the job's only upload.
#pragma once

#include <cstdint>
#include <memory>

#include "backend/cuda/device.hpp"
#include "warp.cuh"

namespace mmcc::gpu {

struct AdjacencyView {
  std::uint32_t vertex_count;
  const std::uint64_t* offsets;
  const std::uint32_t* neighbours;

  __device__ std::uint32_t degree(std::uint64_t u) const {
    return static_cast<std::uint32_t>(offsets[u + 1] - offsets[u]);
  }
  __device__ const std::uint32_t* row(std::uint64_t u) const { return neighbours + offsets[u]; }
};

// What the join's kernels see. The fields are those of DeviceInput.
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

// The stream comes first, since it must outlive every buffer.
struct Adjacency {
  explicit Adjacency(const DeviceAdjacency& rows)
      : offsets(stream.upload(rows.offsets)), neighbours(stream.upload(rows.neighbours)) {}

  AdjacencyView view() const {
    return {static_cast<std::uint32_t>(offsets.size() - 1), offsets.data(), neighbours.data()};
  }

  Stream stream;
  Buffer<std::uint64_t> offsets;
  Buffer<std::uint32_t> neighbours;
};

struct DeviceGraph {
  DeviceGraph(std::shared_ptr<const Adjacency> rows, const DeviceInput& input)
      : adjacency(std::move(rows)),
        member_offsets(stream().upload(input.member_offsets)),
        members(stream().upload(input.members)),
        sizes(stream().upload(input.sizes)),
        twin_differences(stream().upload(input.twin_differences)),
        exact_up_to(input.estimator ? input.estimator->samples : kAllExact) {}

  const Stream& stream() const { return adjacency->stream; }

  GraphView view() const {
    return {static_cast<std::uint32_t>(members.size()),
            static_cast<std::uint32_t>(sizes.size()),
            adjacency->offsets.data(),
            adjacency->neighbours.data(),
            member_offsets.data(),
            members.data(),
            sizes.data(),
            twin_differences.data(),
            exact_up_to};
  }

  std::shared_ptr<const Adjacency> adjacency;
  Buffer<std::uint64_t> member_offsets;
  Buffer<std::uint32_t> members;
  Buffer<std::uint32_t> sizes;
  Buffer<std::uint8_t> twin_differences;
  std::uint32_t exact_up_to;
};

}  // namespace mmcc::gpu
