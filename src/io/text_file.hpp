// An input as text in memory, with the means to name a place in it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/bytes.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

// A fault at a place in the text. Finding the line takes a pass over the file, so parsers throw
// this, and only the one that is reported goes through TextFile::fail.
class ParseError : public InputError {
 public:
  ParseError(const char* place, const std::string& cause) : InputError(cause), place_(place) {}
  const char* place() const { return place_; }

 private:
  const char* place_;
};

class TextFile {
 public:
  // Unpacks bytes, which came from path, and converts them to UTF-8. Throws InputError.
  TextFile(Context& context, const std::filesystem::path& path, Bytes bytes);

  // Has no byte-order mark and ends in '\n', after which 8 more bytes may be read.
  std::string_view text() const { return text_; }
  const char* begin() const { return text_.data(); }
  const char* end() const { return text_.data() + text_.size(); }

  std::string_view compression() const { return compression_; }
  std::string_view encoding() const { return encoding_; }
  // In lower case, with its dot, and without that of the compression.
  std::string_view extension() const { return extension_; }

  std::string locate(const char* place) const;  // "FILE:LINE"
  [[noreturn]] void fail(const char* place, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void pad();
  void convert(Context& context, std::string_view encoding);
  void convert_unless_utf8(Context& context);

  std::string name_;
  std::string extension_;
  Bytes bytes_;
  std::string_view compression_;
  std::string_view encoding_ = "utf-8";
  std::string_view text_;
};

// Changes ASCII letters only.
std::string lower_case(std::string_view text);

}  // namespace mmcc
