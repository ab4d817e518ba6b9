// What the usual titles of columns and attributes mean. Case and punctuation do not matter.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mmcc {

// In lower case, and without the punctuation between words.
std::string title_word(std::string_view title);

// The position of that title, or failing that, of one that differs from it only in case.
std::optional<std::size_t> find_titled(std::span<const std::string> titles, std::string_view title);

// The same, but a whole number is a position from 1. flag is for the UsageError about position 0.
std::optional<std::size_t> find_column(std::span<const std::string> titles, std::string_view given,
                                       std::string_view flag);

// Two titles that differ only in marking a first and a second, such as "from_id" and "to_id".
struct TitlePair {
  std::size_t source;
  std::size_t target;
  std::string subject{};  // What they share, as a title_word: "id".
  // "Node_" for "Node_1 Node_2", which could be vertices; empty for a pair like "source target".
  std::string stem{};
  bool is_usual = true;  // It makes a row a header. Others, such as "u v", are only evidence.
};

// The usual pairs come first, the likeliest of them first.
std::vector<TitlePair> find_title_pairs(std::span<const std::string> titles);
std::optional<TitlePair> find_end_titles(std::span<const std::string> titles);

// Whether a pair with this subject identifies things, or says which table they come from.
bool is_identity_subject(std::string_view subject);
bool is_table_subject(std::string_view subject);

std::optional<std::size_t> find_weight_title(std::span<const std::string> titles);
bool is_weight_title(std::string_view title);

// Such as "id" or "index".
bool is_row_number_title(std::string_view title);
// Such as "time" or "type": never taken as a weight.
bool is_annotation_title(std::string_view title);
// Such as "sign" or "polarity".
bool is_sign_title(std::string_view title);
// Such as "label" or "is_match": it may say whether the pair is alike.
bool is_verdict_title(std::string_view title);
// Such as "distance" or "e-value": low values are alike.
bool is_distance_title(std::string_view title);
// Such as "name" or "label": a node attribute that users know their vertices by.
bool is_caption_title(std::string_view title);

}  // namespace mmcc
