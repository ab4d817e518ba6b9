// Every sort is a radix sort on plain keys. A comparison would select CUB's merge sort, which in
// CCCL 3.0 reads its partitions too early on sm_90 and later (NVIDIA/cccl issue 5297).
#include "primitives.cuh"

#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#include <cub/device/device_select.cuh>
#include <limits>

#include "launch.cuh"

namespace mmcc::gpu {
namespace {

// Before toolkit 13, some of these calls take their count as an int.
constexpr std::uint64_t kMaxItems = CUDART_VERSION >= 13000
                                        ? std::numeric_limits<std::int64_t>::max()
                                        : std::numeric_limits<int>::max();

// call(scratch, bytes) is made once for the size of its scratch memory and once to run.
template <typename Call>
void with_scratch(const Stream& stream, const char* name, std::uint64_t count, Call call) {
  if (count > kMaxItems) fail(true, name, "too many items for this CUDA toolkit");
  std::size_t bytes = 0;
  check(call(nullptr, bytes), name);
  const auto scratch = stream.allocate<char>(bytes);
  check(call(scratch.data(), bytes), name);
}

template <typename T>
void scan_in_place(const Stream& stream, T* values, std::uint64_t count) {
  if (count == 0) return;
  with_scratch(stream, "a scan", count, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceScan::ExclusiveSum(scratch, bytes, values, values, count, stream.get());
  });
}

struct IsPresent {
  __host__ __device__ bool operator()(std::uint32_t value) const { return value != ~0U; }
};

template <typename T>
void radix_sort(const Stream& stream, T* keys, std::uint32_t* values, std::uint64_t count,
                BitRange bits) {
  if (count < 2 || bits.begin == bits.end) return;
  const auto other_keys = stream.allocate<T>(count);
  const auto other_values = stream.allocate<std::uint32_t>(count);
  cub::DoubleBuffer<T> both_keys(keys, other_keys.data());
  cub::DoubleBuffer<std::uint32_t> both_values(values, other_values.data());
  with_scratch(stream, "a sort", count, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, both_keys, both_values, count,
                                           bits.begin, bits.end, stream.get());
  });
  if (both_keys.Current() != keys)
    stream.copy(keys, both_keys.Current(), count, cudaMemcpyDeviceToDevice);
  if (both_values.Current() != values)
    stream.copy(values, both_values.Current(), count, cudaMemcpyDeviceToDevice);
}

// CUB sorts one tile of 32-bit keys with the instruction bmsk, which the interpreter behind
// scripts/check-ptx lacks. So few keys cost no more to sort as 64-bit ones, and then the code that
// ships is the code that is checked. No tile holds more than this.
constexpr std::uint64_t kMaxTileKeys = 8192;

template <typename To, typename From>
struct ConvertKeys {
  To* to;
  const From* from;

  __device__ void operator()(std::uint64_t i) const { to[i] = static_cast<To>(from[i]); }
};

}  // namespace

void exclusive_scan(const Stream& stream, std::uint32_t* values, std::uint64_t count) {
  scan_in_place(stream, values, count);
}

void exclusive_scan(const Stream& stream, std::uint64_t* values, std::uint64_t count) {
  scan_in_place(stream, values, count);
}

void select_present(const Stream& stream, const std::uint32_t* values, std::uint64_t count,
                    std::uint32_t* chosen, std::uint32_t* total) {
  if (count == 0) return stream.fill_bytes(total, 1, 0);
  with_scratch(stream, "a selection", count, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceSelect::If(scratch, bytes, values, chosen, total,
                                 static_cast<std::int64_t>(count), IsPresent{}, stream.get());
  });
}

void sort_by_key(const Stream& stream, Buffer<std::uint32_t>& keys, Buffer<std::uint32_t>& values,
                 BitRange bits) {
  const std::uint64_t count = keys.size();
  if (count > kMaxTileKeys) return radix_sort(stream, keys.data(), values.data(), count, bits);
  const auto wide = stream.allocate<std::uint64_t>(count);
  for_each_index(stream, count,
                 ConvertKeys<std::uint64_t, std::uint32_t>{wide.data(), keys.data()});
  radix_sort(stream, wide.data(), values.data(), count, bits);
  for_each_index(stream, count,
                 ConvertKeys<std::uint32_t, std::uint64_t>{keys.data(), wide.data()});
}

void sort_by_key(const Stream& stream, Buffer<std::uint64_t>& keys, Buffer<std::uint32_t>& values,
                 BitRange bits) {
  radix_sort(stream, keys.data(), values.data(), keys.size(), bits);
}

}  // namespace mmcc::gpu
