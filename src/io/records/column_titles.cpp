// The vocabulary of headers.
#include "io/records/column_titles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

using WordPair = std::pair<std::string_view, std::string_view>;

// Also with a common ending, as in "FromNodeId ToNodeId".
constexpr auto kRoleTitles = std::to_array<WordPair>({{"source", "target"},
                                                      {"source", "destination"},
                                                      {"source", "dest"},
                                                      {"src", "dst"},
                                                      {"src", "dest"},
                                                      {"src", "tgt"},
                                                      {"from", "to"},
                                                      {"origin", "destination"}});
constexpr auto kOtherRoles = std::to_array<WordPair>({{"left", "right"},
                                                      {"ltable", "rtable"},
                                                      {"query", "subject"},
                                                      {"query", "target"},
                                                      {"qseq", "sseq"},
                                                      {"head", "tail"},
                                                      {"ego", "alter"},
                                                      {"sender", "receiver"},
                                                      {"sender", "recipient"},
                                                      {"row", "col"}});
constexpr auto kEndMarks = std::to_array<WordPair>({{"1", "2"}, {"a", "b"}});
constexpr auto kOtherMarks = std::to_array<WordPair>(
    {{"1", "2"}, {"a", "b"}, {"l", "r"}, {"left", "right"}, {"u", "v"}, {"i", "j"}, {"x", "y"}});
constexpr auto kTitleNouns =
    std::to_array<std::string_view>({"node", "nodeid", "vertex", "v", "id", "name", "item", "user",
                                     "protein", "gene", "author", "person"});
// In order of preference.
constexpr auto kWeightTitles = std::to_array<std::string_view>(
    {"weight", "weights", "edgeweight", "combinedscore", "sign", "rating", "score", "similarity",
     "correlation", "strength", "value", "w"});

// No edge list has more, and the search for a pair of titles is quadratic.
constexpr std::size_t kSearchedTitles = 256;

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

class PairSearch {
 public:
  explicit PairSearch(std::span<const std::string> titles)
      : titles_(titles), words_(title_words(titles)) {}

  std::vector<TitlePair> run() && {
    add_roles(kRoleTitles, false, true);
    add_roles(kRoleTitles, true, true);
    add_marked(kEndMarks, true);
    // As pandas titles a matrix that was stacked into pairs.
    if (const auto level = position_of(words_, "level0")) add(*level, "level1", {}, true, true);
    add_roles(kOtherRoles, false, false);
    add_roles(kOtherRoles, true, false);
    add_marked(kOtherMarks, false);
    return std::move(pairs_);
  }

 private:
  void add(std::size_t source, std::string_view partner, std::string subject, bool has_stem,
           bool is_usual) {
    const auto target = position_of(words_, partner);
    const auto is_known = [&](const TitlePair& pair) { return pair.source == source; };
    if (!target || std::ranges::any_of(pairs_, is_known)) return;
    const std::string& title = titles_[source];
    pairs_.push_back({source, *target, std::move(subject),
                      has_stem ? title.substr(0, title.size() - 1) : "", is_usual});
  }

  void add_roles(std::span<const WordPair> roles, bool with_ending, bool is_usual) {
    for (const auto& [source, target] : roles) {
      for (std::size_t i = 0; i < words_.size(); ++i) {
        if (!words_[i].starts_with(source) || std::ranges::any_of(words_[i], is_digit)) continue;
        const std::string ending = words_[i].substr(source.size());
        if (ending.empty() == with_ending) continue;
        add(i, std::string(target) + ending, ending, false, is_usual);
      }
    }
  }

  void add_marked(std::span<const WordPair> marks, bool is_usual) {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (const auto& [first, second] : marks) {
        if (!words_[i].ends_with(first)) continue;
        const std::string noun = words_[i].substr(0, words_[i].size() - first.size());
        if (is_usual && !is_among(kTitleNouns, noun)) continue;
        add(i, noun + std::string(second), noun, true, is_usual);
      }
    }
  }

  std::span<const std::string> titles_;
  std::vector<std::string> words_;
  std::vector<TitlePair> pairs_;
};

}  // namespace

std::string title_word(std::string_view title) {
  std::string word = lower_case(title);
  std::erase_if(word, [](char c) { return c == '_' || c == '-' || c == '.' || c == ' '; });
  return word;
}

std::optional<std::size_t> find_titled(std::span<const std::string> titles,
                                       std::string_view title) {
  auto found = std::ranges::find(titles, title);
  if (found == titles.end()) found = std::ranges::find(titles, lower_case(title), lower_case);
  if (found == titles.end()) return std::nullopt;
  return static_cast<std::size_t>(found - titles.begin());
}

std::optional<std::size_t> find_column(std::span<const std::string> titles, std::string_view given,
                                       std::string_view flag) {
  const auto position = parse_whole<std::size_t>(given);
  if (position == 0U) throw UsageError(fmt::format("{} counts positions from 1", flag));
  return position ? *position - 1 : find_titled(titles, given);
}

std::vector<TitlePair> find_title_pairs(std::span<const std::string> titles) {
  return PairSearch(titles).run();
}

std::optional<TitlePair> find_end_titles(std::span<const std::string> titles) {
  std::vector<TitlePair> pairs = find_title_pairs(titles);
  if (pairs.empty() || !pairs[0].is_usual) return std::nullopt;
  return std::move(pairs[0]);
}

bool is_identity_subject(std::string_view subject) {
  return subject.empty() || subject.ends_with("id") || is_among(kTitleNouns, subject) ||
         is_one_of(subject, {"record", "entity", "key", "symbol", "account", "sample"});
}

bool is_table_subject(std::string_view subject) {
  return subject.ends_with("dataset") || subject.ends_with("table") ||
         is_one_of(subject, {"db", "database", "source", "file", "system"});
}

std::optional<std::size_t> find_weight_title(std::span<const std::string> titles) {
  const std::vector<std::string> words = title_words(titles);
  for (const std::string_view title : kWeightTitles) {
    if (const auto column = position_of(words, title)) return column;
  }
  return std::nullopt;
}

bool is_weight_title(std::string_view title) { return is_among(kWeightTitles, title_word(title)); }

bool is_row_number_title(std::string_view title) {
  return is_one_of(title_word(title), {"", "id", "edgeid", "index", "row", "unnamed:0"});
}

bool is_annotation_title(std::string_view title) {
  return is_row_number_title(title) ||
         is_one_of(title_word(title),
                   {"time", "timestamp", "timeset", "date", "year", "type", "label", "key"});
}

bool is_sign_title(std::string_view title) {
  return is_one_of(title_word(title), {"sign", "signs", "edgesign", "polarity", "valence"});
}

bool is_verdict_title(std::string_view title) {
  std::string word = title_word(title);
  if (word.starts_with("is")) word.erase(0, 2);
  return is_sign_title(title) ||
         is_one_of(word, {"label",      "type",      "class", "match",     "matched",
                          "matching",   "same",      "dup",   "duplicate", "alike",
                          "similar",    "positive",  "truth", "gold",      "decision",
                          "prediction", "sentiment", "edge",  "link",      "linked"});
}

bool is_distance_title(std::string_view title) {
  const std::string word = title_word(title);
  return word.find("distance") != std::string::npos || word.ends_with("dist") ||
         word.ends_with("dissimilarity") ||
         is_one_of(word,
                   {"evalue", "eval", "pvalue", "pval", "padj", "qvalue", "fdr", "snps", "mismatch",
                    "mismatches", "divergence", "hamming", "levenshtein", "rmsd"});
}

bool is_caption_title(std::string_view title) {
  return is_one_of(title_word(title), {"name", "label", "sharedname", "nodelabel"});
}

}  // namespace mmcc
