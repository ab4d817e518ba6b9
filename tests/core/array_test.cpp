// Blocks that share the arena never overlap, whoever frees them and whenever.
#include "core/array.hpp"

#include <gtest/gtest.h>

#include <optional>

#include "core/random.hpp"

namespace mmcc::test {
namespace {

TEST(BlockReuse, KeepsEveryLiveBlockWhole) {
  Random random(1);
  std::optional<BlockReuse> reuse;
  std::vector<Array<std::uint8_t>> blocks(40);
  for (int step = 0; step < 1500; ++step) {
    if (step % 100 == 0) reuse.reset();
    if (step % 100 == 10) reuse.emplace(step % 500 != 10);
    const auto i = static_cast<std::uint8_t>(random.below(40));
    Array<std::uint8_t>& block = blocks[i];
    for (std::size_t at = 0; at < block.size(); at += 1021) ASSERT_EQ(block[at], i + 1) << step;
    block = Array<std::uint8_t>(1 + random.below(1U << (10 + random.below(14))));
    for (std::size_t at = 0; at < block.size(); at += 1021) block[at] = i + 1;
    if (random.below(4) != 0) continue;
    block.resize(block.size() / 2);
    release_tail(block.data(), block.capacity(), block.size());
  }
}

}  // namespace
}  // namespace mmcc::test
