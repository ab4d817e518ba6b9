// Splits delimited text into records and fields, and writes fields, with the quoting of RFC 4180.
#pragma once

#include <forward_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text_file.hpp"

namespace mmcc {

// As a separator, any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

enum class Quoting { kRfc4180, kNone };

constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }

// Skips comment lines and empty rows, trims blanks around fields, and drops the empty fields that
// end a record. Lines end in LF, CRLF or CR.
class RecordScanner {
 public:
  // Scans the records that start in [begin, end). A quoted line break may take the last past end.
  RecordScanner(const TextFile& file, char separator, const char* begin, const char* end,
                Quoting quoting = Quoting::kRfc4180)
      : separator_(separator), quoting_(quoting), at_(begin), end_(end), file_end_(file.end()) {}

  // Moves to the next record, if there is one. Throws ParseError.
  bool next();

  // The text of a field stays valid for as long as the scanner and the file do.
  std::span<const std::string_view> fields() const { return fields_; }
  bool is_quoted(std::size_t field) const { return *starts_[field] == '"'; }
  const char* record_begin() const { return record_begin_; }

  // The start of the first line that has not been scanned.
  const char* position() const { return at_; }
  void skip_to(const char* line) { at_ = line; }

 private:
  void scan_fields();
  std::string_view scan_quoted();
  std::string_view scan_bare();
  void skip_padding();
  bool at_separator() const { return separator_ == kBlanks ? is_blank(*at_) : *at_ == separator_; }

  char separator_;
  Quoting quoting_;
  const char* at_;
  const char* end_;
  const char* file_end_;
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
