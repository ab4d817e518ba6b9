// Turns bytes into padded text, and places in it into line numbers.
#include "io/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/memory_plan.hpp"
#include "io/csv.hpp"
#include "io/encoding.hpp"
#include "io/printable.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kSniffedBytes = 4096;

std::string format_extension(const std::filesystem::path& path) {
  const std::filesystem::path name = lower_case(path.filename().native());
  return (name.extension() == ".gz" || name.extension() == ".zst" ? name.stem() : name)
      .extension()
      .native();
}

}  // namespace

TextFile::TextFile(Context& context, const std::filesystem::path& path, Bytes bytes)
    : name_(input_name(path)),
      extension_(format_extension(path)),
      bytes_(std::move(bytes)),
      compression_(decompress(context, bytes_, name_)) {
  const std::string_view wide = wide_encoding({bytes_.data(), bytes_.size()});
  if (wide.empty()) {
    pad();
  } else {
    convert(context, wide);
  }
  if (text_.substr(0, kSniffedBytes).find('\0') != std::string_view::npos) {
    fail("this is not text: it holds zero bytes");
  }
  if (wide.empty() && !is_ascii(context, text_)) convert_unless_utf8(context);
}

void TextFile::pad() {
  const std::size_t size = bytes_.size();
  bytes_.insert(bytes_.end(), kSpareBytes, '\n');
  text_ = {bytes_.data(), size + 1};
  while (text_.starts_with(kByteOrderMark)) text_.remove_prefix(kByteOrderMark.size());
}

void TextFile::convert(Context& context, std::string_view encoding) {
  encoding_ = encoding;
  // The old text, and a new one that is seldom twice as long.
  require_memory(context, "reading", 3 * bytes_.size());
  const bool valid = convert_to_utf8(context, bytes_, encoding);
  pad();
  if (!valid) {
    fail(end() - 1, fmt::format("the text is cut short, or is neither UTF-8 nor {}; save the file "
                                "as UTF-8",
                                encoding));
  }
}

// Comments have no say, since they are often older than the records.
void TextFile::convert_unless_utf8(Context& context) {
  std::string_view other;  // The first line that is not UTF-8.
  bool has_utf8 = begin() != bytes_.data();
  for (const char* at = begin(); at < end(); ++at) {
    const std::string_view line = rest_of_line(at);
    at += line.size();
    if (std::ranges::all_of(line, [](char c) { return static_cast<signed char>(c) >= 0; }) ||
        is_comment_mark(line[0])) {
      continue;
    }
    if (is_utf8(line)) {
      has_utf8 = true;
    } else if (other.empty()) {
      other = line;
    }
  }
  if (other.empty()) return;
  if (has_utf8) {
    fail(other.data(), excerpt(other) + " is not UTF-8, unlike other parts of the file");
  }
  const std::string place = locate(other.data());
  bytes_.resize(bytes_.size() - kSpareBytes);
  convert(context, "windows-1252");
  context.warn(place + ": this is not UTF-8, so the file was read as Windows-1252");
}

std::string TextFile::locate(const char* place) const {
  std::size_t line = 1;
  std::size_t returns = 0;  // Each ends a line, unless the run of them leads to a line feed.
  for (const char* at = begin(); at < place; ++at) {
    if (*at == '\r') {
      ++returns;
    } else {
      line += *at == '\n' ? 1 : returns;
      returns = 0;
    }
  }
  return fmt::format("{}:{}", name_, line + returns);
}

void TextFile::fail(const char* place, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", locate(place), cause));
}

void TextFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace mmcc
