// Blocks of the product by cuBLAS, as 8-bit rows with 32-bit sums. The layout is the one that
// tensor cores need: the first operand transposed, and every dimension padded with zeros to 16.
#include <cublas_v2.h>

#include <algorithm>

#include "entries.cuh"
#include "product.cuh"

namespace mmcc::gpu {
namespace {

constexpr std::uint64_t kAlignment = 16;

// A count, and the pair that may be staged for it.
constexpr std::uint64_t kBytesPerCell = 16;

// Keeps a block's cells within 32 bits.
constexpr std::uint64_t kMaxCells = std::uint64_t{1} << 30;

// Not all of cuBLAS's kernels index an operand with 64 bits.
constexpr std::uint64_t kMaxPanelBytes = (std::uint64_t{1} << 31) - 1;

constexpr std::uint64_t padded(std::uint64_t count) {
  return (count + kAlignment - 1) / kAlignment * kAlignment;
}

void check_blas(cublasStatus_t status, const char* call) {
  if (status == CUBLAS_STATUS_SUCCESS) return;
  if (status == CUBLAS_STATUS_NOT_SUPPORTED || status == CUBLAS_STATUS_ARCH_MISMATCH)
    throw Unsupported(failure_message(call, cublasGetStatusString(status)));
  fail(status == CUBLAS_STATUS_ALLOC_FAILED, call, cublasGetStatusString(status));
}

struct SetPanelBytes {
  const std::uint32_t* tokens;
  std::uint64_t stride;
  std::int8_t* panel;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row != kNone) panel[row * stride + tokens[entry]] = 1;
  }
};

class DenseProduct final : public Product {
 public:
  DenseProduct(const Stream& stream, const TokenRows& columns)
      : stream_(stream), columns_(columns), depth_(padded(columns.token_count)) {
    stream.trim();
    cublasHandle_t handle = nullptr;
    check_blas(cublasCreate(&handle), "cublasCreate");
    handle_.reset(handle);
    check_blas(cublasSetStream(handle, stream.get()), "cublasSetStream");
  }

  Counts multiply(const TokenRows& matrix, Block block, std::uint64_t budget_bytes) override {
    if (kAlignment * depth_ > kMaxPanelBytes)
      throw Unsupported(failure_message("cublasGemmEx", "the graph has too many vertices"));
    const std::uint64_t height = padded(block.rows.size());
    const std::uint64_t width = padded(block.columns.size());
    const bool over = height * width > kMaxCells ||
                      std::max(height, width) * depth_ > kMaxPanelBytes ||
                      (height + width) * depth_ + height * width * kBytesPerCell > budget_bytes;
    // Below one aligned tile, splitting saves nothing.
    if (over && std::max(height, width) > kAlignment) return OverBudget{2};

    const Buffer<std::int8_t> rows = expand(matrix, block.rows);
    const Buffer<std::int8_t> columns = expand(columns_, block.columns);
    DenseCounts counts{stream_.allocate<std::int32_t>(height * width),
                       static_cast<std::uint32_t>(width)};
    const std::int32_t one = 1;
    const std::int32_t zero = 0;
    const auto depth = static_cast<int>(depth_);
    // cuBLAS writes column by column, so asking for the transpose gives the block row by row.
    check_blas(cublasGemmEx(handle_.get(), CUBLAS_OP_T, CUBLAS_OP_N, static_cast<int>(width),
                            static_cast<int>(height), depth, &one, columns.data(), CUDA_R_8I, depth,
                            rows.data(), CUDA_R_8I, depth, &zero, counts.values.data(), CUDA_R_32I,
                            static_cast<int>(width), CUBLAS_COMPUTE_32I, CUBLAS_GEMM_DEFAULT),
               "cublasGemmEx");
    return counts;
  }

 private:
  Buffer<std::int8_t> expand(const TokenRows& matrix, Span classes) const {
    auto panel = stream_.zeros<std::int8_t>(padded(classes.size()) * depth_);
    for_each_entry(stream_, matrix.offsets.data() + classes.begin, classes.size(),
                   matrix.entries(classes),
                   SetPanelBytes{matrix.tokens.data(), depth_, panel.data()});
    return panel;
  }

  const Stream& stream_;
  const TokenRows& columns_;
  std::uint64_t depth_;
  Owned<cublasHandle_t, cublasDestroy> handle_;
};

}  // namespace

std::unique_ptr<Product> make_dense_product(const Stream& stream, const TokenRows& columns) {
  return std::make_unique<DenseProduct>(stream, columns);
}

}  // namespace mmcc::gpu
