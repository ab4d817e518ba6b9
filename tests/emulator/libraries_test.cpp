// The stand-ins for cuBLAS and cuSPARSE multiply correctly and refuse each kind of misuse.
#include <cublas_v2.h>
#include <cusparse.h>

#include "core/random.hpp"
#include "fixture.hpp"

namespace mmcc::emulator {
namespace {

struct GemmCall {
  cublasOperation_t op_a = CUBLAS_OP_T;
  int m = 16;
  int lda = 48;
  int a_offset = 0;
  int alpha = 1;
  cudaDataType type = CUDA_R_8I;
};

TEST_F(EmulatorTest, GemmMatchesThePlainSumAndChecksItsLayout) {
  Random random(1);
  std::vector<std::int8_t> cells(48 * 32);
  for (auto& cell : cells) cell = static_cast<std::int8_t>(static_cast<int>(random.below(5)) - 2);
  const std::int8_t* panel = upload(cells);
  int* sums = allocate<int>(16 * 32);
  cublasHandle_t handle = nullptr;
  ASSERT_EQ(cublasCreate(&handle), CUBLAS_STATUS_SUCCESS);
  const auto gemm = [&](GemmCall call) {
    const int zero = 0;
    return cublasGemmEx(handle, call.op_a, CUBLAS_OP_N, call.m, 32, 32, &call.alpha,
                        panel + call.a_offset, call.type, call.lda, panel, call.type, 32, &zero,
                        sums, CUDA_R_32I, 16, CUBLAS_COMPUTE_32I, CUBLAS_GEMM_DEFAULT);
  };
  EXPECT_VIOLATION(gemm({}), "default stream");
  cublasSetStream(handle, stream);
  EXPECT_EQ(gemm({}), CUBLAS_STATUS_SUCCESS);
  std::vector<int> expected(16 * 32);
  for (int at = 0; at < 16 * 32; ++at) {
    for (int k = 0; k < 32; ++k) expected[at] += cells[at % 16 * 48 + k] * cells[at / 16 * 32 + k];
  }
  EXPECT_EQ(download(sums, expected.size()), expected);

  EXPECT_VIOLATION(gemm({.op_a = CUBLAS_OP_N}), "transposed");
  EXPECT_VIOLATION(gemm({.m = 0}), "empty");
  EXPECT_VIOLATION(gemm({.m = 15}), "a size is not");
  EXPECT_VIOLATION(gemm({.lda = 33}), "leading dimension is not");
  EXPECT_VIOLATION(gemm({.lda = 16}), "shorter");
  EXPECT_VIOLATION(gemm({.lda = 112}), "A runs past");
  EXPECT_VIOLATION(gemm({.a_offset = 2}), "aligned");
  EXPECT_VIOLATION(gemm({.alpha = 0x3f800000}), "int32");  // 1.0f
  EXPECT_VIOLATION(gemm({.type = CUDA_R_32F}), "int8");
  fail_call(0, Fault::kOutOfMemory);
  EXPECT_EQ(gemm({}), CUBLAS_STATUS_ALLOC_FAILED);
  EXPECT_EQ(counters().gemm_calls, 1U);
  cublasDestroy(handle);
}

// Squares a matrix of two rows, one call at a time.
class Spgemm : public EmulatorTest {
 protected:
  void TearDown() override {
    finish();
    EmulatorTest::TearDown();
  }

  void start(const std::vector<int>& offsets = {0, 2, 3},
             const std::vector<int>& columns = {0, 1, 1}) {
    finish();
    cusparseCreate(&handle);
    cusparseSetStream(handle, stream);
    cusparseSpGEMM_createDescr(&plan);
    describe(&a, columns.size(), upload(offsets), upload(columns), upload<float>({1, 2, 3}));
    c_offsets = allocate<int>(3);
    describe(&c, 0, c_offsets, nullptr, nullptr);
  }

  void finish() {
    if (handle == nullptr) return;
    cusparseSpGEMM_destroyDescr(plan);
    cusparseDestroySpMat(a);
    cusparseDestroySpMat(c);
    cusparseDestroy(handle);
  }

  static cusparseStatus_t describe(cusparseSpMatDescr_t* matrix, std::int64_t entries, int* offsets,
                                   int* columns, float* values, cudaDataType type = CUDA_R_32F) {
    return cusparseCreateCsr(matrix, 2, 2, entries, offsets, columns, values, CUSPARSE_INDEX_32I,
                             CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, type);
  }

  template <typename Step, typename... Rest>
  cusparseStatus_t call(Step step, Rest... rest) {
    const float zero = 0;
    return step(handle, op, op, &alpha, a, a, &zero, c, CUDA_R_32F, algorithm, plan, rest...);
  }

  template <typename Step>
  cusparseStatus_t ask(Step step) {
    return call(step, &bytes, nullptr);
  }

  template <typename Step>
  cusparseStatus_t ask_and_run(Step step) {
    ask(step);
    return call(step, &bytes, allocate<char>(bytes));
  }

  void expect_square() {
    std::int64_t side = 0;
    std::int64_t entries = 0;
    cusparseSpMatGetSize(c, &side, &side, &entries);
    ASSERT_EQ(entries, 3);
    int* columns = allocate<int>(3);
    auto* values = allocate<float>(3);
    cusparseCsrSetPointers(c, c_offsets, columns, values);
    EXPECT_THAT(download(c_offsets, 3), testing::Each(static_cast<int>(kPoisonWord)));
    EXPECT_EQ(call(cusparseSpGEMM_copy), CUSPARSE_STATUS_SUCCESS);
    EXPECT_THAT(download(c_offsets, 3), testing::ElementsAre(0, 2, 3));
    EXPECT_THAT(download(columns, 3), testing::ElementsAre(0, 1, 1));
    EXPECT_THAT(download(values, 3), testing::ElementsAre(1, 8, 9));
    EXPECT_EQ(counters().spgemm_products, 1U);
  }

  cusparseHandle_t handle = nullptr;
  cusparseSpGEMMDescr_t plan = nullptr;
  cusparseSpMatDescr_t a = nullptr;
  cusparseSpMatDescr_t c = nullptr;
  int* c_offsets = nullptr;
  cusparseSpGEMMAlg_t algorithm = CUSPARSE_SPGEMM_DEFAULT;
  cusparseOperation_t op = CUSPARSE_OPERATION_NON_TRANSPOSE;
  float alpha = 1;
  std::size_t bytes = 0;
};

TEST_F(Spgemm, TheDefaultAlgorithmMultipliesOnceForEachDescriptor) {
  start();
  ask_and_run(cusparseSpGEMM_workEstimation);
  ask_and_run(cusparseSpGEMM_compute);
  EXPECT_EQ(bytes, 4U * 16);
  expect_square();
  EXPECT_VIOLATION(ask(cusparseSpGEMM_workEstimation), "new descriptor");
}

TEST_F(Spgemm, ALeanAlgorithmEstimatesMemoryAndMayFreeThatBuffer) {
  algorithm = CUSPARSE_SPGEMM_ALG3;
  start();
  ask_and_run(cusparseSpGEMM_workEstimation);
  std::size_t third_bytes = 0;
  void* third = nullptr;
  call(cusparseSpGEMM_estimateMemory, 0.2F, &third_bytes, nullptr, nullptr);
  cudaMalloc(&third, third_bytes);
  call(cusparseSpGEMM_estimateMemory, 0.2F, &third_bytes, third, &bytes);
  cudaFree(third);
  call(cusparseSpGEMM_compute, &bytes, allocate<char>(bytes));
  expect_square();
}

TEST_F(Spgemm, TooManyProductsAreRefused) {
  reset({.max_products = 3});
  start();
  EXPECT_EQ(ask_and_run(cusparseSpGEMM_workEstimation), CUSPARSE_STATUS_INSUFFICIENT_RESOURCES);
  EXPECT_VIOLATION(ask(cusparseSpGEMM_compute), "new descriptor");
}

TEST_F(Spgemm, OperandsAreChecked) {
  const auto first_call = [&](const std::vector<int>& offsets, const std::vector<int>& columns) {
    start(offsets, columns);
    return ask(cusparseSpGEMM_workEstimation);
  };
  EXPECT_VIOLATION(first_call({1, 2, 3}, {0, 1, 1}), "rise from 0");
  EXPECT_VIOLATION(first_call({0, 2, 3}, {1, 0, 1}), "sorted");
  EXPECT_VIOLATION(first_call({0, 2, 3}, {1, 1, 1}), "duplicates");
  EXPECT_VIOLATION(first_call({0, 2, 3}, {0, 2, 1}), "out of range");
  EXPECT_VIOLATION(first_call({0, 0, 0}, {}), "empty");
  alpha = 2;
  EXPECT_VIOLATION(first_call({0, 1, 1}, {0}), "alpha");
  op = CUSPARSE_OPERATION_TRANSPOSE;
  EXPECT_VIOLATION(first_call({0, 1, 1}, {0}), "transposed");
  cusparseSpMatDescr_t unmade = nullptr;
  EXPECT_VIOLATION(describe(&unmade, 0, nullptr, nullptr, nullptr), "offsets");
  EXPECT_VIOLATION(describe(&unmade, 1, c_offsets, c_offsets, nullptr), "array of values");
  EXPECT_VIOLATION(describe(&unmade, 0, c_offsets, nullptr, nullptr, CUDA_R_32I), "float");
}

TEST_F(Spgemm, CallsMustComeInOrder) {
  start();
  EXPECT_VIOLATION(ask(cusparseSpGEMM_compute), "out of order");
  start();
  ask_and_run(cusparseSpGEMM_workEstimation);
  EXPECT_VIOLATION(call(cusparseSpGEMM_estimateMemory, 0.2F, &bytes, nullptr, nullptr),
                   "only ALG2");
  start();
  ask_and_run(cusparseSpGEMM_workEstimation);
  ask_and_run(cusparseSpGEMM_compute);
  EXPECT_VIOLATION(call(cusparseSpGEMM_copy), "array of columns");
}

TEST_F(Spgemm, BuffersMustBeRealLargeEnoughAndAlive) {
  start();
  ask(cusparseSpGEMM_workEstimation);
  EXPECT_VIOLATION(ask(cusparseSpGEMM_workEstimation), "null buffer");
  start();
  ask(cusparseSpGEMM_workEstimation);
  EXPECT_VIOLATION(call(cusparseSpGEMM_workEstimation, &bytes, allocate<char>(bytes - 1)),
                   "past the end");
  start();
  ask(cusparseSpGEMM_workEstimation);
  void* buffer = nullptr;
  cudaMalloc(&buffer, bytes);
  call(cusparseSpGEMM_workEstimation, &bytes, buffer);
  cudaFree(buffer);
  EXPECT_VIOLATION(ask(cusparseSpGEMM_compute), "until after the copy");
}

}  // namespace
}  // namespace mmcc::emulator
