// The shared building blocks of the kernels against plain loops, on the emulator.
#include "kernels/primitives.cuh"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "core/random.hpp"
#include "emulator/emulator.hpp"
#include "kernels/entries.cuh"

namespace mmcc::gpu {
namespace {

struct NoteRows {
  std::uint32_t* rows;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row != kNone) rows[entry] += row + 1;
  }
};

TEST(CudaPrimitives, EachEntryIsToldItsRowOnce) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    emulator::reset({.seed = seed});
    Random random(seed);
    std::vector<std::uint32_t> expected(random.below(3) * 7);
    std::vector<std::uint64_t> offsets{expected.size()};
    // Runs of rows that are empty, single, short or long.
    for (std::uint64_t run = 0; run < seed % 12; ++run) {
      const std::uint32_t size = std::array{0, 0, 1, 2, 31, 32, 300}[random.below(7)];
      for (auto left = random.below(size == 0 ? 2000 : 2 + 100 / size); left != 0; --left) {
        expected.insert(expected.end(), size, static_cast<std::uint32_t>(offsets.size()));
        offsets.push_back(expected.size());
      }
    }
    const Stream stream;
    const auto rows = stream.zeros<std::uint32_t>(expected.size());
    for_each_entry(stream, stream.upload<std::uint64_t>(offsets).data(),
                   static_cast<std::uint32_t>(offsets.size() - 1),
                   seed % 2 == 0 ? expected.size() : 1, NoteRows{rows.data()});
    ASSERT_EQ(stream.download(rows), expected) << seed;
  }
}

struct PushSome {
  std::uint64_t* list;
  std::uint32_t* length;

  __device__ void operator()(std::uint64_t i, bool in_range) const {
    push_by_warp(list, length, in_range && i % 3 == 0 && i > 100, i);
  }
};

TEST(CudaPrimitives, AWarpPushesWhatItsLanesWant) {
  emulator::reset();
  const Stream stream;
  const auto list = stream.allocate<std::uint64_t>(300);
  const auto length = stream.zeros<std::uint32_t>(1);
  for_each_in_blocks(stream, 1000, PushSome{list.data(), length.data()});
  std::vector<std::uint64_t> pushed = stream.download(list.data(), stream.read(length.data()));
  std::ranges::sort(pushed);
  std::vector<std::uint64_t> expected;
  for (std::uint64_t i = 102; i < 1000; i += 3) expected.push_back(i);
  EXPECT_EQ(pushed, expected);
}

TEST(CudaPrimitives, SortsScansAndSelectionsDoNotWait) {
  using Values = std::vector<std::uint32_t>;
  emulator::reset();
  const Stream stream;
  auto keys = stream.upload<std::uint32_t>(Values{0x130, 0x21, 0x35, 0x910});
  auto values = stream.upload<std::uint32_t>(Values{4, 5, kNone, 7, 8});
  sort_by_key(stream, keys, values, {4, 8});
  const auto chosen = stream.zeros<std::uint32_t>(5);
  const auto total = stream.allocate<std::uint32_t>(1);
  select_present(stream, values.data(), values.size(), chosen.data(), total.data());
  exclusive_scan(stream, chosen.data(), chosen.size());
  EXPECT_EQ(emulator::counters().synchronisations, 0);
  EXPECT_EQ(stream.download_all(keys, values, chosen, total),
            std::tuple(Values{0x910, 0x21, 0x130, 0x35}, Values{7, 5, 4, kNone, 8},
                       Values{0, 7, 12, 16, 24}, Values{4}));
}

}  // namespace
}  // namespace mmcc::gpu
