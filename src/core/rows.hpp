// Compressed rows, and the parallel counting sort that builds them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/array.hpp"
#include "core/context.hpp"

namespace mmcc {

// Items for each task of a pass that does a few operations on each.
inline constexpr std::size_t kLightGrain = std::size_t{1} << 14;

template <typename T>
struct Rows {
  // Not an aggregate: gcc 12 destroys one nested in another twice if an exception follows.
  Rows() : offsets(1, 0) {}

  Array<std::uint64_t> offsets;
  Array<T> items;

  std::uint32_t count() const { return static_cast<std::uint32_t>(offsets.size() - 1); }
  std::uint32_t size(std::size_t row) const {
    return static_cast<std::uint32_t>(offsets[row + 1] - offsets[row]);
  }
  std::span<const T> operator[](std::size_t row) const {
    return {items.data() + offsets[row], size(row)};
  }
  std::span<T> operator[](std::size_t row) { return {items.data() + offsets[row], size(row)}; }
};

// Rows for each task, so that a task meets about kLightGrain items.
inline std::size_t row_grain(std::size_t rows, std::uint64_t items) {
  return std::max<std::size_t>(1, kLightGrain * rows / (items + rows + 1));
}

// Rows of the given sizes and some spare items after them, all unwritten.
template <typename T, typename SizeOf>
Rows<T> sized_rows(Context& context, std::size_t count, SizeOf size_of, std::size_t spare = 0) {
  Rows<T> rows;
  rows.offsets.resize(count + 1);
  std::vector<std::uint64_t> before(count / kLightGrain + 2, 0);
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::uint64_t sum = 0;
    for (std::size_t row = begin; row < end; ++row) rows.offsets[row + 1] = sum += size_of(row);
    before[begin / kLightGrain + 1] = sum;
  });
  for (std::size_t piece = 1; piece < before.size(); ++piece) before[piece] += before[piece - 1];
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    const std::uint64_t base = before[begin / kLightGrain];
    for (std::size_t row = begin; row < end; ++row) rows.offsets[row + 1] += base;
  });
  rows.items.resize(rows.offsets[count] + spare);
  return rows;
}

// Groups items by row, keeping their order. visit(begin, end, emit) must call emit(row, item) for
// what sources [begin, end) hold, and runs twice on each range. A row holds under 2^32 items.
// Each part has its own counters in place of atomics; item_count keeps those from outgrowing the
// result.
template <typename T, typename Visit>
Rows<T> group_by_row(Context& context, std::size_t row_count, std::size_t sources,
                     std::uint64_t item_count, Visit visit) {
  const std::size_t parts = std::clamp<std::size_t>(item_count / (row_count / 4 + kLightGrain), 1,
                                                    static_cast<std::size_t>(context.threads()));
  std::vector<Array<std::uint32_t>> cursors(parts);
  context.run_ranges(parts, 1, [&](std::size_t part, std::size_t, int) {
    cursors[part].assign(row_count, 0);
    std::uint32_t* counts = cursors[part].data();
    visit(sources * part / parts, sources * (part + 1) / parts,
          [counts](std::size_t row, const T&) { ++counts[row]; });
  });
  Rows<T> rows = sized_rows<T>(context, row_count, [&](std::size_t row) {
    std::uint32_t total = 0;
    for (auto& cursor : cursors) total += std::exchange(cursor[row], total);
    return total;
  });
  context.run_ranges(parts, 1, [&](std::size_t part, std::size_t, int) {
    visit(sources * part / parts, sources * (part + 1) / parts,
          [cursor = cursors[part].data(), offsets = rows.offsets.data(), items = rows.items.data()](
              std::size_t row, const T& item) { items[offsets[row] + cursor[row]++] = item; });
  });
  return rows;
}

// The numbers below count that pass the test, in order. The test runs twice on each.
template <typename Test>
Array<std::uint32_t> select(Context& context, std::size_t count, Test test) {
  std::vector<std::size_t> before(count / kLightGrain + 2, 0);
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::size_t passed = 0;
    for (std::size_t i = begin; i < end; ++i) passed += test(static_cast<std::uint32_t>(i)) ? 1 : 0;
    before[begin / kLightGrain + 1] = passed;
  });
  for (std::size_t piece = 1; piece < before.size(); ++piece) before[piece] += before[piece - 1];
  Array<std::uint32_t> chosen(before.back());
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t, int) {
    const std::size_t last = before[begin / kLightGrain + 1];
    auto i = static_cast<std::uint32_t>(begin);
    for (std::size_t place = before[begin / kLightGrain]; place < last; ++i) {
      chosen[place] = i;
      place += test(i) ? 1 : 0;
    }
  });
  return chosen;
}

// The greatest value_of(i) for i below count, or 0.
template <typename ValueOf>
std::uint32_t greatest(Context& context, std::size_t count, ValueOf value_of) {
  std::vector<std::uint32_t> pieces(count / kLightGrain + 1, 0);
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::uint32_t most = 0;
    for (std::size_t i = begin; i < end; ++i) {
      most = std::max<std::uint32_t>(most, value_of(static_cast<std::uint32_t>(i)));
    }
    pieces[begin / kLightGrain] = most;
  });
  return std::ranges::max(pieces);
}

// Sorts pieces and merges them in pairs. The order must have no ties, or the result would depend on
// the thread count.
template <typename T, typename Before>
void sort_in_parallel(Context& context, std::span<T> items, Before before) {
  std::size_t piece = std::max(kLightGrain, items.size() / context.threads() + 1);
  context.run_ranges(items.size(), piece, [&](std::size_t begin, std::size_t end, int) {
    std::sort(items.begin() + begin, items.begin() + end, before);
  });
  for (; piece < items.size(); piece *= 2) {
    context.run_ranges(items.size(), 2 * piece, [&](std::size_t begin, std::size_t end, int) {
      std::inplace_merge(items.begin() + begin, items.begin() + std::min(begin + piece, end),
                         items.begin() + end, before);
    });
  }
}

// An array of value_of(i) for each i below count.
template <typename T, typename ValueOf>
Array<T> tabulate(Context& context, std::size_t count, ValueOf value_of) {
  Array<T> values(count);
  context.run_ranges(count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) values[i] = value_of(i);
  });
  return values;
}

}  // namespace mmcc
