// The stripe kernel: a population count down the columns of chosen bit rows.
//
// Counters are bit planes, one vector for each binary digit. Rows go through a tree of carry-save
// adders 64 or 16 at a time. The rule of tile.hpp on inline library functions holds here too.
#pragma once

#include "metric/simd/tile.hpp"

namespace mmcc {

template <typename Ops>
class StripeSum {
 public:
  static std::size_t count(const StripeQuery& query, StripeHit* hits) {
    std::uint32_t tail[kGroup];
    const std::size_t rest = query.degree % kGroup;
    for (std::uint32_t& token : tail) token = query.padding;
    for (std::size_t i = 0; i < rest; ++i) tail[i] = query.neighbours[query.degree - rest + i];
    tail[rest] = query.self;
    const int digits = 32 - __builtin_clz((query.degree + 1) | (kGroup - 1));

    std::size_t found = 0;
    for (std::size_t word = query.first_row / 64 / kLanes * kLanes; word < kStripeWords;
         word += kLanes) {
      Vector planes[kMaxDigits];
      add_rows(query, query.stripe + word, tail, digits, planes);
      Vector reached = ~Vector{};
      for (int digit = 0; digit < digits; ++digit) {
        const std::uint64_t optional = ((query.threshold >> digit) & 1) - std::uint64_t{1};
        reached = (reached & planes[digit]) | ((reached | planes[digit]) & optional);
      }
      for (auto lanes = Ops::nonzero(reached); lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<std::size_t>(__builtin_ctzll(lanes));
        found += read_counts(planes, digits, lane, reached[lane], (word + lane) * 64,
                             query.first_row, hits + found);
      }
    }
    return found;
  }

 private:
  using Vector = typename Ops::Vector;
  static constexpr std::size_t kLanes = sizeof(Vector) / sizeof(std::uint64_t);
  static constexpr std::uint32_t kGroup = 16;
  static constexpr int kMaxDigits = 32;

  // Adds 2^kLevel rows into the planes below kLevel, and returns the carry.
  template <int kLevel>
  static Vector add_group(Vector* low, const std::uint64_t* stripe, const std::uint32_t* tokens) {
    if constexpr (kLevel == 0) {
      return load_vector<Ops>(stripe + tokens[0] * kStripeWords);
    } else {
      const Vector first = add_group<kLevel - 1>(low, stripe, tokens);
      const Vector second = add_group<kLevel - 1>(low, stripe, tokens + (1 << (kLevel - 1)));
      return carry_save<Ops>(low[kLevel - 1], first, second);
    }
  }

  [[gnu::flatten]] static void add_rows(const StripeQuery& query, const std::uint64_t* stripe,
                                        const std::uint32_t* tail, int digits, Vector* planes) {
    Vector low[6] = {};
    for (int digit = 6; digit < digits; ++digit) planes[digit] = Vector{};
    std::size_t done = 0;
    for (; done + 4 * kGroup <= query.degree; done += 4 * kGroup) {
      ripple(add_group<6>(low, stripe, query.neighbours + done), planes, 6, digits);
    }
    planes[4] = low[4];
    planes[5] = low[5];
    for (; done <= query.degree; done += kGroup) {
      ripple(
          add_group<4>(low, stripe, done + kGroup <= query.degree ? query.neighbours + done : tail),
          planes, 4, digits);
    }
    for (int digit = 0; digit < 4; ++digit) planes[digit] = low[digit];
  }

  static void ripple(Vector carry, Vector* planes, int digit, int digits) {
    for (; digit < digits; ++digit) {
      const Vector before = planes[digit];
      planes[digit] = before ^ carry;
      carry &= before;
    }
  }

  // With one word's planes side by side, a column's count is a test of one bit in each.
  static std::size_t read_counts(const Vector* planes, int digits, std::size_t lane,
                                 std::uint64_t columns, std::size_t base, std::size_t first_row,
                                 StripeHit* hits) {
    if (first_row >= base + 64) return 0;
    if (first_row > base) columns &= ~std::uint64_t{0} << (first_row - base);
    std::uint64_t words[kMaxDigits];
    for (int digit = 0; digit < digits; ++digit) words[digit] = planes[digit][lane];
    for (int digit = digits; digit % kLanes != 0; ++digit) words[digit] = 0;
    std::size_t found = 0;
    for (; columns != 0; columns &= columns - 1) {
      std::uint64_t count = 0;
      for (int digit = 0; digit < digits; digit += kLanes) {
        count |= Ops::nonzero(load_vector<Ops>(words + digit) & (columns & -columns)) << digit;
      }
      hits[found++] = {static_cast<std::uint32_t>(base + __builtin_ctzll(columns)),
                       static_cast<std::uint32_t>(count)};
    }
    return found;
  }
};

}  // namespace mmcc
