// Counts the disagreements of labels that are on the device.
#pragma once

#include "graph.cuh"

namespace mmcc::gpu {

// The size of the cluster of each label from 0 to their count, which none may exceed.
Buffer<std::uint32_t> count_members(const Stream& stream, const Buffer<std::uint32_t>& labels);

// For each vertex. It does not wait.
Buffer<std::uint32_t> count_disagreements(const Adjacency& adjacency,
                                          const Buffer<std::uint32_t>& labels,
                                          const Buffer<std::uint32_t>& cluster_sizes);

DeviceEvaluation evaluate_labels(const Adjacency& adjacency, std::span<const std::uint32_t> labels);

}  // namespace mmcc::gpu
