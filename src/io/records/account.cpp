// A refusal needs both a title and values that point to a sign, or a table that has no other
// weight.
#include "io/records/account.hpp"

#include <fmt/core.h>

#include "io/common/printable.hpp"
#include "io/records/column_titles.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

std::optional<double> sign_word(std::string_view cell) {
  if (is_one_of(cell,
                {"true",  "yes",   "t",         "y",          "+",         "positive", "pos",
                 "match", "same",  "duplicate", "similar",    "friend",    "ally",     "trust",
                 "like",  "agree", "support",   "activation", "activates", "activate"})) {
    return 1;
  }
  if (is_one_of(cell, {"false", "no", "f", "n", "nonmatch", "non-match", "non_match", "no match",
                       "no_match", "mismatch", "different", "distinct"})) {
    return 0;
  }
  if (is_one_of(cell,
                {"negative", "neg", "dissimilar", "enemy", "foe", "hostile", "distrust", "dislike",
                 "disagree", "oppose", "inhibition", "inhibits", "inhibit", "repression"})) {
    return -1;
  }
  return std::nullopt;
}

enum class Doubt { kNone, kMayBeWeight, kMayBeSign, kIsSign };

Doubt doubt_beside_weight(const UnusedPart& part) {
  const ValueTally& tally = part.tally;
  const bool numbers = tally.is_numeric() && tally.not_positive.count != 0;
  if (is_sign_title(part.name) && (numbers || tally.is_sign_words())) return Doubt::kIsSign;
  if (tally.is_sign_words()) return Doubt::kMayBeSign;
  if (!numbers || tally.beyond_units) return Doubt::kNone;
  if (is_verdict_title(part.name)) return tally.has_negative ? Doubt::kIsSign : Doubt::kMayBeSign;
  return tally.has_negative ? Doubt::kMayBeSign : Doubt::kNone;
}

Doubt doubt_without_weight(const UnusedPart& part, bool is_table, bool needs_weights) {
  const ValueTally& tally = part.tally;
  const bool verdict = is_verdict_title(part.name);
  const bool annotation = is_annotation_title(part.name);
  if (tally.is_sign_words()) {
    return is_sign_title(part.name) || (verdict && is_table) ? Doubt::kIsSign : Doubt::kMayBeSign;
  }
  if (!tally.is_numeric() || (annotation && !verdict)) return Doubt::kNone;
  const bool weighty = is_weight_title(part.name) || is_sign_title(part.name);
  const bool suspect = !annotation && (is_table || weighty || needs_weights);
  if (tally.not_positive.count == 0) {
    return suspect || is_distance_title(part.name) ? Doubt::kMayBeWeight : Doubt::kNone;
  }
  // A type or label of 0, 1, 2 and so on is a category.
  const bool two_sided = !tally.beyond_units && tally.positive != 0;
  if (weighty || (two_sided && tally.has_negative) ||
      (is_table && (!annotation || two_sided || tally.has_negative))) {
    return Doubt::kIsSign;
  }
  if (tally.has_negative || two_sided || verdict) return Doubt::kMayBeSign;
  return suspect || is_distance_title(part.name) ? Doubt::kMayBeWeight : Doubt::kNone;
}

std::string place_of_unlike(const UnusedReview& review, const ValueTally& tally) {
  if (review.file == nullptr) return {};
  const Sighting& words = tally.unlike_words.count != 0 ? tally.unlike_words : tally.dashes;
  const char* const place = tally.is_sign_words() ? words.place : tally.not_positive.place;
  return (place == nullptr ? review.file->name() : review.file->locate(place)) + ": ";
}

}  // namespace

CellValue cell_value(std::string_view cell, char separator) {
  using Kind = CellValue::Kind;
  if (const auto number = parse_cell(cell, separator)) return {Kind::kNumber, *number};
  if (cell == "-") return {Kind::kDash, -1};
  if (is_missing_mark(cell)) return {};
  if (const auto sign = sign_word(cell)) return {Kind::kSignWord, *sign};
  return {Kind::kText};
}

bool is_missing_mark(std::string_view cell) {
  return is_one_of(cell, {"", "na", "nan", "n/a", "<na>", "null", "none", "\\n", "?", "."}) ||
         is_spreadsheet_error(cell);
}

bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') && is_one_of(cell, {"#n/a", "#ref!", "#value!", "#name?", "#div/0!",
                                                   "#num!", "#null!", "#spill!", "#calc!"});
}

void ValueTally::add(const CellValue& value, const char* place) {
  switch (value.kind) {
    case CellValue::Kind::kNumber:
      if (value.number > 0) {
        ++positive;
      } else {
        not_positive.note(place);
      }
      has_negative = has_negative || value.number < 0;
      beyond_units = beyond_units || (value.number != 0 && std::abs(value.number) != 1);
      break;
    case CellValue::Kind::kSignWord:
      if (value.number > 0) {
        ++alike_words;
      } else {
        unlike_words.note(place);
      }
      break;
    case CellValue::Kind::kDash:
      dashes.note(place);
      break;
    case CellValue::Kind::kText:
      ++texts;
      break;
    case CellValue::Kind::kMissing:
      break;
  }
}

void ValueTally::merge(const ValueTally& later) {
  positive += later.positive;
  not_positive.merge(later.not_positive);
  has_negative = has_negative || later.has_negative;
  beyond_units = beyond_units || later.beyond_units;
  alike_words += later.alike_words;
  unlike_words.merge(later.unlike_words);
  dashes.merge(later.dashes);
  texts += later.texts;
}

bool ValueTally::is_sign_words() const {
  if (is_numeric()) return false;
  if (alike_words == 0) return unlike_words.count != 0 && texts == 0;
  const std::uint64_t unlike = unlike_words.count + dashes.count;
  return unlike != 0 && alike_words + unlike >= texts;
}

bool may_matter(const UnusedPart& sampled, bool has_weight) {
  const ValueTally& tally = sampled.tally;
  if (is_annotation_title(sampled.name) && !is_verdict_title(sampled.name)) return false;
  if (tally.alike_words + tally.unlike_words.count != 0) return true;
  if (!tally.is_numeric()) return tally.texts == 0;
  return !has_weight || !tally.beyond_units || is_sign_title(sampled.name);
}

void review_unused(Context& context, const ReadOptions& options, const UnusedReview& review,
                   std::span<const UnusedPart> parts) {
  if (options.ignore_weights || !options.weight.empty() || !options.columns.empty()) return;
  for (const UnusedPart& part : parts) {
    const Doubt doubt = review.weight.empty() ? doubt_without_weight(part, review.is_table,
                                                                     options.weighting.has_value())
                                              : doubt_beside_weight(part);
    if (doubt == Doubt::kNone) continue;
    const std::string subject =
        fmt::format("the {} {}", review.is_table ? "column" : "attribute", excerpt(part.name));
    const bool distance = is_distance_title(part.name);
    const std::string use =
        fmt::format("--weight {}{}", excerpt(part.name), distance ? " and --max-weight" : "");
    const std::string otherwise =
        review.weight.empty() ? "--ignore-weights" : "--weight " + excerpt(review.weight);
    if (doubt == Doubt::kIsSign) {
      throw InputError(fmt::format(
          "{}{} {}, so it may mark pairs as unlike; give {} if it does, or {} if not",
          place_of_unlike(review, part.tally), subject,
          distance ? "may hold distances" : "may hold weights or signs", use, otherwise));
    }
    if (doubt == Doubt::kMayBeSign) {
      context.warn(fmt::format("{}{} was ignored, but may mark pairs as unlike; if so, give {}",
                               place_of_unlike(review, part.tally), subject, use));
    } else {
      context.warn(fmt::format("{} was ignored; if it is a {}, give {}", subject,
                               distance ? "distance" : "weight", use));
    }
  }
}

}  // namespace mmcc
