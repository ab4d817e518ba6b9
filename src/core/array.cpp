#include "core/array.hpp"

#include <sys/mman.h>

#include <cstdint>

namespace mmcc {
namespace {

constexpr std::align_val_t kCacheLine{64};
constexpr std::size_t kHugePage = std::size_t{2} << 20;

// AddressSanitizer only checks the bounds of heap blocks.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
constexpr bool kMapLargeBlocks = true;
#else
constexpr bool kMapLargeBlocks = false;
#endif

bool is_mapped(std::size_t bytes) { return kMapLargeBlocks && bytes >= kHugePage / 2; }
std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) & ~(kHugePage - 1); }

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (!is_mapped(bytes)) return ::operator new(bytes, kCacheLine);
  // Map one page more than needed, then trim both ends to a huge-page boundary.
  const std::size_t length = whole_pages(bytes);
  void* mapping =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = whole_pages(address) - address;
  char* block = static_cast<char*>(mapping) + lead;
  if (lead != 0) munmap(mapping, lead);
  munmap(block + length, kHugePage - lead);
#ifdef MADV_HUGEPAGE
  madvise(block, length, MADV_HUGEPAGE);
#endif
  return block;
}

void free_block(void* block, std::size_t bytes) noexcept {
  if (is_mapped(bytes)) {
    munmap(block, whole_pages(bytes));
  } else {
    ::operator delete(block, kCacheLine);
  }
}

}  // namespace mmcc
