// What the headers in include/ need from the emulator to launch and synchronise a kernel.
#pragma once

#include <cuda_runtime_api.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

namespace mmcc::emulator {

inline constexpr unsigned kLanes = 32;
inline constexpr unsigned kFullMask = 0xffffffff;

struct Position {
  uint3 thread;
  uint3 block;
  dim3 block_size;
  dim3 grid_size;
};

// Of the thread that is running.
inline Position position;

enum class Wait : std::uint8_t { kExit, kVote, kShuffle, kWarp, kPartialMask, kBlock, kGrid };

struct Exchange {
  std::array<std::uint64_t, kLanes> values;
  unsigned ballot;  // The lanes whose value is not zero.
};

// Returns once the whole warp, block or grid has made the same call from the same line. A warp
// operation then finds every lane's value in the result.
const Exchange& meet(Wait wait, int line, std::uint64_t value = 0);

cudaError_t launch_kernel(const cudaLaunchConfig_t& config,
                          const std::vector<const void*>& pointers,
                          const std::function<void()>& thread);

// The status of a question about a kernel.
cudaError_t load_kernel();

struct Range {
  const void* start;
  std::size_t bytes;
};

// The status of an algorithm of CUB that works on these ranges.
cudaError_t start_algorithm(cudaStream_t stream, const std::vector<Range>& ranges);

// Pointers in a kernel's argument are found by type, since a number can look like an address: a
// twin of the argument is built with a mark in each pointer and zero in every other field.
inline constexpr std::uintptr_t kPointerMark = 0x5a5a5a5a5a5a5a40;

template <typename T, typename... Fields>
T marked(Fields... fields);

struct AnyField {
  template <typename T>
  operator T() const {
    return marked<T>();
  }
};

template <typename T, typename... Fields>
T marked(Fields... fields) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(kPointerMark);
  } else if constexpr (!std::is_aggregate_v<T>) {
    return T{};
  } else if constexpr (requires { T{fields..., AnyField{}}; }) {
    return marked<T>(fields..., AnyField{});
  } else {
    return T{fields...};
  }
}

template <typename T>
void collect_pointers(const T& argument, std::vector<const void*>& pointers) {
  static_assert(std::is_trivially_copyable_v<T>, "a kernel's argument is copied as bytes");
  if constexpr (alignof(T) >= alignof(void*)) {
    constexpr std::size_t kBytes = sizeof(T);
    using Words = std::array<std::uintptr_t, kBytes / sizeof(void*)>;
    const T twin = marked<T>();
    Words marks;
    Words words;
    std::memcpy(marks.data(), &twin, sizeof(Words));
    std::memcpy(words.data(), &argument, sizeof(Words));
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (marks[i] == kPointerMark) pointers.push_back(reinterpret_cast<const void*>(words[i]));
    }
  }
}

inline const Exchange& meet_warp(Wait wait, unsigned mask, int line, std::uint64_t value) {
  return meet(mask == kFullMask ? wait : Wait::kPartialMask, line, value);
}

inline unsigned own_lane() { return position.thread.x % kLanes; }

// A lane whose source lies outside the warp keeps its own value.
template <typename T>
T shuffle(unsigned mask, int line, T value, unsigned source) {
  static_assert(std::is_arithmetic_v<T> && (sizeof(T) == 4 || sizeof(T) == 8));
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof(T));
  const Exchange& exchange = meet_warp(Wait::kShuffle, mask, line, bits);
  if (source < kLanes) std::memcpy(&value, &exchange.values[source], sizeof(T));
  return value;
}

}  // namespace mmcc::emulator
