// A plain table for small ids, and an open hash table for every other name.
#include "io/records/name_index.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>

#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// The table is filled this far past the highest id. Its capacity still doubles.
constexpr std::uint64_t kTableStep = 1024;

}  // namespace

NameKey name_key(std::string_view name) {
  if (const auto id = parse_id(name)) return *id;
  return std::hash<std::string_view>{}(name) | NameKey{1} << 63;
}

Vertex NameIndex::find(std::string_view name) const {
  const NameKey key = name_key(name);
  return is_text_key(key) ? slots_[slot_for(key, name)].vertex : find_key(key);
}

Vertex NameIndex::add(NameKey key, std::string_view text) {
  if (key - 1 < counted_) return static_cast<Vertex>(key - 1);
  Vertex& entry = entry_for(key, text);
  if (entry != kNoVertex) return entry;
  entry = static_cast<Vertex>(size());
  keep_name(key, text);
  return entry;
}

void NameIndex::keep_name(NameKey key, std::string_view text) {
  if (!has_text_names_) {
    if (!is_text_key(key)) return ids_.push_back(key);
    has_text_names_ = true;
    texts_ = std::exchange(ids_, NumberedNames()).spell_out();
    for (Vertex u = 0; u < texts_.size(); ++u) text_bytes_ += texts_[u].size();
  }
  const Spelling name = is_text_key(key) ? Spelling(text) : Spelling(key);
  texts_.push_back(name.view());
  text_bytes_ += name.view().size();
}

VertexNames NameIndex::take_names() && {
  return has_text_names_ ? std::move(texts_) : NameAccess::adopt(std::move(ids_));
}

void NameIndex::raise_table_limit(std::uint64_t limit) {
  table_limit_ = limit;
  std::size_t moved = 0;
  for (Slot& slot : slots_) {
    if (slot.vertex == kNoVertex || slot.key >= limit) continue;
    entry_for(slot.key, {}) = std::exchange(slot.vertex, kNoVertex);
    ++moved;
  }
  used_slots_ -= moved;
  if (moved != 0) rehash(std::bit_ceil(2 * used_slots_ + kFirstSlots));
}

std::size_t NameIndex::slot_for(NameKey key, std::string_view text) const {
  for (std::size_t i = home_slot(key);; i = (i + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[i];
    if (slot.vertex == kNoVertex) return i;
    if (slot.key == key && (!is_text_key(key) || texts_[slot.vertex] == text)) return i;
  }
}

Vertex& NameIndex::entry_for(NameKey key, std::string_view text) {
  if (key < table_limit_) {
    if (key >= table_.size()) table_.resize(std::min(key + kTableStep, table_limit_), kNoVertex);
    return table_[key];
  }
  if (2 * used_slots_ >= slots_.size()) rehash(2 * slots_.size());
  assert(used_slots_ + 1 < slots_.size() && "a search ends only at an empty slot");
  Slot& slot = slots_[slot_for(key, text)];
  if (slot.vertex == kNoVertex) {
    slot.key = key;
    ++used_slots_;
  }
  return slot.vertex;
}

void NameIndex::rehash(std::size_t slot_count) {
  const Array<Slot> old = std::exchange(slots_, Array<Slot>(slot_count, kEmptySlot));
  for (const Slot& slot : old) {
    if (slot.vertex == kNoVertex) continue;
    std::size_t i = home_slot(slot.key);
    while (slots_[i].vertex != kNoVertex) i = (i + 1) & (slots_.size() - 1);
    slots_[i] = slot;
  }
}

}  // namespace mmcc
