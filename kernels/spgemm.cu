#include "spgemm.cuh"

namespace mmcc::gpu {
namespace {

void check_sparse(cusparseStatus_t status, const char* call) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  fail(status == CUSPARSE_STATUS_INSUFFICIENT_RESOURCES || status == CUSPARSE_STATUS_ALLOC_FAILED,
       call, cusparseGetErrorString(status));
}

Owned<cusparseSpMatDescr_t, cusparseDestroySpMat> describe(const SparseOperand& matrix) {
  cusparseSpMatDescr_t description = nullptr;
  check_sparse(cusparseCreateCsr(&description, matrix.rows, matrix.columns, matrix.entries,
                                 matrix.offsets, matrix.indices, matrix.values, CUSPARSE_INDEX_32I,
                                 CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, CUDA_R_32F),
               "cusparseCreateCsr");
  return Owned<cusparseSpMatDescr_t, cusparseDestroySpMat>(description);
}

struct FindAnyProduct {
  const std::int32_t* left_indices;
  const std::int32_t* right_offsets;
  std::uint32_t* found;

  __device__ void operator()(std::uint64_t entry, bool in_range) const {
    const std::int32_t* row = in_range ? right_offsets + left_indices[entry] : nullptr;
    if (__any_sync(kAllLanes, in_range && row[0] != row[1]) != 0 && lane_id() == 0)
      atomicExch(found, 1U);
  }
};

// On too large a product, cuSPARSE has been seen to report success and return nothing (CuPy's issue
// 10033). A smaller block then works.
void require_empty_product(const Stream& stream, const SparseOperand& left,
                           const SparseOperand& right) {
  const auto found = stream.zeros<std::uint32_t>(1);
  for_each_in_blocks(stream, left.entries,
                     FindAnyProduct{left.indices, right.offsets, found.data()});
  if (stream.read(found.data()) != 0)
    fail(true, "cusparseSpGEMM_compute", "it returned no entries for a product that has some");
}

}  // namespace

Spgemm::Spgemm(const Stream& stream) : stream_(stream) {
  stream.trim();
  cusparseHandle_t handle = nullptr;
  check_sparse(cusparseCreate(&handle), "cusparseCreate");
  handle_.reset(handle);
  check_sparse(cusparseSetStream(handle, stream.get()), "cusparseSetStream");
}

SparseCounts Spgemm::multiply(const SparseOperand& left, const SparseOperand& right) {
  SparseCounts result{stream_.allocate<std::int32_t>(left.rows + 1), {}, {}};
  const auto a = describe(left);
  const auto b = describe(right);
  const auto c = describe({left.rows, right.columns, 0, result.offsets.data(), nullptr, nullptr});
  cusparseSpGEMMDescr_t created = nullptr;
  check_sparse(cusparseSpGEMM_createDescr(&created), "cusparseSpGEMM_createDescr");
  const Owned<cusparseSpGEMMDescr_t, cusparseSpGEMM_destroyDescr> plan(created);

  const float one = 1;
  const float zero = 0;
  const auto call = [&](auto step, const char* name, auto... buffer) {
    check_sparse(step(handle_.get(), CUSPARSE_OPERATION_NON_TRANSPOSE,
                      CUSPARSE_OPERATION_NON_TRANSPOSE, &one, a.get(), b.get(), &zero, c.get(),
                      CUDA_R_32F, CUSPARSE_SPGEMM_DEFAULT, plan.get(), buffer...),
                 name);
  };
  // A step is called once for its buffer's size and once to run. The buffer outlives the copy.
  const auto call_twice = [&](auto step, const char* name) {
    std::size_t bytes = 0;
    call(step, name, &bytes, nullptr);
    auto buffer = stream_.allocate<char>(bytes);
    call(step, name, &bytes, buffer.data());
    return buffer;
  };
  const Buffer<char> estimate =
      call_twice(cusparseSpGEMM_workEstimation, "cusparseSpGEMM_workEstimation");
  const Buffer<char> work = call_twice(cusparseSpGEMM_compute, "cusparseSpGEMM_compute");

  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t entries = 0;
  check_sparse(cusparseSpMatGetSize(c.get(), &rows, &columns, &entries), "cusparseSpMatGetSize");
  if (entries <= 0) {
    require_empty_product(stream_, left, right);
    return {stream_.zeros<std::int32_t>(left.rows + 1), {}, {}};
  }
  result.columns = stream_.allocate<std::int32_t>(entries);
  result.values = stream_.allocate<float>(entries);
  check_sparse(cusparseCsrSetPointers(c.get(), result.offsets.data(), result.columns.data(),
                                      result.values.data()),
               "cusparseCsrSetPointers");
  call(cusparseSpGEMM_copy, "cusparseSpGEMM_copy");
  // Also keeps the descriptors alive until the copy has run.
  if (stream_.read(result.values.data()) == 0)
    fail(true, "cusparseSpGEMM_copy", "it returned zeros");
  return result;
}

}  // namespace mmcc::gpu
