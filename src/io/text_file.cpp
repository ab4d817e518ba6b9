// Turns bytes into padded text, and places in it into line numbers.
#include "io/text_file.hpp"

#include <fmt/core.h>

#include <utility>

namespace mmcc {
namespace {

constexpr std::size_t kSniffedBytes = 4096;

std::string format_extension(const std::filesystem::path& path) {
  const std::filesystem::path name = lower_case(path.filename().native());
  return (name.extension() == ".gz" ? name.stem() : name).extension().native();
}

}  // namespace

TextFile::TextFile(Context& context, const std::filesystem::path& path, Bytes bytes)
    : name_(input_name(path)),
      extension_(format_extension(path)),
      bytes_(std::move(bytes)),
      compression_(decompress(context, bytes_, name_)) {
  const std::size_t size = bytes_.size();
  bytes_.insert(bytes_.end(), kSpareBytes, '\n');
  text_ = {bytes_.data(), size + 1};
  if (text_.starts_with(kByteOrderMark)) text_.remove_prefix(kByteOrderMark.size());
  if (text_.starts_with("\xff\xfe") || text_.starts_with("\xfe\xff")) {
    fail("UTF-16 text is not supported; save the file as UTF-8");
  }
  if (text_.substr(0, kSniffedBytes).find('\0') != std::string_view::npos) {
    fail("this is not UTF-8 text: it holds zero bytes");
  }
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
