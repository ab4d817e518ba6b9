// The plain parser of delimited text. Its loops stop at the line feed that ends every TextFile.
#include "io/text/csv.hpp"

#include <algorithm>
#include <utility>

namespace mmcc {
namespace {

// A file without line ends must not fill the memory with the fields of one record.
constexpr std::size_t kMaxLineFields = std::size_t{1} << 24;

// The search for a closing quote reads no further ahead than this.
constexpr std::ptrdiff_t kMaxQuotedBytes = std::ptrdiff_t{16} << 20;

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
    marked_ = is_comment_mark(*first) && marks_ != Marks::kText;
    stray_quote_ = hides_rows_ = false;
    if (!marked_) {
      scan_fields();
    } else if (!scan_marked(first)) {
      at_ = first;
      fields_.clear();
      ++comment_lines_;
    }
    at_ += rest_of_line(at_).size();
    at_ += at_[0] == '\r' && at_[1] == '\n' ? 2 : 1;
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    if (!fields_.empty()) return true;
  }
  if (head_of_ != nullptr) head_of_->want_more();
  return false;
}

void RecordScanner::scan_fields() {
  for (;; ++at_) {
    skip_padding();
    // A remark after a record, as in "1 2 # checked".
    if (*at_ == '#' && fields_.size() >= 2 && marks_ != Marks::kText &&
        (separator_ == kBlanks || (separator_ == '\t' && is_blank(at_[1])))) {
      return;
    }
    starts_.push_back(at_);
    if (const auto attributes = fields_.size() == 2 ? attributes_at(at_) : std::string_view();
        !attributes.empty()) {
      fields_.push_back(attributes);
      at_ += attributes.size();
      return;
    }
    fields_.push_back(*at_ == '"' && quoting_ != Quoting::kNone ? scan_quoted() : scan_bare());
    if (std::cmp_greater(at_ - record_begin_, kMaxLineBytes) || fields_.size() > kMaxLineFields) {
      throw ParseError(record_begin_,
                       "this line is over the limit of 256 MiB or 16,777,216 fields");
    }
    if (is_line_end(*at_)) return;
  }
}

// A comment may hold any text, so its quotes end with its line, and a fault only makes it a
// comment.
bool RecordScanner::scan_marked(const char* mark) {
  const char next = mark[1];
  if (marks_ != Marks::kOffered || is_blank(next) || is_line_end(next) || is_comment_mark(next)) {
    return false;
  }
  const TextEnd file_end = std::exchange(quotes_end_, {mark + rest_of_line(mark).size(), true});
  bool sound = true;
  try {
    scan_fields();
  } catch (const ParseError&) {
    sound = false;
  }
  quotes_end_ = file_end;
  return sound;
}

// To close in the same column of a later row, a stray quote takes in that row's separators too.
bool RecordScanner::looks_like_rows(std::string_view quoted) const {
  const auto* const line_end = std::ranges::find_if(quoted, is_line_end);
  const auto taken = static_cast<std::size_t>(std::count(line_end, quoted.end(), separator_));
  return taken >= std::max<std::size_t>(1, fields_.size());
}

std::string_view RecordScanner::scan_quoted() {
  const char* const opening = at_;
  const auto stray = [&](const char* cause) {
    if (quoting_ != Quoting::kLenient) throw ParseError(opening, cause);
    stray_quote_ = true;
    at_ = opening;
    return scan_bare();
  };
  bool doubled = false;
  for (;;) {
    at_ = std::find(at_ + 1, quotes_end_.place, '"');
    if (at_ == quotes_end_.place) {
      if (!quotes_end_.is_last && at_ - opening < kMaxQuotedBytes) throw NeedsMoreText{false};
      return stray("a quote opens here and never closes");
    }
    if (*++at_ != '"') break;
    doubled = true;
  }
  const std::string_view field(opening + 1, at_ - 1);
  if (separator_ != kBlanks) skip_padding();
  if (!at_separator() && !is_line_end(*at_)) {
    return stray("text follows a closing quote; inside quotes, write a quote as \"\"");
  }
  if (looks_like_rows(field)) {
    if (quoting_ == Quoting::kLenient) return stray("");
    hides_rows_ = true;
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
  file.want_more();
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
