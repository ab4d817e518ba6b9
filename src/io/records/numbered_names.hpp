// Names that are all ids (see parse_id), kept as numbers.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

#include "core/array.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

class NumberedNames {
 public:
  // The first vertices are named from 1 to counted, which takes no memory.
  explicit NumberedNames(Vertex counted = 0) : counted_(counted) {}

  Vertex counted() const { return counted_; }
  std::size_t size() const { return counted_ + low_.size(); }
  std::uint64_t bytes() const { return sizeof(std::uint32_t) * (low_.size() + high_.size()); }

  void push_back(std::uint64_t id) {
    if (const auto high = static_cast<std::uint32_t>(id >> 32); high != 0) {
      high_.resize(low_.size(), 0);
      high_.push_back(high);
    }
    low_.push_back(static_cast<std::uint32_t>(id));
  }

  std::uint64_t operator[](Vertex u) const {
    if (u < counted_) return u + 1;
    u -= counted_;
    return (u < high_.size() ? std::uint64_t{high_[u]} << 32 : 0) | low_[u];
  }

  VertexNames spell_out() const;

 private:
  Vertex counted_;
  Array<std::uint32_t> low_;
  Array<std::uint32_t> high_;  // Ends at the last id that needs it.
};

// One name as text. A view of it lasts no longer than this does.
class Spelling {
 public:
  explicit Spelling(std::string_view text) : text_(text.data()), size_(text.size()) {}
  explicit Spelling(std::uint64_t id)
      : size_(std::to_chars(digits_.begin(), digits_.end(), id).ptr - digits_.data()) {}

  std::string_view view() const { return {text_ != nullptr ? text_ : digits_.data(), size_}; }

 private:
  static constexpr std::size_t kMostDigits = 20;

  const char* text_ = nullptr;
  std::array<char, kMostDigits> digits_{};
  std::size_t size_;
};

class NameAccess {
 public:
  static VertexNames adopt(NumberedNames numbers);
  static Spelling spell(const VertexNames& names, Vertex u);
};

// names[u], without spelling out all the others.
inline Spelling spell(const VertexNames& names, Vertex u) { return NameAccess::spell(names, u); }

}  // namespace mmcc
