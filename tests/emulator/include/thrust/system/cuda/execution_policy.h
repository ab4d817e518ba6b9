// Stands in for Thrust's CUDA policy. An algorithm is checked like a launch, takes temporary
// storage as it would on a GPU, and then runs on Thrust's own CPP system.
#pragma once

#include <thrust/copy.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/cpp/execution_policy.h>
#include <thrust/system_error.h>

#include "emulator/kernel_interface.hpp"

namespace mmcc::emulator {

template <typename Allocator>
struct ThrustPolicy : thrust::execution_policy<ThrustPolicy<Allocator>> {
  explicit ThrustPolicy(Allocator& storage, cudaStream_t queue = nullptr)
      : allocator(&storage), stream(queue) {}

  ThrustPolicy on(cudaStream_t queue) const { return ThrustPolicy(*allocator, queue); }

  auto start(const std::vector<Range>& ranges) const {
    constexpr std::size_t kTileStateBytes = 256;
    allocator->deallocate(allocator->allocate(kTileStateBytes), kTileStateBytes);
    if (const cudaError_t status = start_algorithm(stream, ranges); status != cudaSuccess) {
      throw thrust::system_error(status, thrust::generic_category(), cudaGetErrorString(status));
    }
    return thrust::cpp::par(*allocator);
  }

  Allocator* allocator;
  cudaStream_t stream;
};

template <typename Iterator>
Range range_of(Iterator first, std::size_t count) {
  if constexpr (std::is_pointer_v<Iterator>) return {first, count * sizeof(*first)};
  return {nullptr, 0};
}

// Thrust finds these by argument-dependent lookup.
template <typename Allocator, typename Input, typename Output, typename... Rest>
Output exclusive_scan(ThrustPolicy<Allocator>& policy, Input first, Input last, Output output,
                      Rest... rest) {
  const auto host = policy.start({range_of(first, last - first), range_of(output, last - first)});
  return thrust::exclusive_scan(host, first, last, output, rest...);
}

template <typename Allocator, typename Keys, typename Values, typename... Rest>
void stable_sort_by_key(ThrustPolicy<Allocator>& policy, Keys first, Keys last, Values values,
                        Rest... rest) {
  const auto host = policy.start({range_of(first, last - first), range_of(values, last - first)});
  thrust::stable_sort_by_key(host, first, last, values, rest...);
}

template <typename Allocator, typename Input, typename Output, typename Predicate>
Output copy_if(ThrustPolicy<Allocator>& policy, Input first, Input last, Output output,
               Predicate predicate) {
  std::vector<const void*> pointers;
  collect_pointers(predicate, pointers);
  if constexpr (std::is_pointer_v<Output>) pointers.push_back(output);
  std::vector<Range> ranges{range_of(first, last - first)};
  for (const void* pointer : pointers) ranges.push_back({pointer, 0});
  return thrust::copy_if(policy.start(ranges), first, last, output, predicate);
}

}  // namespace mmcc::emulator

THRUST_NAMESPACE_BEGIN
namespace cuda {

template <typename Allocator>
mmcc::emulator::ThrustPolicy<Allocator> par(Allocator& allocator) {
  return mmcc::emulator::ThrustPolicy<Allocator>(allocator);
}

}  // namespace cuda
THRUST_NAMESPACE_END
