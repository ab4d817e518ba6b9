// Small blocks come from the heap, and large ones are mapped. Those between share one arena of huge
// pages, in which the lowest gap that fits is taken, since that has most likely been touched.
#include "core/array.hpp"

#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <mutex>

namespace mmcc {
namespace {

constexpr std::align_val_t kCacheLine{64};
constexpr std::size_t kHugePage = std::size_t{2} << 20;

constexpr std::size_t kArenaBytes = std::size_t{64} << 20;
constexpr std::size_t kLeastArenaBlock = std::size_t{8} << 10;
constexpr std::size_t kMostArenaBlock = std::size_t{8} << 20;

// AddressSanitizer only checks the bounds of heap blocks.
#if defined(__linux__) && !defined(MMCC_WITH_ASAN)
constexpr bool kMapLargeBlocks = true;
#else
constexpr bool kMapLargeBlocks = false;
#endif

bool is_mapped(std::size_t bytes) { return kMapLargeBlocks && bytes >= kHugePage / 2; }
std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) & ~(kHugePage - 1); }

// Null if there is no room.
char* map_pages(std::size_t length) {
  // Map one page more than needed, then trim both ends to a huge-page boundary.
  void* mapping =
      mmap(nullptr, length + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = whole_pages(address) - address;
  char* block = static_cast<char*>(mapping) + lead;
  if (lead != 0) munmap(mapping, lead);
  munmap(block + length, kHugePage - lead);
  ask_for_huge_pages(block, length);
  return block;
}

// The whole pages from begin to end, which are offsets in a mapping.
void release_pages(char* mapping, std::size_t begin, std::size_t end) {
  begin = whole_pages(begin);
  end &= ~(kHugePage - 1);
  if (begin < end) madvise(mapping + begin, end - begin, MADV_DONTNEED);
}

class Arena {
 public:
  // Never destroyed, since blocks may outlive any static object.
  static Arena& get() {
    static Arena& arena = *new Arena;
    return arena;
  }

  static bool suits(std::size_t bytes) {
    return kMapLargeBlocks && bytes >= kLeastArenaBlock && bytes <= kMostArenaBlock;
  }

  // Null if the block must come from elsewhere.
  void* take(std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    if (users_ == 0 || objectors_ != 0) return nullptr;
    if (base_ == nullptr) base_ = map_pages(kArenaBytes);
    bytes = padded(bytes);
    const auto gap = std::ranges::find_if(gaps_, [=](Gap g) { return g.end - g.begin >= bytes; });
    if (base_ == nullptr || gap == gaps_.end()) return nullptr;
    char* const block = base_ + gap->begin;
    if ((gap->begin += bytes) == gap->end) gaps_.erase(gap);
    return block;
  }

  bool holds(const void* block) const {
    const auto base = reinterpret_cast<std::uintptr_t>(base_.load());
    return base != 0 && reinterpret_cast<std::uintptr_t>(block) - base < kArenaBytes;
  }

  void give_back(void* block, std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    const auto begin = static_cast<std::size_t>(static_cast<char*>(block) - base_);
    auto gap = gaps_.insert(std::ranges::lower_bound(gaps_, begin, {}, &Gap::begin),
                            {begin, begin + padded(bytes)});
    if (gap + 1 != gaps_.end() && gap[1].begin == gap->end) {
      gap->end = gap[1].end;
      gaps_.erase(gap + 1);
    }
    if (gap != gaps_.begin() && gap[-1].end == gap->begin) {
      gap[-1].end = gap->end;
      gap = gaps_.erase(gap) - 1;
    }
    if (users_ == 0) release(*gap);
  }

  void count_user(bool allowed, int change) {
    const std::lock_guard lock(mutex_);
    (allowed ? users_ : objectors_) += change;
    if (users_ != 0 || base_ == nullptr) return;
    for (const Gap gap : gaps_) release(gap);
  }

 private:
  struct Gap {
    std::size_t begin;
    std::size_t end;
  };

  Arena() {
    // So that giving a block back never allocates.
    gaps_.reserve(kArenaBytes / kLeastArenaBlock / 2 + 2);
    gaps_.push_back({0, kArenaBytes});
    // A child must not inherit the lock from a thread that it does not have.
    const auto unlock = [] { get().mutex_.unlock(); };
    pthread_atfork([] { get().mutex_.lock(); }, unlock, unlock);
  }

  static std::size_t padded(std::size_t bytes) {
    constexpr auto kLine = static_cast<std::size_t>(kCacheLine);
    return (bytes + kLine - 1) / kLine * kLine;
  }

  // The first page stays, or each of many small runs would clear it again.
  void release(Gap gap) { release_pages(base_, std::max(gap.begin, kHugePage), gap.end); }

  std::mutex mutex_;
  std::atomic<char*> base_ = nullptr;
  std::vector<Gap> gaps_;  // In order, and never adjacent.
  int users_ = 0;
  int objectors_ = 0;
};

}  // namespace

void ask_for_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  const std::size_t lead = whole_pages(address) - address;
  if (bytes < lead + kHugePage) return;
  madvise(static_cast<char*>(block) + lead, (bytes - lead) & ~(kHugePage - 1), MADV_HUGEPAGE);
#endif
}

void* allocate_block(std::size_t bytes) {
  if (Arena::suits(bytes)) {
    if (void* const block = Arena::get().take(bytes)) return block;
  }
  if (!is_mapped(bytes)) return ::operator new(bytes, kCacheLine);
  if (void* const block = map_pages(whole_pages(bytes))) return block;
  throw std::bad_alloc();
}

void free_block(void* block, std::size_t bytes) noexcept {
  if (Arena::suits(bytes) && Arena::get().holds(block)) {
    Arena::get().give_back(block, bytes);
  } else if (is_mapped(bytes)) {
    munmap(block, whole_pages(bytes));
  } else {
    ::operator delete(block, kCacheLine);
  }
}

void release_tail(void* block, std::size_t bytes, std::size_t kept) noexcept {
  if (is_mapped(bytes) && !Arena::get().holds(block)) {
    release_pages(static_cast<char*>(block), kept, whole_pages(bytes));
  }
}

BlockReuse::BlockReuse(bool allowed) : allowed_(allowed) { Arena::get().count_user(allowed_, 1); }
BlockReuse::~BlockReuse() { Arena::get().count_user(allowed_, -1); }

}  // namespace mmcc
