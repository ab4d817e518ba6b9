// The inverse of a small square basis, kept explicitly. It has a line for each basic variable, with
// an entry for each tight row.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace mmcc::exact {

class Inverse {
 public:
  std::size_t size() const { return size_; }
  double* line(std::size_t basic) { return &entries_[basic * stride_]; }
  const double* line(std::size_t basic) const { return &entries_[basic * stride_]; }

  // The identity.
  void reset(std::size_t size) {
    size_ = size;
    stride_ = size + kSpare;
    entries_.assign(size_ * stride_, 0);
    for (std::size_t i = 0; i < size; ++i) line(i)[i] = 1;
  }

  void multiply(std::span<const double> column, std::vector<double>& product) const {
    product.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      // A fixed order of partial sums gives the same bits at any vector width.
      const double* entries = line(i);
      std::array<double, 4> sums{};
      std::size_t r = 0;
      for (; r + sums.size() <= size_; r += sums.size()) {
        for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += entries[r + j] * column[r + j];
      }
      for (; r < size_; ++r) sums[0] += entries[r] * column[r];
      product[i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
  }

  void add_line(std::size_t to, std::size_t from, double factor) {
    if (factor == 0) return;
    double* sum = line(to);
    const double* term = line(from);
#pragma omp simd
    for (std::size_t r = 0; r < size_; ++r) sum[r] += factor * term[r];
  }

  void scale_line(std::size_t basic, double factor) {
    for (double& entry : std::span(line(basic), size_)) entry *= factor;
  }

  // Gives the basic's place to the variable whose column multiplies to product.
  void pivot(std::size_t basic, std::span<const double> product) {
    scale_line(basic, 1 / product[basic]);
    for (std::size_t i = 0; i < size_; ++i) {
      if (i != basic) add_line(i, basic, -product[i]);
    }
  }

  // Adds a row with these coefficients on the basics, and its slack as the last basic.
  void append(std::span<const double> coefficients) {
    if (size_ == stride_) widen();
    const std::size_t last = size_++;
    entries_.resize(size_ * stride_);
    std::fill_n(line(last), size_, 0);
    for (std::size_t i = 0; i < last; ++i) {
      line(i)[last] = 0;
      add_line(last, i, -coefficients[i]);
    }
    line(last)[last] = 1;
  }

  // Drops a row and the basic that is its slack. The last of each takes its place.
  void remove(std::size_t basic, std::size_t row) {
    const std::size_t last = --size_;
    if (basic != last) std::copy_n(line(last), last + 1, line(basic));
    for (std::size_t i = 0; i < last; ++i) line(i)[row] = line(i)[last];
    entries_.resize(size_ * stride_);
  }

  void swap_lines(std::size_t a, std::size_t b) {
    if (a != b) std::swap_ranges(line(a), line(a) + size_, line(b));
  }

 private:
  static constexpr std::size_t kSpare = 8;

  void widen() {
    std::vector<double> wider(size_ * (stride_ + kSpare));
    for (std::size_t i = 0; i < size_; ++i)
      std::copy_n(line(i), size_, &wider[i * (stride_ + kSpare)]);
    entries_ = std::move(wider);
    stride_ += kSpare;
  }

  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> entries_;
};

}  // namespace mmcc::exact
