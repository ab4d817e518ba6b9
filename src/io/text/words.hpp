// Walks the lines of a text and the words of a line, and reads words as counts, ids and weights.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "core/context.hpp"
#include "io/text/text_file.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Yields every line, empty ones too, without the blanks around it. LF, CR, and CRs before an LF
// each end one line.
class Lines {
 public:
  // With a context, a long walk can be cancelled.
  explicit Lines(const TextFile& file, Context* context = nullptr)
      : file_(&file), at_(file.begin()), end_(file.end()), returns_end_(at_), context_(context) {}

  // From here on it goes past the head, through windows of that size. A line then lasts only until
  // the next, and no copy of this may be used.
  void stream(std::size_t window_bytes) { window_bytes_ = window_bytes; }

  bool next();
  // Skips empty lines, and comments that start with % or #.
  bool next_content();

  std::string_view text() const { return text_; }
  const char* place() const { return text_.data(); }
  const char* position() const { return at_; }  // The start of the next line.

 private:
  bool next_window();

  const TextFile* file_;
  std::size_t window_bytes_ = 0;
  bool is_last_ = file_->is_whole();
  const char* at_;
  const char* end_;
  const char* returns_end_;  // Of the last run of CRs, which is scanned only once.
  Context* context_;
  std::uint64_t count_ = 0;
  std::string_view text_{at_, at_};
};

class Words {
 public:
  explicit Words(std::string_view line) : at_(line.data()), end_(at_ + line.size()) { skip(); }

  bool empty() const { return at_ == end_; }
  std::string_view rest() const { return {at_, end_}; }

  // Empty, but still a place in the line, once the words run out.
  std::string_view next() {
    const char* const begin = at_;
    while (at_ != end_ && !is_blank(*at_)) ++at_;
    const std::string_view word(begin, at_);
    skip();
    return word;
  }

 private:
  void skip() {
    while (at_ != end_ && is_blank(*at_)) ++at_;
  }

  const char* at_;
  const char* end_;
};

// Ignores the case of word; the choices are in lower case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);

// Empty unless the line is a few whole numbers and nothing else.
std::vector<std::uint64_t> whole_numbers(std::string_view line);

// These take part of a TextFile, and throw ParseError.
[[noreturn]] void fail_expecting(std::string_view wanted, std::string_view found);
Vertex numbered_vertex(std::string_view word, std::uint64_t count);  // 1 to count, less one.
double required_weight(std::string_view word);
void expect_line_end(const Words& words);

}  // namespace mmcc
