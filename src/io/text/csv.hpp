// Splits delimited text into records and fields, and writes fields, with the quoting of RFC 4180.
#pragma once

#include <forward_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"

namespace mmcc {

// As a separator, any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

enum class Quoting {
  kRfc4180,
  kLenient,  // The same, but a quote that cannot be meant as one is plain text.
  kNone,
};

// What becomes of a line that starts with # or %.
enum class Marks {
  kComments,
  kOffered,  // If a word follows the mark at once, the line is a record that is_marked().
  kText,
};

struct Dialect {
  char separator = kBlanks;
  Quoting quoting = Quoting::kRfc4180;
  Marks marks = Marks::kComments;
};

constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }

// Skips comment lines and empty rows, trims blanks around fields, and drops the empty fields that
// end a record. Lines end in LF, CRLF or CR.
class RecordScanner {
 public:
  // Scans the records that start in [begin, end). A quoted line break may take the last past end.
  RecordScanner(const TextFile& file, const Dialect& dialect, const char* begin, const char* end)
      : RecordScanner(TextEnd{file.end(), file.is_whole()}, dialect, begin, end) {
    if (end == file.end()) head_of_ = &file;
  }
  // The same in a window. next() throws NeedsMoreText if a quote may close after that.
  RecordScanner(const TextWindow& window, const Dialect& dialect, const char* begin,
                const char* end)
      : RecordScanner(TextEnd{window.end(), window.is_last}, dialect, begin, end) {}

  // Moves to the next record, if there is one. Throws ParseError.
  bool next();

  // The text of a field stays valid for as long as the scanner and the file do.
  std::span<const std::string_view> fields() const { return fields_; }
  bool is_quoted(std::size_t field) const {
    return *starts_[field] == '"' && starts_[field] != fields_[field].data();
  }
  const char* record_begin() const { return record_begin_; }
  bool is_marked() const { return marked_; }
  // Whether the record has a quote that was taken as plain text.
  bool has_stray_quote() const { return stray_quote_; }
  // Whether it has a quoted cell whose lines look like further records.
  bool may_hide_rows() const { return hides_rows_; }

  std::size_t comment_lines() const { return comment_lines_; }  // Those skipped so far.

  // The start of the first line that has not been scanned.
  const char* position() const { return at_; }
  void skip_to(const char* line) { at_ = line; }

 private:
  struct TextEnd {
    const char* place;
    bool is_last;
  };

  RecordScanner(TextEnd text_end, const Dialect& dialect, const char* begin, const char* end)
      : separator_(dialect.separator),
        quoting_(dialect.quoting),
        marks_(dialect.marks),
        at_(begin),
        end_(end),
        quotes_end_(text_end) {}

  void scan_fields();
  bool scan_marked(const char* mark);
  std::string_view scan_quoted();
  bool looks_like_rows(std::string_view quoted) const;
  std::string_view scan_bare();
  void skip_padding();
  bool at_separator() const { return separator_ == kBlanks ? is_blank(*at_) : *at_ == separator_; }

  char separator_;
  Quoting quoting_;
  Marks marks_;
  const char* at_;
  const char* end_;
  TextEnd quotes_end_;                 // A quote must close before this.
  const TextFile* head_of_ = nullptr;  // If it scans to the end of that head.
  bool marked_ = false;
  bool stray_quote_ = false;
  bool hides_rows_ = false;
  std::size_t comment_lines_ = 0;
  const char* record_begin_ = nullptr;
  std::vector<std::string_view> fields_;
  std::vector<const char*> starts_;
  std::forward_list<std::string> unescaped_;  // Fields that held doubled quotes.
};

// From place to the end of its line, in the text of a TextFile.
std::string_view rest_of_line(const char* place);

// The first line that is neither blank nor a comment, without its indent; empty if there is none.
std::string_view first_content_line(const TextFile& file);

// Appends name, in quotes if a reader would otherwise change it.
void append_csv_field(std::string& out, std::string_view name);

}  // namespace mmcc
