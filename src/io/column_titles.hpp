// What the usual titles of columns mean. Case and punctuation do not matter.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace mmcc {

struct EndTitles {
  std::size_t source;
  std::size_t target;
  // "Node_" for "Node_1 Node_2", which could be vertices; empty for a pair like "source target".
  std::string stem;
};

std::optional<EndTitles> find_end_titles(std::span<const std::string> titles);
std::optional<std::size_t> find_weight_title(std::span<const std::string> titles);

// Such as "id" or "index".
bool is_row_number_title(std::string_view title);

// Such as "time" or "type": never a weight.
bool is_annotation_title(std::string_view title);

}  // namespace mmcc
