// One sparse matrix product by cuSPARSE, with its sequence of calls and its buffers.
#pragma once

#include <cusparse.h>

#include "product.cuh"

namespace mmcc::gpu {

// Compressed rows, each sorted and free of repeats.
struct SparseOperand {
  std::int64_t rows;
  std::int64_t columns;
  std::int64_t entries;
  std::int32_t* offsets;
  std::int32_t* indices;
  float* values;
};

class Spgemm {
 public:
  explicit Spgemm(const Stream& stream);

  // Neither operand may be empty, and their values must be positive.
  SparseCounts multiply(const SparseOperand& left, const SparseOperand& right);

 private:
  const Stream& stream_;
  Owned<cusparseHandle_t, cusparseDestroy> handle_;
};

}  // namespace mmcc::gpu
