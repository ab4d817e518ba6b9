// The one account of what a reader left out. Readers tally the values of each column or attribute
// that they do not use, and review_unused() judges whether it could have changed the graph.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/text/text_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

struct CellValue {
  enum class Kind { kMissing, kNumber, kSignWord, kDash, kText };
  Kind kind = Kind::kMissing;
  double number = 0;  // For a word: 1 for "true" or "+", 0 for "false", and -1 for "negative".

  // A lone "-" is a sign beside a "+", and otherwise marks a missing value.
  bool is_word() const { return kind == Kind::kSignWord || kind == Kind::kDash; }
};

CellValue cell_value(std::string_view cell, char separator = ',');

// Such as "NA" or "null".
bool is_missing_mark(std::string_view cell);
// Such as "#N/A" or "#REF!".
bool is_spreadsheet_error(std::string_view cell);

// How often something was seen, and where first.
struct Sighting {
  std::uint64_t count = 0;
  const char* place = nullptr;

  void note(const char* at) {
    if (count++ == 0) place = at;
  }
  void merge(const Sighting& later) {
    if (count == 0) place = later.place;
    count += later.count;
  }
};

struct ValueTally {
  std::uint64_t positive = 0;
  Sighting not_positive{};
  bool has_negative = false;
  bool beyond_units = false;  // Some number is not -1, 0 or 1.
  std::uint64_t alike_words = 0;
  Sighting unlike_words{};
  Sighting dashes{};
  std::uint64_t texts = 0;

  // place may be null where there is no file.
  void add(const CellValue& value, const char* place);
  void merge(const ValueTally& later);

  bool is_numeric() const { return positive + not_positive.count > texts + alike_words; }
  bool is_sign_words() const;
};

// Where a weight is read, only the records whose weight is above 0 are tallied.
struct UnusedPart {
  std::string name;
  ValueTally tally{};
};

struct UnusedReview {
  const TextFile* file = nullptr;  // Null if the graph was in memory.
  bool is_table = true;       // Attributes are often many and idle, so they raise fewer doubts.
  std::string_view weight{};  // The name of the one that was used, if any.
};

// Whether a part whose first values are these is worth tallying to the end.
bool may_matter(const UnusedPart& sampled, bool has_weight);

// Warns of each part that may be a weight or a sign. Throws InputError if it very likely is one,
// and would make a pair negative. Says nothing if the options state the weight.
void review_unused(Context& context, const ReadOptions& options, const UnusedReview& review,
                   std::span<const UnusedPart> parts);

}  // namespace mmcc
