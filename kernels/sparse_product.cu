// Blocks of the product by cuSPARSE. The right operand is a slice of the transpose that holds only
// the block's columns, so symmetry and the degree window save work inside the library too. Both
// operands keep only the tokens that they share, numbered afresh, so neither has a side of n.
#include <algorithm>
#include <limits>

#include "entries.cuh"
#include "primitives.cuh"
#include "spgemm.cuh"

namespace mmcc::gpu {
namespace {

// cuSPARSE's buffers, its result and the staged pairs, for each intermediate product.
constexpr std::uint64_t kBytesPerProduct = 64;
constexpr std::uint64_t kBytesPerOperandEntry = 16;

// The default algorithm fails beyond 32-bit counts, and has been seen to fail above 2^22 rows.
constexpr std::uint64_t kMaxProducts = std::numeric_limits<std::int32_t>::max();
constexpr std::uint64_t kMaxRows = std::uint64_t{1} << 21;

// Summed on the device.
struct BlockTotals {
  std::uint64_t products;
  std::uint64_t left_entries;
  std::uint64_t right_entries;
  std::uint64_t shared_tokens;
};

struct CountUses {
  const std::uint32_t* tokens;
  std::uint32_t* uses;

  __device__ void operator()(std::uint64_t entry) const {
    if (tokens[entry] != kNone) atomicAdd(uses + tokens[entry], 1U);
  }
};

// Where the list of each token in use enters the columns, and how long it stays in them.
struct MeasureSlice {
  const std::uint64_t* offsets;
  const std::uint32_t* holders;
  const std::uint32_t* uses;
  Span columns;
  std::uint64_t* starts;
  std::uint64_t* lengths;
  std::uint64_t* shared;
  BlockTotals* totals;

  __device__ void operator()(std::uint64_t token, bool in_range) const {
    const std::uint64_t used = in_range ? uses[token] : 0;
    std::uint64_t length = 0;
    if (used != 0) {
      const std::uint64_t start =
          first_not_below(holders, offsets[token], offsets[token + 1], columns.begin);
      length = first_not_below(holders, start, offsets[token + 1], columns.end) - start;
      starts[token] = start;
      lengths[token] = length;
      shared[token] = length != 0 ? 1 : 0;
    }
    add_by_row(&totals->products, 0, used * length);
    add_by_row(&totals->left_entries, 0, length != 0 ? used : 0);
    add_by_row(&totals->right_entries, 0, length);
    add_by_row(&totals->shared_tokens, 0, std::uint64_t{length != 0 ? 1U : 0U});
  }
};

// For each token. A scan turns lengths into offsets, and the marks of shared tokens into numbers.
struct Slice {
  Buffer<std::uint64_t> starts;
  Buffer<std::uint64_t> lengths;
  Buffer<std::uint64_t> numbers;
};

// Adds to totals.
Slice measure_slice(const Stream& stream, const TokenRows& rows, const TokenLists& columns,
                    Block block, BlockTotals* totals) {
  const std::uint64_t tokens = rows.token_count;
  const auto uses = stream.zeros<std::uint32_t>(tokens);
  for_each_index(stream, rows.entries(block.rows),
                 CountUses{rows.tokens.data() + rows.host_offsets[block.rows.begin], uses.data()});
  Slice slice{stream.allocate<std::uint64_t>(tokens), stream.zeros<std::uint64_t>(tokens + 1),
              stream.zeros<std::uint64_t>(tokens + 1)};
  for_each_in_blocks(
      stream, tokens,
      MeasureSlice{columns.offsets.data(), columns.holders.data(), uses.data(), block.columns,
                   slice.starts.data(), slice.lengths.data(), slice.numbers.data(), totals});
  return slice;
}

struct ListSharedTokens {
  const std::uint64_t* numbers;
  const std::uint64_t* slice_offsets;
  const std::uint64_t* starts;
  std::int32_t* offsets;
  std::uint64_t* shifts;  // From an entry of the slice to its place in the whole transpose.

  __device__ void operator()(std::uint64_t token) const {
    if (numbers[token + 1] == numbers[token]) return;
    offsets[numbers[token] + 1] = static_cast<std::int32_t>(slice_offsets[token + 1]);
    shifts[numbers[token]] = starts[token] - slice_offsets[token];
  }
};

struct CopySlice {
  const std::uint64_t* shifts;
  const std::uint32_t* holders;
  std::uint32_t first_column;
  std::int32_t* indices;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row == kNone) return;
    indices[entry] = static_cast<std::int32_t>(holders[shifts[row] + entry] - first_column);
  }
};

struct MarkSharedEntries {
  const std::uint32_t* tokens;
  const std::uint64_t* numbers;
  std::uint64_t* marks;

  __device__ void operator()(std::uint64_t entry) const {
    const std::uint32_t token = tokens[entry];
    if (token != kNone) marks[entry] = numbers[token + 1] - numbers[token];
  }
};

struct RenumberEntries {
  const std::uint32_t* tokens;
  const std::uint64_t* numbers;
  const std::uint64_t* places;
  std::int32_t* indices;

  __device__ void operator()(std::uint64_t entry) const {
    if (places[entry + 1] != places[entry])
      indices[places[entry]] = static_cast<std::int32_t>(numbers[tokens[entry]]);
  }
};

struct RebaseOffsets {
  const std::uint64_t* offsets;
  const std::uint64_t* places;
  std::int32_t* rebased;

  __device__ void operator()(std::uint64_t row) const {
    rebased[row] = static_cast<std::int32_t>(places[offsets[row] - offsets[0]]);
  }
};

struct FillOnes {
  float* values;

  __device__ void operator()(std::uint64_t entry) const { values[entry] = 1; }
};

struct Pattern {
  Buffer<std::int32_t> offsets;
  Buffer<std::int32_t> indices;
};

class SparseProduct final : public Product {
 public:
  SparseProduct(const Stream& stream, const TokenLists& columns)
      : stream_(stream), columns_(columns), spgemm_(stream) {}

  Counts multiply(const TokenRows& rows, Block block, std::uint64_t budget_bytes) override {
    const auto sums = stream_.zeros<BlockTotals>(1);
    Slice slice = measure_slice(stream_, rows, columns_, block, sums.data());
    const BlockTotals totals = stream_.read(sums.data());
    if (totals.products == 0) return SparseCounts{};
    const std::uint64_t bytes =
        totals.products * kBytesPerProduct +
        (rows.entries(block.rows) + totals.right_entries) * kBytesPerOperandEntry;
    // Neither operand has more entries than there are products.
    const std::uint64_t excess =
        std::max({bytes / budget_bytes, totals.products / kMaxProducts,
                  block.rows.size() / kMaxRows, totals.shared_tokens / kMaxRows});
    if (excess != 0 && block.cells() > 1) return OverBudget{excess + 1};

    exclusive_scan(stream_, slice.lengths.data(), slice.lengths.size());
    exclusive_scan(stream_, slice.numbers.data(), slice.numbers.size());
    const Pattern left = left_operand(rows, block.rows, slice, totals);
    const Pattern right = right_operand(block.columns, slice, totals);
    slice = {};
    const auto ones = stream_.allocate<float>(std::max(totals.left_entries, totals.right_entries));
    for_each_index(stream_, ones.size(), FillOnes{ones.data()});
    const auto depth = static_cast<std::int64_t>(totals.shared_tokens);
    return spgemm_.multiply(
        {block.rows.size(), depth, static_cast<std::int64_t>(totals.left_entries),
         left.offsets.data(), left.indices.data(), ones.data()},
        {depth, block.columns.size(), static_cast<std::int64_t>(totals.right_entries),
         right.offsets.data(), right.indices.data(), ones.data()});
  }

 private:
  Pattern left_operand(const TokenRows& matrix, Span rows, const Slice& slice,
                       const BlockTotals& totals) const {
    const std::uint64_t entries = matrix.entries(rows);
    const std::uint32_t* tokens = matrix.tokens.data() + matrix.host_offsets[rows.begin];
    auto places = stream_.zeros<std::uint64_t>(entries + 1);
    for_each_index(stream_, entries,
                   MarkSharedEntries{tokens, slice.numbers.data(), places.data()});
    exclusive_scan(stream_, places.data(), places.size());
    Pattern left{stream_.allocate<std::int32_t>(rows.size() + std::uint64_t{1}),
                 stream_.allocate<std::int32_t>(totals.left_entries)};
    for_each_index(
        stream_, left.offsets.size(),
        RebaseOffsets{matrix.offsets.data() + rows.begin, places.data(), left.offsets.data()});
    for_each_index(
        stream_, entries,
        RenumberEntries{tokens, slice.numbers.data(), places.data(), left.indices.data()});
    return left;
  }

  Pattern right_operand(Span columns, const Slice& slice, const BlockTotals& totals) const {
    Pattern right{stream_.zeros<std::int32_t>(totals.shared_tokens + 1),
                  stream_.allocate<std::int32_t>(totals.right_entries)};
    const auto shifts = stream_.allocate<std::uint64_t>(totals.shared_tokens);
    for_each_index(stream_, slice.starts.size(),
                   ListSharedTokens{slice.numbers.data(), slice.lengths.data(), slice.starts.data(),
                                    right.offsets.data(), shifts.data()});
    for_each_entry(
        stream_, right.offsets.data(), static_cast<std::uint32_t>(totals.shared_tokens),
        totals.right_entries,
        CopySlice{shifts.data(), columns_.holders.data(), columns.begin, right.indices.data()});
    return right;
  }

  const Stream& stream_;
  const TokenLists& columns_;
  Spgemm spgemm_;
};

}  // namespace

std::uint64_t count_products(const Stream& stream, const TokenRows& rows, const TokenLists& columns,
                             std::span<const Block> blocks) {
  const auto sums = stream.zeros<BlockTotals>(1);
  for (const Block block : blocks) measure_slice(stream, rows, columns, block, sums.data());
  return stream.read(sums.data()).products;
}

std::unique_ptr<Product> make_sparse_product(const Stream& stream, const TokenLists& columns) {
  return std::make_unique<SparseProduct>(stream, columns);
}

}  // namespace mmcc::gpu
