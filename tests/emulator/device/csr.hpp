// Compressed rows in device memory: cuSPARSE's rules for them, and their product.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "state.hpp"

namespace mmcc::emulator {

struct Csr {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t entries = 0;
  std::int32_t* offsets = nullptr;
  std::int32_t* indices = nullptr;
  float* values = nullptr;

  bool operator==(const Csr&) const = default;

  void require_arrays() const {
    require_device(offsets, (rows + 1) * sizeof(*offsets), "an array of offsets");
    if (entries == 0) return;
    require_device(indices, entries * sizeof(*indices), "an array of columns");
    require_device(values, entries * sizeof(*values), "an array of values");
  }

  void require_operand() const {
    require(entries != 0, "skip the library for an empty operand");
    require(
        offsets[0] == 0 && offsets[rows] == entries && std::is_sorted(offsets, offsets + rows + 1),
        "offsets must rise from 0 to the number of entries");
    for (std::int64_t row = 0; row < rows; ++row) {
      std::int32_t previous = -1;
      for (std::int32_t at = offsets[row]; at < offsets[row + 1]; previous = indices[at++]) {
        require(indices[at] >= 0 && indices[at] < columns, "a column is out of range");
        require(indices[at] > previous, "a row must be sorted and free of duplicates");
      }
    }
  }
};

struct CsrProduct {
  std::vector<std::int32_t> offsets;
  std::vector<std::int32_t> indices;
  std::vector<float> values;
};

inline std::uint64_t count_products(const Csr& a, const Csr& b) {
  std::uint64_t products = 0;
  for (std::int64_t at = 0; at < a.entries; ++at) {
    products += b.offsets[a.indices[at] + 1] - b.offsets[a.indices[at]];
  }
  return products;
}

// Gustavson's method.
inline CsrProduct multiply(const Csr& a, const Csr& b) {
  struct Sum {
    std::int32_t row = -1;
    float value = 0;
  };
  std::vector<Sum> sums(b.columns);
  CsrProduct c{{0}, {}, {}};
  for (std::int32_t row = 0; row < a.rows; ++row) {
    for (std::int32_t left = a.offsets[row]; left < a.offsets[row + 1]; ++left) {
      const std::int32_t middle = a.indices[left];
      const float factor = a.values[left];
      const std::int32_t end = b.offsets[middle + 1];
      for (std::int32_t right = b.offsets[middle]; right < end; ++right) {
        Sum& sum = sums[b.indices[right]];
        if (sum.row != row) {
          sum = {row, 0};
          c.indices.push_back(b.indices[right]);
        }
        sum.value += factor * b.values[right];
      }
    }
    std::sort(c.indices.begin() + c.offsets.back(), c.indices.end());
    for (std::size_t at = c.offsets.back(); at < c.indices.size(); ++at) {
      c.values.push_back(sums[c.indices[at]].value);
    }
    c.offsets.push_back(static_cast<std::int32_t>(c.indices.size()));
  }
  return c;
}

}  // namespace mmcc::emulator
