// The plain parser of delimited text. Its loops stop at the line feed that ends every TextFile.
#include "io/csv.hpp"

#include <algorithm>

namespace mmcc {
namespace {

constexpr std::ptrdiff_t kMaxLineBytes = std::ptrdiff_t{1} << 28;
constexpr std::size_t kMaxLineFields = std::size_t{1} << 24;

// A dictionary as NetworkX writes it after an edge, separators and all; empty if none starts here.
std::string_view attributes_at(const char* place) {
  if (place[0] != '{' || (place[1] != '\'' && place[1] != '}')) return {};
  std::string_view rest = rest_of_line(place);
  while (is_blank(rest.back())) rest.remove_suffix(1);
  return rest.ends_with('}') ? rest : "";
}

}  // namespace

bool RecordScanner::next() {
  while (at_ < end_) {
    record_begin_ = at_;
    fields_.clear();
    starts_.clear();
    const char* first = at_;
    while (is_blank(*first)) ++first;
    if (is_comment_mark(*first)) {
      at_ = first;
    } else {
      scan_fields();
    }
    at_ += rest_of_line(at_).size();
    at_ += at_[0] == '\r' && at_[1] == '\n' ? 2 : 1;
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    if (!fields_.empty()) return true;
  }
  return false;
}

void RecordScanner::scan_fields() {
  for (;; ++at_) {
    skip_padding();
    // A remark after a record, as in "1 2 # checked".
    if (*at_ == '#' && fields_.size() >= 2 &&
        (separator_ == kBlanks || (separator_ == '\t' && is_blank(at_[1])))) {
      return;
    }
    starts_.push_back(at_);
    if (fields_.size() == 2 && !attributes_at(at_).empty()) {
      fields_.push_back(attributes_at(at_));
      return;
    }
    fields_.push_back(*at_ == '"' && quoting_ == Quoting::kRfc4180 ? scan_quoted() : scan_bare());
    if (at_ - record_begin_ > kMaxLineBytes || fields_.size() > kMaxLineFields) {
      throw ParseError(record_begin_,
                       "this line is over the limit of 256 MiB or 16,777,216 fields");
    }
    if (is_line_end(*at_)) return;
  }
}

std::string_view RecordScanner::scan_quoted() {
  const char* const opening = at_;
  bool doubled = false;
  for (;;) {
    at_ = std::find(at_ + 1, file_end_, '"');
    if (at_ == file_end_) throw ParseError(opening, "a quote opens here and never closes");
    if (*++at_ != '"') break;
    doubled = true;
  }
  const std::string_view field(opening + 1, at_ - 1);
  if (separator_ != kBlanks) skip_padding();
  if (!at_separator() && !is_line_end(*at_)) {
    throw ParseError(opening, "text follows a closing quote; inside quotes, write a quote as \"\"");
  }
  if (!doubled) return field;
  std::string& plain = unescaped_.emplace_front();
  for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2 : 1) plain += field[i];
  return plain;
}

std::string_view RecordScanner::scan_bare() {
  const char* const begin = at_;
  while (!at_separator() && !is_line_end(*at_)) ++at_;
  std::string_view field(begin, at_);
  while (!field.empty() && is_blank(field.back())) field.remove_suffix(1);
  return field;
}

void RecordScanner::skip_padding() {
  while (*at_ == ' ' || (*at_ == '\t' && separator_ != '\t')) ++at_;
}

std::string_view rest_of_line(const char* place) {
  const char* end = place;
  while (!is_line_end(*end)) ++end;
  return {place, end};
}

std::string_view first_content_line(const TextFile& file) {
  for (const char* at = file.begin(); at < file.end(); ++at) {
    if (is_comment_mark(*at)) at += rest_of_line(at).size();
    if (!is_blank(*at) && !is_line_end(*at)) return rest_of_line(at);
  }
  return {};
}

void append_csv_field(std::string& out, std::string_view name) {
  const auto is_special = [](char c) { return c == ',' || c == '"' || is_line_end(c); };
  if (!name.empty() && !is_comment_mark(name.front()) && !is_blank(name.front()) &&
      !is_blank(name.back()) && std::ranges::none_of(name, is_special)) {
    out += name;
    return;
  }
  out += '"';
  for (const char c : name) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

}  // namespace mmcc
