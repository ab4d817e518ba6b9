// Blocks of the product by cuSPARSE. The right operand is a slice of Aᵀ that holds only the block's
// columns, so symmetry and the degree window save work inside the library too.
#include <algorithm>
#include <limits>

#include "primitives.cuh"
#include "spgemm.cuh"

namespace mmcc::gpu {
namespace {

// cuSPARSE's buffers, its result and the staged pairs, for each intermediate product.
constexpr std::uint64_t kBytesPerProduct = 64;
constexpr std::uint64_t kBytesPerOperandEntry = 8;

// The default algorithm fails beyond 32-bit counts, and has been seen to fail above 2^22 rows.
constexpr std::uint64_t kMaxProducts = std::numeric_limits<std::int32_t>::max();
constexpr std::uint64_t kMaxRows = std::uint64_t{1} << 21;

struct ListOwners {
  const std::uint64_t* offsets;
  std::uint32_t class_count;
  std::uint32_t* owners;

  __device__ void operator()(std::uint64_t entry) const {
    owners[entry] = row_of(offsets, class_count, entry);
  }
};

struct FindListStarts {
  const std::uint32_t* sorted_tokens;
  std::uint64_t entries;
  std::uint64_t* offsets;

  __device__ void operator()(std::uint64_t token) const {
    offsets[token] = first_not_below(sorted_tokens, 0, entries, token);
  }
};

// Where each token's list of classes enters the columns, and how long it stays in them.
struct MeasureSlice {
  const std::uint64_t* offsets;
  const std::uint32_t* holders;
  Span columns;
  std::uint64_t* starts;
  std::uint64_t* lengths;

  __device__ void operator()(std::uint64_t token) const {
    const std::uint64_t start =
        first_not_below(holders, offsets[token], offsets[token + 1], columns.begin);
    starts[token] = start;
    lengths[token] = first_not_below(holders, start, offsets[token + 1], columns.end) - start;
  }
};

struct CountProducts {
  const std::uint32_t* tokens;
  const std::uint64_t* slice_offsets;
  std::uint64_t* total;

  __device__ void operator()(std::uint64_t entry, bool in_range) const {
    const std::uint64_t length =
        in_range ? slice_offsets[tokens[entry] + 1] - slice_offsets[tokens[entry]] : 0;
    add_by_row(total, 0, length);
  }
};

struct CopySlice {
  const std::uint64_t* slice_offsets;
  const std::uint64_t* starts;
  const std::uint32_t* holders;
  std::uint32_t token_count;
  std::uint32_t first_column;
  std::int32_t* indices;

  __device__ void operator()(std::uint64_t entry) const {
    const std::uint32_t token = row_of(slice_offsets, token_count, entry);
    indices[entry] = static_cast<std::int32_t>(
        holders[starts[token] + entry - slice_offsets[token]] - first_column);
  }
};

struct RebaseOffsets {
  const std::uint64_t* offsets;
  std::int32_t* rebased;

  __device__ void operator()(std::uint64_t row) const {
    rebased[row] = static_cast<std::int32_t>(offsets[row] - offsets[0]);
  }
};

struct FillOnes {
  float* values;

  __device__ void operator()(std::uint64_t entry) const { values[entry] = 1; }
};

class SparseProduct final : public Product {
 public:
  SparseProduct(const Stream& stream, const TokenRows& columns)
      : stream_(stream),
        spgemm_(stream),
        holder_offsets_(columns.token_count + std::uint64_t{1}),
        holders_(columns.tokens.size()) {
    // Entries are in class order, so a stable sort by token leaves each list sorted.
    auto tokens = stream.clone(columns.tokens.data(), columns.tokens.size());
    for_each_index(stream, tokens.size(),
                   ListOwners{columns.offsets.data(), columns.count(), holders_.data()});
    sort_by_key(stream, tokens, holders_);
    for_each_index(stream, holder_offsets_.size(),
                   FindListStarts{tokens.data(), tokens.size(), holder_offsets_.data()});
  }

  Counts multiply(const TokenRows& rows, Block block, std::uint64_t budget_bytes) override {
    const std::uint32_t token_count = rows.token_count;
    const Buffer<std::uint64_t> starts(token_count);
    auto slice_offsets = stream_.zeros<std::uint64_t>(token_count + std::uint64_t{1});
    for_each_index(stream_, token_count,
                   MeasureSlice{holder_offsets_.data(), holders_.data(), block.columns,
                                starts.data(), slice_offsets.data()});
    const std::uint64_t right_entries = sizes_to_offsets(stream_, slice_offsets);
    const std::uint64_t left_entries = rows.entries(block.rows);
    std::uint32_t* left_tokens = rows.tokens.data() + rows.host_offsets[block.rows.begin];

    const auto total = stream_.zeros<std::uint64_t>(1);
    for_each_in_blocks(stream_, left_entries,
                       CountProducts{left_tokens, slice_offsets.data(), total.data()});
    const std::uint64_t products = stream_.read(total.data());
    if (products == 0) return SparseCounts{};
    const std::uint64_t bytes =
        products * kBytesPerProduct + (left_entries + right_entries) * kBytesPerOperandEntry;
    const std::uint64_t excess = std::max(
        {bytes / budget_bytes, std::max({products, left_entries, right_entries}) / kMaxProducts,
         block.rows.size() / kMaxRows});
    if (excess != 0 && (block.rows.size() > 1 || block.columns.size() > 1))
      return OverBudget{excess + 1};

    const Buffer<std::int32_t> right_indices(right_entries);
    for_each_index(stream_, right_entries,
                   CopySlice{slice_offsets.data(), starts.data(), holders_.data(), token_count,
                             block.columns.begin, right_indices.data()});
    const auto right_offsets = rebase(slice_offsets.data(), token_count);
    const auto left_offsets = rebase(rows.offsets.data() + block.rows.begin, block.rows.size());
    // A copy, since the library expects its arrays to be aligned as an allocation is.
    const auto left_indices =
        stream_.clone(reinterpret_cast<const std::int32_t*>(left_tokens), left_entries);
    const Buffer<float> ones(std::max(left_entries, right_entries));
    for_each_index(stream_, ones.size(), FillOnes{ones.data()});
    return spgemm_.multiply(
        {block.rows.size(), token_count, static_cast<std::int64_t>(left_entries),
         left_offsets.data(), left_indices.data(), ones.data()},
        {token_count, block.columns.size(), static_cast<std::int64_t>(right_entries),
         right_offsets.data(), right_indices.data(), ones.data()});
  }

 private:
  Buffer<std::int32_t> rebase(const std::uint64_t* offsets, std::uint32_t rows) const {
    Buffer<std::int32_t> rebased(rows + std::uint64_t{1});
    for_each_index(stream_, rebased.size(), RebaseOffsets{offsets, rebased.data()});
    return rebased;
  }

  const Stream& stream_;
  Spgemm spgemm_;
  Buffer<std::uint64_t> holder_offsets_;  // Aᵀ: for each token, the classes that hold it.
  Buffer<std::uint32_t> holders_;
};

}  // namespace

std::unique_ptr<Product> make_sparse_product(const Stream& stream, const TokenRows& columns) {
  return std::make_unique<SparseProduct>(stream, columns);
}

}  // namespace mmcc::gpu
