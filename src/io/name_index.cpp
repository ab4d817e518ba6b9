// A plain table for small ids, and an open hash table for every other name.
#include "io/name_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "io/numbers.hpp"

namespace mmcc {

NameKey name_key(std::string_view name) {
  if (const auto id = parse_id(name)) return *id;
  return std::hash<std::string_view>{}(name) | NameKey{1} << 63;
}

Vertex NameIndex::find(std::string_view name) const {
  const NameKey key = name_key(name);
  return is_text_key(key) ? slots_[slot_for(key, name)].vertex : find_key(key);
}

Vertex NameIndex::add(NameKey key, std::string_view text) {
  Vertex& entry = entry_for(key, text);
  if (entry != kNoVertex) return entry;
  entry = static_cast<Vertex>(names_.size());
  if (is_text_key(key)) {
    names_.push_back(text);
    has_text_names_ = true;
  } else {
    const fmt::format_int digits(key);
    names_.push_back({digits.data(), digits.size()});
  }
  text_bytes_ += names_[entry].size();
  return entry;
}

std::size_t NameIndex::slot_for(NameKey key, std::string_view text) const {
  for (std::size_t i = home_slot(key);; i = (i + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[i];
    if (slot.vertex == kNoVertex) return i;
    if (slot.key == key && (!is_text_key(key) || names_[slot.vertex] == text)) return i;
  }
}

Vertex& NameIndex::entry_for(NameKey key, std::string_view text) {
  if (key < table_limit_) {
    if (key >= table_.size()) table_.resize(std::min(2 * key + 1, table_limit_), kNoVertex);
    return table_[key];
  }
  if (2 * used_slots_ >= slots_.size()) grow_slots();
  Slot& slot = slots_[slot_for(key, text)];
  if (slot.vertex == kNoVertex) {
    slot.key = key;
    ++used_slots_;
  }
  return slot.vertex;
}

void NameIndex::grow_slots() {
  const Array<Slot> old = std::exchange(slots_, Array<Slot>(2 * slots_.size(), kEmptySlot));
  for (const Slot& slot : old) {
    if (slot.vertex == kNoVertex) continue;
    std::size_t i = home_slot(slot.key);
    while (slots_[i].vertex != kNoVertex) i = (i + 1) & (slots_.size() - 1);
    slots_[i] = slot;
  }
}

}  // namespace mmcc
