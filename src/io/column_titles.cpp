// The vocabulary of headers.
#include "io/column_titles.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "io/numbers.hpp"
#include "io/text_file.hpp"

namespace mmcc {
namespace {

using TitlePair = std::pair<std::string_view, std::string_view>;

// Also with a common ending, as in "FromNodeId ToNodeId".
constexpr std::array<TitlePair, 8> kRoleTitles{{{"source", "target"},
                                                {"source", "destination"},
                                                {"source", "dest"},
                                                {"src", "dst"},
                                                {"src", "dest"},
                                                {"src", "tgt"},
                                                {"from", "to"},
                                                {"origin", "destination"}}};
constexpr std::array<TitlePair, 2> kEndMarks{{{"1", "2"}, {"a", "b"}}};
constexpr auto kTitleNouns =
    std::to_array<std::string_view>({"node", "nodeid", "vertex", "v", "id", "name", "item", "user",
                                     "protein", "gene", "author", "person"});
// In order of preference.
constexpr auto kWeightTitles = std::to_array<std::string_view>(
    {"weight", "weights", "edgeweight", "combinedscore", "sign", "rating", "score", "similarity",
     "correlation", "strength", "value", "w"});
constexpr auto kRowNumberTitles =
    std::to_array<std::string_view>({"", "id", "edgeid", "index", "row", "unnamed:0"});
constexpr auto kAnnotationTitles = std::to_array<std::string_view>(
    {"time", "timestamp", "timeset", "date", "year", "type", "label", "key"});

// No edge list has more, and the search for a pair of titles is quadratic.
constexpr std::size_t kSearchedTitles = 256;

std::string title_word(std::string_view title) {
  std::string word = lower_case(title);
  std::erase_if(word, [](char c) { return c == '_' || c == '-' || c == '.' || c == ' '; });
  return word;
}

std::vector<std::string> title_words(std::span<const std::string> titles) {
  std::vector<std::string> words(std::min(titles.size(), kSearchedTitles));
  std::ranges::transform(titles.first(words.size()), words.begin(), title_word);
  return words;
}

std::optional<std::size_t> position_of(std::span<const std::string> words, std::string_view word) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) return std::nullopt;
  return static_cast<std::size_t>(found - words.begin());
}

bool is_among(std::span<const std::string_view> words, std::string_view word) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<EndTitles> find_role_titles(std::span<const std::string> words, bool with_ending) {
  for (const auto& [source, target] : kRoleTitles) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (!words[i].starts_with(source) || std::ranges::any_of(words[i], is_digit)) continue;
      const std::string ending = words[i].substr(source.size());
      const auto other = position_of(words, std::string(target) + ending);
      if (other && ending.empty() != with_ending) return EndTitles{i, *other, {}};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<EndTitles> find_end_titles(std::span<const std::string> titles) {
  const std::vector<std::string> words = title_words(titles);
  if (auto plain = find_role_titles(words, false)) return plain;
  if (auto longer = find_role_titles(words, true)) return longer;
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (const auto& [first, second] : kEndMarks) {
      if (!words[i].ends_with(first)) continue;
      const std::string noun = words[i].substr(0, words[i].size() - 1);
      const auto other = position_of(words, noun + std::string(second));
      if (other && is_among(kTitleNouns, noun)) {
        return EndTitles{i, *other, titles[i].substr(0, titles[i].size() - 1)};
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_weight_title(std::span<const std::string> titles) {
  const std::vector<std::string> words = title_words(titles);
  for (const std::string_view title : kWeightTitles) {
    if (const auto column = position_of(words, title)) return column;
  }
  return std::nullopt;
}

bool is_row_number_title(std::string_view title) {
  return is_among(kRowNumberTitles, title_word(title));
}

bool is_annotation_title(std::string_view title) {
  return is_row_number_title(title) || is_among(kAnnotationTitles, title_word(title));
}

}  // namespace mmcc
