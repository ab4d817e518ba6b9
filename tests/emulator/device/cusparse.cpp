// Stand-ins for cuSPARSE's SpGEMM, which hold the caller to its order of calls and its buffers.
#include <cusparse.h>

#include <cstring>
#include <limits>
#include <utility>

#include "csr.hpp"

using namespace mmcc::emulator;

namespace {

constexpr std::size_t kBytesPerProduct = 16;
constexpr std::size_t kLeanBytesPerProduct = 8;

// The real default algorithm has been seen to fail just above this.
constexpr std::int64_t kMaxDefaultRows = 1 << 22;

struct SparseHandle : Object {
  cudaStream_t stream = nullptr;
};

struct Matrix : Object {
  Csr csr;
};

// The call that a descriptor expects next.
enum class Stage { kSizeWork, kWork, kSizeCompute, kEstimate, kCompute, kCopy, kSpent };

struct HeldBuffer {
  const void* start;
  std::uint64_t serial;
};

struct Plan : Object {
  Stage stage = Stage::kSizeWork;
  cusparseSpGEMMAlg_t algorithm{};
  Csr a;
  Csr b;
  const Matrix* c = nullptr;
  std::uint64_t products = 0;
  std::size_t asked_bytes = 0;
  std::vector<HeldBuffer> buffers;
  CsrProduct result;

  bool lean() const {
    return algorithm == CUSPARSE_SPGEMM_ALG2 || algorithm == CUSPARSE_SPGEMM_ALG3;
  }

  const Allocation& use_buffer(void* buffer, std::size_t bytes) const {
    require(buffer != nullptr, "a null buffer on a second call asks for the size again");
    require(bytes >= asked_bytes, "the buffer is smaller than was asked for");
    const Allocation& allocation = require_device(buffer, bytes, "the buffer");
    for (const HeldBuffer& held : buffers) require(held.start != buffer, "the buffer is in use");
    return allocation;
  }

  void hold_buffer(void* buffer, std::size_t bytes) {
    buffers.push_back({buffer, use_buffer(buffer, bytes).serial});
  }
};

// The arguments that every step shares.
struct Step {
  cusparseHandle_t handle;
  cusparseOperation_t op_a;
  cusparseOperation_t op_b;
  const void* alpha;
  cusparseConstSpMatDescr_t a;
  cusparseConstSpMatDescr_t b;
  const void* beta;
  cusparseSpMatDescr_t c;
  cudaDataType type;
  cusparseSpGEMMAlg_t algorithm;
  cusparseSpGEMMDescr_t plan;
};

template <typename Body>
cusparseStatus_t sparse_call(const char* name, Call call, Body body) {
  constexpr Statuses<cusparseStatus_t> kStatuses{
      CUSPARSE_STATUS_NOT_INITIALIZED, CUSPARSE_STATUS_ALLOC_FAILED,
      CUSPARSE_STATUS_INSUFFICIENT_RESOURCES, CUSPARSE_STATUS_EXECUTION_FAILED,
      CUSPARSE_STATUS_INVALID_VALUE};
  return api_call(kStatuses, name, call, body);
}

void begin_product(Plan& plan, const Csr& a, const Csr& b, const Matrix& c) {
  require(a.columns == b.rows && c.csr.rows == a.rows && c.csr.columns == b.columns,
          "the shapes do not agree");
  require(c.csr.entries == 0 && c.csr.indices == nullptr && c.csr.values == nullptr,
          "C must start with no entries, and null columns and values");
  a.require_operand();
  b.require_operand();
  plan.a = a;
  plan.b = b;
  plan.c = &c;
  plan.products = count_products(a, b);
}

Plan& checked_plan(const Step& step) {
  queue_of(find<SparseHandle>(step.handle).stream);
  require(step.op_a == CUSPARSE_OPERATION_NON_TRANSPOSE && step.op_b == step.op_a,
          "an operand cannot be transposed");
  require(step.type == CUDA_R_32F, "values must be float");
  require_host(step.alpha, "alpha");
  require_host(step.beta, "beta");
  require(*static_cast<const float*>(step.alpha) == 1 && *static_cast<const float*>(step.beta) == 0,
          "alpha must be 1 and beta 0");
  Plan& plan = find<Plan>(step.plan);
  require(plan.stage != Stage::kSpent, "each product needs a new descriptor");
  const Csr& a = find<Matrix>(step.a).csr;
  const Csr& b = find<Matrix>(step.b).csr;
  const Matrix& c = find<Matrix>(step.c);
  for (const Csr* matrix : {&a, &b}) matrix->require_arrays();
  if (plan.stage == Stage::kSizeWork) {
    plan.algorithm = step.algorithm;
    begin_product(plan, a, b, c);
  }
  require(plan.a == a && plan.b == b && plan.c == &c && plan.algorithm == step.algorithm,
          "the operands or the algorithm changed between calls");
  for (const HeldBuffer& held : plan.buffers) {
    const Allocation* allocation = allocation_at(held.start);
    require(allocation != nullptr && allocation->serial == held.serial,
            "buffers 1 and 2 must live until after the copy");
  }
  return plan;
}

// The body returns the next stage. A step that fails leaves its descriptor unusable.
template <typename Body>
cusparseStatus_t run_step(const char* name, const Step& step, Body body) {
  const cusparseStatus_t status = sparse_call(name, Call::kFallible, [&] {
    Plan& plan = checked_plan(step);
    plan.stage = body(plan);
  });
  const auto found = state().objects.find(step.plan);
  if (status != CUSPARSE_STATUS_SUCCESS && found != state().objects.end()) {
    if (auto* plan = dynamic_cast<Plan*>(found->second.get())) plan->stage = Stage::kSpent;
  }
  return status;
}

void require_order(bool holds) { require(holds, "the calls are out of order"); }

}  // namespace

cusparseStatus_t cusparseCreate(cusparseHandle_t* handle) {
  return sparse_call(__func__, Call::kFallible, [&] { create<SparseHandle>(handle); });
}

cusparseStatus_t cusparseDestroy(cusparseHandle_t handle) {
  return sparse_call(__func__, Call::kRelease, [&] { destroy<SparseHandle>(handle); });
}

cusparseStatus_t cusparseSetStream(cusparseHandle_t handle, cudaStream_t stream) {
  return sparse_call(__func__, Call::kFallible, [&] {
    queue_of(stream);
    find<SparseHandle>(handle).stream = stream;
  });
}

cusparseStatus_t cusparseCreateCsr(cusparseSpMatDescr_t* matrix, int64_t rows, int64_t columns,
                                   int64_t entries, void* offsets, void* indices, void* values,
                                   cusparseIndexType_t offset_type, cusparseIndexType_t index_type,
                                   cusparseIndexBase_t base, cudaDataType type) {
  return sparse_call(__func__, Call::kFallible, [&] {
    require(offset_type == CUSPARSE_INDEX_32I && index_type == CUSPARSE_INDEX_32I &&
                base == CUSPARSE_INDEX_BASE_ZERO,
            "indices must have 32 bits and start at 0");
    require(type == CUDA_R_32F, "values must be float");
    for (const std::int64_t size : {rows, columns, entries}) {
      require(size >= 0 && size <= std::numeric_limits<std::int32_t>::max(),
              "a size does not fit the index type");
    }
    const Csr csr{rows,
                  columns,
                  entries,
                  static_cast<std::int32_t*>(offsets),
                  static_cast<std::int32_t*>(indices),
                  static_cast<float*>(values)};
    csr.require_arrays();
    create<Matrix>(matrix).csr = csr;
  });
}

cusparseStatus_t cusparseDestroySpMat(cusparseConstSpMatDescr_t matrix) {
  return sparse_call(__func__, Call::kRelease, [&] { destroy<Matrix>(matrix); });
}

cusparseStatus_t cusparseSpMatGetSize(cusparseConstSpMatDescr_t matrix, int64_t* rows,
                                      int64_t* columns, int64_t* entries) {
  return sparse_call(__func__, Call::kFallible, [&] {
    const Csr& csr = find<Matrix>(matrix).csr;
    *rows = csr.rows;
    *columns = csr.columns;
    *entries = csr.entries;
  });
}

cusparseStatus_t cusparseCsrSetPointers(cusparseSpMatDescr_t matrix, void* offsets, void* indices,
                                        void* values) {
  return sparse_call(__func__, Call::kFallible, [&] {
    Csr& csr = find<Matrix>(matrix).csr;
    csr.offsets = static_cast<std::int32_t*>(offsets);
    csr.indices = static_cast<std::int32_t*>(indices);
    csr.values = static_cast<float*>(values);
    csr.require_arrays();
  });
}

cusparseStatus_t cusparseSpGEMM_createDescr(cusparseSpGEMMDescr_t* plan) {
  return sparse_call(__func__, Call::kFallible, [&] { create<Plan>(plan); });
}

cusparseStatus_t cusparseSpGEMM_destroyDescr(cusparseSpGEMMDescr_t plan) {
  return sparse_call(__func__, Call::kRelease, [&] { destroy<Plan>(plan); });
}

cusparseStatus_t cusparseSpGEMM_workEstimation(
    cusparseHandle_t handle, cusparseOperation_t op_a, cusparseOperation_t op_b, const void* alpha,
    cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b, const void* beta,
    cusparseSpMatDescr_t c, cudaDataType type, cusparseSpGEMMAlg_t algorithm,
    cusparseSpGEMMDescr_t descriptor, size_t* bytes, void* buffer) {
  const Step step{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, descriptor};
  return run_step(__func__, step, [&](Plan& plan) {
    if (plan.stage == Stage::kSizeWork) {
      require_order(buffer == nullptr);
      *bytes = plan.asked_bytes = (plan.a.rows + plan.a.entries) * sizeof(std::int32_t);
      return Stage::kWork;
    }
    require_order(plan.stage == Stage::kWork);
    plan.hold_buffer(buffer, *bytes);
    if (plan.products > state().machine.max_products ||
        (!plan.lean() && plan.a.rows > kMaxDefaultRows)) {
      fail(Fault::kInsufficientResources);
    }
    return Stage::kSizeCompute;
  });
}

cusparseStatus_t cusparseSpGEMM_estimateMemory(
    cusparseHandle_t handle, cusparseOperation_t op_a, cusparseOperation_t op_b, const void* alpha,
    cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b, const void* beta,
    cusparseSpMatDescr_t c, cudaDataType type, cusparseSpGEMMAlg_t algorithm,
    cusparseSpGEMMDescr_t descriptor, float chunk_fraction, size_t* bytes, void* buffer,
    size_t* compute_bytes) {
  const Step step{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, descriptor};
  return run_step(__func__, step, [&](Plan& plan) {
    require(plan.lean(), "only ALG2 and ALG3 estimate memory");
    require(algorithm != CUSPARSE_SPGEMM_ALG3 || (chunk_fraction > 0 && chunk_fraction <= 1),
            "the chunk fraction must be in (0, 1]");
    if (plan.stage == Stage::kSizeCompute) {
      require_order(buffer == nullptr);
      *bytes = plan.asked_bytes = plan.a.entries * sizeof(std::int64_t);
      return Stage::kEstimate;
    }
    require_order(plan.stage == Stage::kEstimate);
    plan.use_buffer(buffer, *bytes);
    require_host(compute_bytes, "the size of buffer 2");
    *compute_bytes = plan.asked_bytes = plan.products * kLeanBytesPerProduct;
    return Stage::kCompute;
  });
}

cusparseStatus_t cusparseSpGEMM_compute(cusparseHandle_t handle, cusparseOperation_t op_a,
                                        cusparseOperation_t op_b, const void* alpha,
                                        cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b,
                                        const void* beta, cusparseSpMatDescr_t c, cudaDataType type,
                                        cusparseSpGEMMAlg_t algorithm,
                                        cusparseSpGEMMDescr_t descriptor, size_t* bytes,
                                        void* buffer) {
  const Step step{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, descriptor};
  return run_step(__func__, step, [&](Plan& plan) {
    if (plan.stage == Stage::kSizeCompute && !plan.lean()) {
      require_order(buffer == nullptr);
      *bytes = plan.asked_bytes = plan.products * kBytesPerProduct;
      return Stage::kCompute;
    }
    require_order(plan.stage == Stage::kCompute);
    plan.hold_buffer(buffer, *bytes);
    Csr& output = find<Matrix>(c).csr;
    output.require_arrays();
    plan.result = plan.products > state().machine.max_sound_products
                      ? CsrProduct{std::vector<std::int32_t>(output.rows + 1), {}, {}}
                      : multiply(plan.a, plan.b);
    output.entries = static_cast<std::int64_t>(plan.result.indices.size());
    // The offsets mean nothing until the copy.
    std::memset(output.offsets, kPoison, (output.rows + 1) * sizeof(*output.offsets));
    return Stage::kCopy;
  });
}

cusparseStatus_t cusparseSpGEMM_copy(cusparseHandle_t handle, cusparseOperation_t op_a,
                                     cusparseOperation_t op_b, const void* alpha,
                                     cusparseConstSpMatDescr_t a, cusparseConstSpMatDescr_t b,
                                     const void* beta, cusparseSpMatDescr_t c, cudaDataType type,
                                     cusparseSpGEMMAlg_t algorithm,
                                     cusparseSpGEMMDescr_t descriptor) {
  const Step step{handle, op_a, op_b, alpha, a, b, beta, c, type, algorithm, descriptor};
  return run_step(__func__, step, [&](Plan& plan) {
    require_order(plan.stage == Stage::kCopy);
    const Csr& output = plan.c->csr;
    output.require_arrays();
    const CsrProduct result = std::move(plan.result);
    std::copy(result.offsets.begin(), result.offsets.end(), output.offsets);
    std::copy(result.indices.begin(), result.indices.end(), output.indices);
    std::copy(result.values.begin(), result.values.end(), output.values);
    ++state().counters.spgemm_products;
    state().counters.intermediate_products += plan.products;
    return Stage::kSpent;
  });
}

const char* cusparseGetErrorString(cusparseStatus_t status) {
  if (status == CUSPARSE_STATUS_SUCCESS) return "success";
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) return "allocation failed";
  if (status == CUSPARSE_STATUS_INSUFFICIENT_RESOURCES) return "insufficient resources";
  return status == CUSPARSE_STATUS_EXECUTION_FAILED ? "execution failed" : "invalid value";
}
