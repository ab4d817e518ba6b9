// Connected components by a union-find that several threads may update at once.
#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>

#include "core/rows.hpp"

namespace mmcc {

class Components {
 public:
  Components(Context& context, std::size_t count)
      : parents_(tabulate<std::uint32_t>(context, count, [](std::size_t x) { return x; })) {}

  // The least element of the component, once every union has ended.
  std::uint32_t find(std::uint32_t x) {
    for (std::uint32_t parent = parent_of(x); parent != x; parent = parent_of(x)) {
      assert(parent < x && "links lead downwards, so they form no cycle");
      const std::uint32_t above = parent_of(parent);
      if (above != parent) std::atomic_ref(parents_[x]).store(above, std::memory_order_relaxed);
      x = above;
    }
    return x;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    if (parent_of(a) == parent_of(b)) return;
    while (true) {
      a = find(a);
      b = find(b);
      if (a == b) return;
      if (a < b) std::swap(a, b);
      std::uint32_t root = a;
      if (std::atomic_ref(parents_[a]).compare_exchange_strong(root, b)) return;
    }
  }

  // Row x lists the component whose least element is x, and is empty if there is none.
  Rows<std::uint32_t> list(Context& context) {
    const std::size_t count = parents_.size();
    return group_by_row<std::uint32_t>(
        context, count, count, count, [&](std::size_t begin, std::size_t end, auto emit) {
          for (auto x = static_cast<std::uint32_t>(begin); x < end; ++x) emit(find(x), x);
        });
  }

 private:
  std::uint32_t parent_of(std::uint32_t x) {
    return std::atomic_ref(parents_[x]).load(std::memory_order_relaxed);
  }

  Array<std::uint32_t> parents_;
};

}  // namespace mmcc
