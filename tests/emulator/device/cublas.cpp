// Stand-ins for cuBLAS: the 8-bit product, only in the layout that suits every GPU's tensor cores.
#include <cublas_v2.h>

#include <cstring>

#include "state.hpp"

using namespace mmcc::emulator;

namespace {

constexpr int kTile = 16;

struct BlasHandle : Object {
  cudaStream_t stream = nullptr;
};

template <typename Body>
cublasStatus_t blas_call(const char* name, Call call, Body body) {
  constexpr Statuses<cublasStatus_t> kStatuses{
      CUBLAS_STATUS_NOT_INITIALIZED, CUBLAS_STATUS_ALLOC_FAILED, CUBLAS_STATUS_ALLOC_FAILED,
      CUBLAS_STATUS_EXECUTION_FAILED, CUBLAS_STATUS_INVALID_VALUE};
  return api_call(kStatuses, name, call, body);
}

// Column-major.
template <typename T>
struct Panel {
  T* cells;
  int rows;
  int columns;
  int leading;

  T* column(int j) const { return cells + static_cast<std::size_t>(j) * leading; }

  void require_valid(const char* what) const {
    require(rows > 0 && columns > 0, "skip the library for an empty operand");
    require(rows % kTile == 0 && columns % kTile == 0, "a size is not a multiple of 16");
    require(leading % kTile == 0, "a leading dimension is not a multiple of 16");
    require(leading >= rows, "a leading dimension is shorter than a column");
    require_device(cells, (static_cast<std::size_t>(columns - 1) * leading + rows) * sizeof(T),
                   what);
    require(reinterpret_cast<std::uintptr_t>(cells) % kTile == 0, "a pointer is not aligned to 16");
  }
};

using Bytes = Panel<const std::int8_t>;

template <typename Visit>
void for_each_nonzero(const Bytes& panel, int j, Visit visit) {
  const std::int8_t* column = panel.column(j);
  for (int base = 0; base < panel.rows; base += sizeof(std::uint64_t)) {
    std::uint64_t word = 0;
    std::memcpy(&word, column + base, sizeof(word));
    if (word == 0) continue;
    for (int i = base; i < base + static_cast<int>(sizeof(word)); ++i) {
      if (column[i] != 0) visit(i, column[i]);
    }
  }
}

// The operands are mostly zeros, so the work goes by their other entries.
void multiply(int alpha, const Bytes& a, const Bytes& b, int beta, const Panel<std::int32_t>& c) {
  std::vector<std::vector<std::pair<int, int>>> rows_of_a(a.rows);
  for (int i = 0; i < a.columns; ++i) {
    for_each_nonzero(a, i, [&](int k, int value) { rows_of_a[k].emplace_back(i, alpha * value); });
  }
  for (int j = 0; j < b.columns; ++j) {
    std::int32_t* sums = c.column(j);
    if (beta == 0) std::memset(sums, 0, c.rows * sizeof(*sums));
    for_each_nonzero(b, j, [&](int k, int value) {
      for (const auto& [i, factor] : rows_of_a[k]) sums[i] += factor * value;
    });
  }
}

}  // namespace

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  return blas_call(__func__, Call::kFallible, [&] { create<BlasHandle>(handle); });
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  return blas_call(__func__, Call::kRelease, [&] { destroy<BlasHandle>(handle); });
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  return blas_call(__func__, Call::kFallible, [&] {
    queue_of(stream);
    find<BlasHandle>(handle).stream = stream;
  });
}

cublasStatus_t cublasGemmEx(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b,
                            int m, int n, int k, const void* alpha, const void* a,
                            cudaDataType a_type, int lda, const void* b, cudaDataType b_type,
                            int ldb, const void* beta, void* c, cudaDataType c_type, int ldc,
                            cublasComputeType_t compute_type, cublasGemmAlgo_t /*algorithm*/) {
  return blas_call(__func__, Call::kFallible, [&] {
    queue_of(find<BlasHandle>(handle).stream);
    require(a_type == CUDA_R_8I && b_type == CUDA_R_8I && c_type == CUDA_R_32I &&
                compute_type == CUBLAS_COMPUTE_32I,
            "the types must be int8 in and int32 out");
    require(op_a == CUBLAS_OP_T && op_b == CUBLAS_OP_N, "tensor cores need only A transposed");
    require_host(alpha, "alpha");
    require_host(beta, "beta");
    const int scale = *static_cast<const std::int32_t*>(alpha);
    const int keep = *static_cast<const std::int32_t*>(beta);
    require((scale == 0 || scale == 1) && (keep == 0 || keep == 1),
            "alpha and beta must be an int32 of 0 or 1");
    const Bytes left{static_cast<const std::int8_t*>(a), k, m, lda};
    const Bytes right{static_cast<const std::int8_t*>(b), k, n, ldb};
    const Panel<std::int32_t> result{static_cast<std::int32_t*>(c), m, n, ldc};
    left.require_valid("A");
    right.require_valid("B");
    result.require_valid("C");
    if (!state().machine.int8_gemm) fail(CUBLAS_STATUS_NOT_SUPPORTED);
    multiply(scale, left, right, keep, result);
    ++state().counters.gemm_calls;
  });
}

const char* cublasGetStatusString(cublasStatus_t status) {
  if (status == CUBLAS_STATUS_SUCCESS) return "success";
  if (status == CUBLAS_STATUS_ALLOC_FAILED) return "allocation failed";
  if (status == CUBLAS_STATUS_NOT_SUPPORTED) return "not supported";
  return status == CUBLAS_STATUS_EXECUTION_FAILED ? "execution failed" : "invalid value";
}
