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
// Gives the system back what it can of a block past its first kept bytes, which is not read again.
void release_tail(void* block, std::size_t bytes, std::size_t kept) noexcept;

// Clearing fresh pages is a large part of a short run. So while one of these lives, the memory of
// blocks that are freed is kept for later ones, up to 64 MiB. One that is not allowed, as under a
// stated memory limit, overrules the others.
class BlockReuse {
 public:
  explicit BlockReuse(bool allowed);
  BlockReuse(const BlockReuse&) = delete;
  BlockReuse& operator=(const BlockReuse&) = delete;
  ~BlockReuse();

 private:
  bool allowed_;
};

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

void ask_for_huge_pages(void* block, std::size_t bytes) noexcept;

// For a result that must be a plain vector, but is read at random like an Array.
template <typename T>
std::vector<T> filled_vector(std::size_t count, T value) {
  std::vector<T> values;
  values.reserve(count);
  ask_for_huge_pages(values.data(), sizeof(T) * count);
  values.assign(count, value);
  return values;
}

}  // namespace mmcc
