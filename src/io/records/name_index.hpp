// Numbers names in the order they are added, and finds them again.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <utility>

#include "core/array.hpp"
#include "core/random.hpp"
#include "io/records/numbered_names.hpp"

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
  // The first vertices are named from 1 to counted.
  explicit NameIndex(std::uint64_t table_limit, Vertex counted = 0)
      : table_limit_(table_limit), ids_(counted), counted_(counted) {}

  std::uint64_t table_limit() const { return table_limit_; }
  void raise_table_limit(std::uint64_t limit);

  // kNoVertex if absent. Many threads may find at once, while none adds.
  Vertex find(std::string_view name) const;

  // Exact for an id. For a text key, some name with that hash, which the caller must compare.
  Vertex find_key(NameKey key) const {
    if (key - 1 < counted_) return static_cast<Vertex>(key - 1);
    if (key < table_limit_) return key < table_.size() ? table_[key] : kNoVertex;
    std::size_t i = home_slot(key);
    while (slots_[i].key != key && slots_[i].vertex != kNoVertex) i = (i + 1) & (slots_.size() - 1);
    return slots_[i].vertex;
  }

  // find_key() for each pair of keys. Calls on_absent with the place of each key that is not found.
  template <typename OnAbsent>
  void find_pairs(std::span<const NameKey> keys, std::span<Edge> pairs, OnAbsent on_absent) const {
    constexpr std::size_t kKeysAhead = 32;
    constexpr std::size_t kCachedBytes = std::size_t{1} << 18;
    const bool prefetches =
        sizeof(Vertex) * table_.size() + sizeof(Slot) * slots_.size() > kCachedBytes;
    // Copies, which the compiler need not fear that the pairs overlap.
    const std::span<const Vertex> table = counted_ == 0 ? table_ : std::span<const Vertex>();
    const std::uint64_t counted = counted_;
    const auto find_at = [&](std::size_t place) {
      if (prefetches && place + kKeysAhead < keys.size()) prefetch(keys[place + kKeysAhead]);
      const NameKey key = keys[place];
      if (key - 1 < counted) return static_cast<Vertex>(key - 1);
      const Vertex found = key < table.size() ? table[key] : find_key(key);
      if (found == kNoVertex) on_absent(place);
      return found;
    };
    for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {find_at(2 * i), find_at(2 * i + 1)};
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

  std::size_t size() const { return has_text_names_ ? texts_.size() : ids_.size(); }
  bool has_text_names() const { return has_text_names_; }
  // Whether there are only the names from 1 up.
  bool is_counted() const { return size() == counted_; }
  Spelling name(Vertex u) const {
    return has_text_names_ ? Spelling(texts_[u]) : Spelling(ids_[u]);
  }
  const VertexNames& texts() const { return texts_; }  // Every name, if any is text.
  const NumberedNames& ids() const { return ids_; }    // Every name, if none is.
  VertexNames take_names() &&;

  // Upper estimates, which allow for the copy when an array grows.
  std::uint64_t name_bytes() const {
    return 2 * (text_bytes_ + sizeof(std::size_t) * texts_.size() + ids_.bytes());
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
  static constexpr std::size_t kFirstSlots = 16;  // A power of two, so that a mask finds a slot.

  std::size_t home_slot(NameKey key) const { return mix(key) & (slots_.size() - 1); }
  std::size_t slot_for(NameKey key, std::string_view text) const;  // Its own, or an empty one.
  Vertex& entry_for(NameKey key, std::string_view text);
  void rehash(std::size_t slot_count);
  void keep_name(NameKey key, std::string_view text);

  std::uint64_t table_limit_;
  Array<Vertex> table_;
  Array<Slot> slots_ = Array<Slot>(kFirstSlots, kEmptySlot);  // Linear probing, at most half full.
  std::size_t used_slots_ = 0;
  NumberedNames ids_;
  Vertex counted_;
  VertexNames texts_;
  std::uint64_t text_bytes_ = 0;
  bool has_text_names_ = false;
};

}  // namespace mmcc
