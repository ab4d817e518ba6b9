// Blocks that share the arena never overlap, whoever frees them and whenever.
#include "core/array.hpp"

#include <gtest/gtest.h>

#include <memory>
#include <optional>

#include "core/random.hpp"

namespace mmcc::test {
namespace {

// An Array would construct every byte, which is slow in unoptimised code.
struct Block {
  explicit Block(std::size_t size) : capacity(size), kept(size) {}
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block() { free_block(bytes, capacity); }

  std::size_t capacity;
  std::size_t kept;
  std::uint8_t* bytes = static_cast<std::uint8_t*>(allocate_block(capacity));
};

TEST(BlockReuse, KeepsEveryLiveBlockWhole) {
  Random random(1);
  std::optional<BlockReuse> reuse;
  std::vector<std::unique_ptr<Block>> blocks(40);
  for (int step = 0; step < 1500; ++step) {
    if (step % 100 == 0) reuse.reset();
    if (step % 100 == 10) reuse.emplace(step % 500 != 10);
    const auto i = static_cast<std::uint8_t>(random.below(40));
    std::unique_ptr<Block>& block = blocks[i];
    for (std::size_t at = 0; block && at < block->kept; at += 1021)
      ASSERT_EQ(block->bytes[at], i + 1) << step;
    block = std::make_unique<Block>(1 + random.below(1U << (10 + random.below(14))));
    for (std::size_t at = 0; at < block->kept; at += 1021) block->bytes[at] = i + 1;
    if (random.below(4) != 0) continue;
    block->kept /= 2;
    release_tail(block->bytes, block->capacity, block->kept);
  }
}

}  // namespace
}  // namespace mmcc::test
