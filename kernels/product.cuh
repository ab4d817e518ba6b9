// Common-neighbour counts, one block of the product A·Aᵀ at a time. A has a row for each class: the
// closed neighbourhood of its first member.
#pragma once

#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "backend/cuda/bands.hpp"
#include "graph.cuh"

namespace mmcc::gpu {

// Compressed rows, numbered from the block's corner.
struct SparseCounts {
  Buffer<std::int32_t> offsets;
  Buffer<std::int32_t> columns;
  Buffer<float> values;
};

// Row by row, each padded with zeros to stride.
struct DenseCounts {
  Buffer<std::int32_t> values;
  std::uint32_t stride;
};

// The block would need this many times its budget, at least 2, and was not tried.
struct OverBudget {
  std::uint64_t times;
};

using Counts = std::variant<OverBudget, SparseCounts, DenseCounts>;

// Rows of A, or of the sample matrix.
struct TokenRows {
  std::uint64_t entries(Span rows) const {
    return host_offsets[rows.end] - host_offsets[rows.begin];
  }

  std::uint32_t count() const { return static_cast<std::uint32_t>(host_offsets.size() - 1); }

  std::vector<std::uint64_t> host_offsets;
  Buffer<std::uint64_t> offsets;
  Buffer<std::uint32_t> tokens;
  std::uint32_t token_count;
};

// A transpose: for each token, the classes that hold it, in increasing order.
struct TokenLists {
  Buffer<std::uint64_t> offsets;
  Buffer<std::uint32_t> holders;
  Buffer<std::uint32_t> tokens;  // Of each entry.
};

TokenRows neighbourhood_rows(const Stream& stream, const GraphView& graph,
                             std::span<const std::uint32_t> sizes);
TokenRows sample_rows(const Stream& stream, const GraphView& graph, const DeviceInput& input);

// Of any rows with the transpose of fixed columns.
class Product {
 public:
  virtual ~Product() = default;

  // A block of one cell is tried whatever the budget. Throws Exhausted if the device refuses.
  virtual Counts multiply(const TokenRows& rows, Block block, std::uint64_t budget_bytes) = 0;
};

// The intermediate products that cuSPARSE would take for these blocks.
std::uint64_t count_products(const Stream& stream, const TokenRows& rows, const TokenLists& columns,
                             std::span<const Block> blocks);

// Both refer to the columns. The sparse one skips kNone among the tokens of the rows.
std::unique_ptr<Product> make_sparse_product(const Stream& stream, const TokenLists& columns);
std::unique_ptr<Product> make_dense_product(const Stream& stream, const TokenRows& columns);

}  // namespace mmcc::gpu
