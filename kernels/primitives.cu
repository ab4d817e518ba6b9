#include "primitives.cuh"

#include <thrust/copy.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/cuda/execution_policy.h>
#include <thrust/system/system_error.h>

#include <list>

namespace mmcc::gpu {
namespace {

// Thrust's temporary storage. It lasts until the call ends, so none leaks if the call throws.
class Scratch {
 public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes) { return buffers_.emplace_back(bytes).data(); }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) {}

 private:
  std::list<Buffer<char>> buffers_;
};

template <typename Call>
auto with_thrust(const Stream& stream, const char* name, Call call) {
  Scratch scratch;
  try {
    return call(thrust::cuda::par(scratch).on(stream.get()));
  } catch (const thrust::system_error& error) {
    fail(false, name, error.what());
  }
}

struct IsPresent {
  __host__ __device__ bool operator()(std::uint32_t value) const { return value != ~0U; }
};

// A comparison of our own selects CUB's merge sort. Its radix sort spills registers on some
// targets.
struct Less {
  __host__ __device__ bool operator()(std::int64_t a, std::int64_t b) const { return a < b; }
};

template <typename Key>
void stable_sort(const Stream& stream, Buffer<Key>& keys, Buffer<std::uint32_t>& values) {
  with_thrust(stream, "a sort", [&](const auto& policy) {
    thrust::stable_sort_by_key(policy, keys.data(), keys.data() + keys.size(), values.data(),
                               Less{});
  });
}

}  // namespace

std::uint64_t sizes_to_offsets(const Stream& stream, Buffer<std::uint64_t>& sizes) {
  with_thrust(stream, "a scan", [&](const auto& policy) {
    thrust::exclusive_scan(policy, sizes.data(), sizes.data() + sizes.size(), sizes.data());
  });
  return stream.read(sizes.data() + sizes.size() - 1);
}

std::uint32_t select_present(const Stream& stream, const Buffer<std::uint32_t>& values,
                             Buffer<std::uint32_t>& chosen) {
  return with_thrust(stream, "a selection", [&](const auto& policy) {
    const std::uint32_t* first = values.data();
    const std::uint32_t* end =
        thrust::copy_if(policy, first, first + values.size(), chosen.data(), IsPresent{});
    return static_cast<std::uint32_t>(end - chosen.data());
  });
}

void sort_by_key(const Stream& stream, Buffer<std::uint32_t>& keys, Buffer<std::uint32_t>& values) {
  stable_sort(stream, keys, values);
}

void sort_by_key(const Stream& stream, Buffer<std::int64_t>& keys, Buffer<std::uint32_t>& values) {
  stable_sort(stream, keys, values);
}

}  // namespace mmcc::gpu
