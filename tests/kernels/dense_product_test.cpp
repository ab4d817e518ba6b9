// The limits of the dense route, on the emulator.
#include <gtest/gtest.h>

#include "emulator/emulator.hpp"
#include "kernels/product.cuh"

namespace mmcc::gpu {
namespace {

// Tries the product of empty rows with themselves, with no limit on its memory.
bool is_split(std::uint32_t count, std::uint32_t token_count) {
  const Stream stream;
  TokenRows rows{};
  rows.host_offsets.resize(count + 1);
  rows.offsets = stream.zeros<std::uint64_t>(count + 1);
  rows.tokens = stream.allocate<std::uint32_t>(0);
  rows.token_count = token_count;
  const Counts counts =
      make_dense_product(stream, rows)->multiply(rows, {{0, count}, {0, count}}, ~std::uint64_t{0});
  return std::holds_alternative<OverBudget>(counts);
}

TEST(CudaDenseProduct, APanelStaysUnderTwoToThe31Elements) {
  emulator::reset();
  EXPECT_FALSE(is_split(32, 1U << 10));
  EXPECT_TRUE(is_split(32, 1U << 26));
  EXPECT_THROW(is_split(1, 1U << 27), Unsupported);
}

TEST(CudaDenseProduct, ADeviceWithoutTheProductSaysSo) {
  emulator::reset({.int8_gemm = false});
  EXPECT_THROW(is_split(2, 2), Unsupported);
}

}  // namespace
}  // namespace mmcc::gpu
