// Numbers names in the order they are added, and finds them again.
#pragma once

#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

#include "core/array.hpp"
#include "core/random.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// An id (see parse_id) is its own key. Any other name has a hash with the top bit set, and its
// text must go with the key.
using NameKey = std::uint64_t;

NameKey name_key(std::string_view name);
constexpr bool is_text_key(NameKey key) { return key >> 63 != 0; }

inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();

class NameIndex {
 public:
  // Ids below table_limit index a plain table; larger ones are hashed, and cost no more memory.
  explicit NameIndex(std::uint64_t table_limit) : table_limit_(table_limit) {}

  // kNoVertex if absent. Many threads may find at once, while none adds.
  Vertex find(std::string_view name) const;

  // Exact for an id. For a text key, some name with that hash, which the caller must compare.
  Vertex find_key(NameKey key) const {
    if (key < table_limit_) return key < table_.size() ? table_[key] : kNoVertex;
    std::size_t i = home_slot(key);
    while (slots_[i].key != key && slots_[i].vertex != kNoVertex) i = (i + 1) & (slots_.size() - 1);
    return slots_[i].vertex;
  }

  // Left as a function, GCC finds that this has no effect and drops the calls.
  [[gnu::always_inline]] void prefetch(NameKey key) const {
    if (key < table_.size()) {
      __builtin_prefetch(&table_[key]);
    } else {
      __builtin_prefetch(&slots_[home_slot(key)]);
    }
  }

  // The name's number, which is new if the name is.
  Vertex add(NameKey key, std::string_view text);

  const VertexNames& names() const { return names_; }
  VertexNames take_names() && { return std::move(names_); }
  bool has_text_names() const { return has_text_names_; }

  // Upper estimates, which allow for the copy when an array grows.
  std::uint64_t name_bytes() const {
    return 2 * (text_bytes_ + sizeof(std::size_t) * names_.size());
  }
  std::uint64_t lookup_bytes() const {
    return 2 * sizeof(Vertex) * table_.size() + 6 * sizeof(Slot) * used_slots_;
  }

 private:
  struct Slot {
    NameKey key;
    Vertex vertex;
  };
  static constexpr Slot kEmptySlot{0, kNoVertex};

  std::size_t home_slot(NameKey key) const { return mix(key) & (slots_.size() - 1); }
  std::size_t slot_for(NameKey key, std::string_view text) const;  // Its own, or an empty one.
  Vertex& entry_for(NameKey key, std::string_view text);
  void grow_slots();

  std::uint64_t table_limit_;
  Array<Vertex> table_;
  Array<Slot> slots_ = Array<Slot>(16, kEmptySlot);  // Linear probing, at most half full.
  std::size_t used_slots_ = 0;
  VertexNames names_;
  std::uint64_t text_bytes_ = 0;
  bool has_text_names_ = false;
};

}  // namespace mmcc
