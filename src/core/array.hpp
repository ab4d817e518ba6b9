// A vector for large scratch data. resize() leaves new elements unwritten, so that the threads
// which fill them also take their page faults, and large blocks ask for huge pages.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace mmcc {

void* allocate_block(std::size_t bytes);  // Aligned to a cache line.
void free_block(void* block, std::size_t bytes) noexcept;

template <typename T>
struct BlockAllocator {
  using value_type = T;

  BlockAllocator() = default;
  template <typename U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_block(block, count * sizeof(T)); }

  template <typename U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  friend bool operator==(const BlockAllocator&, const BlockAllocator&) = default;
};

template <typename T>
using Array = std::vector<T, BlockAllocator<T>>;

}  // namespace mmcc
