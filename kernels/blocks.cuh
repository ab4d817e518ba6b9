// Runs the product and the fused kernel over blocks that fit the device.
#pragma once

#include <functional>
#include <vector>

#include "fused.cuh"

namespace mmcc::gpu {

std::uint64_t free_memory();

class BlockedProduct {
 public:
  // Gets the near pairs of one block, which are in device memory until it returns.
  using Consume = std::function<void(const FoundPair* pairs, std::uint32_t count)>;

  // Refers to the stream and the columns, and copies what it needs of the input.
  BlockedProduct(const Stream& stream, const DeviceInput& input, const TokenRows& columns);

  // Each pair of the input's rows once. rows is all of A.
  void lower_triangle(const TokenRows& rows, const FusedJob& job, const Consume& consume);

  // The whole balls of some classes, the least of which is given.
  void whole_rows(const TokenRows& rows, std::uint32_t least, const FusedJob& job,
                  const Consume& consume);

 private:
  void run(const TokenRows& rows, const FusedJob& job, std::vector<Block> pending,
           const Consume& consume);

  const Stream& stream_;
  std::unique_ptr<Product> product_;
  std::vector<Block> bands_;
  std::vector<std::uint32_t> window_begins_;
  std::optional<std::uint64_t> block_bytes_;
  std::function<void()> poll_;
};

}  // namespace mmcc::gpu
