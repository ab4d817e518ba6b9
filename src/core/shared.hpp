// Updates of plain values that several threads make at once, in an order that must not matter.
#pragma once

#include <atomic>

namespace mmcc {

template <typename T>
T load_shared(T& value) {
  return std::atomic_ref(value).load(std::memory_order_relaxed);
}

template <typename T>
void store_shared(T& value, T next) {
  std::atomic_ref(value).store(next, std::memory_order_relaxed);
}

template <typename T>
T exchange_shared(T& value, T next) {
  return std::atomic_ref(value).exchange(next, std::memory_order_relaxed);
}

template <typename T>
T add_shared(T& value, T term) {
  return std::atomic_ref(value).fetch_add(term, std::memory_order_relaxed);
}

template <typename T>
void raise_shared(T& value, T floor) {
  const std::atomic_ref shared(value);
  for (T seen = shared.load(std::memory_order_relaxed);
       seen < floor && !shared.compare_exchange_weak(seen, floor, std::memory_order_relaxed);) {
  }
}

}  // namespace mmcc
