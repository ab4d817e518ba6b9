// The line walker, and the messages for a word that is not what a format calls for.
#include "io/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/common/printable.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {

bool Lines::next() {
  // One line is too little work to be worth a check of cancellation.
  constexpr std::uint64_t kLinesBetweenChecks = 1 << 14;
  if (at_ >= end_ && !next_window()) return false;
  if (context_ != nullptr && ++count_ % kLinesBetweenChecks == 0) context_->throw_if_cancelled();
  while (is_blank(*at_)) ++at_;
  const char* const begin = at_;
  while (!is_line_end(*at_)) ++at_;
  text_ = {begin, at_};
  while (!text_.empty() && is_blank(text_.back())) text_.remove_suffix(1);
  returns_end_ = std::max(returns_end_, at_);
  while (*returns_end_ == '\r') ++returns_end_;
  // The last line feed is the TextFile's own, so the CRs before it are whole line ends.
  at_ =
      *returns_end_ == '\n' && !(is_last_ && returns_end_ + 1 == end_) ? returns_end_ + 1 : at_ + 1;
  return true;
}

bool Lines::next_window() {
  if (is_last_) return false;
  if (window_bytes_ == 0) {
    file_->want_more();
    return false;
  }
  file_->read_ahead(window_bytes_);
  file_->advance(end_);
  at_ = returns_end_ = file_->window().begin();
  end_ = file_->window().end();
  is_last_ = file_->window().is_last;
  return true;
}

bool Lines::next_content() {
  while (next()) {
    if (!text_.empty() && !is_comment_mark(text_[0])) return true;
  }
  return false;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::any_of(choices, [word](std::string_view choice) {
    return choice.size() == word.size() && (choice == word || choice == lower_case(word));
  });
}

std::vector<std::uint64_t> whole_numbers(std::string_view line) {
  // The longest size line, METIS's, has four.
  constexpr std::size_t kMostNumbers = 4;
  std::vector<std::uint64_t> numbers;
  for (Words words(line); !words.empty();) {
    const auto number = parse_whole(words.next());
    if (!number || numbers.size() == kMostNumbers) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

void fail_expecting(std::string_view wanted, std::string_view found) {
  throw ParseError(found.data(), fmt::format("expected {}; got {}", wanted,
                                             found.empty() ? "nothing" : excerpt(found)));
}

Vertex numbered_vertex(std::string_view word, std::uint64_t count) {
  const std::optional<std::uint64_t> id = parse_whole(word);
  if (!id || *id == 0 || *id > count) {
    fail_expecting(fmt::format("a vertex from 1 to {}", count), word);
  }
  return static_cast<Vertex>(*id - 1);
}

double required_weight(std::string_view word) {
  const std::optional<double> weight = word.empty() ? std::nullopt : parse_weight(word);
  if (!weight) fail_expecting("a number as the weight", word);
  return *weight;
}

void expect_line_end(const Words& words) {
  if (!words.empty() && !is_comment_mark(words.rest()[0])) {
    fail_expecting("the end of the line", words.rest());
  }
}

}  // namespace mmcc
