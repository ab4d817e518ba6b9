// Recognises wide encodings, and leaves the conversion to iconv.
#include "io/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <type_traits>
#include <utility>

#include "io/common/printable.hpp"

namespace mmcc {
namespace {

// Enough for many separators and line ends.
constexpr std::size_t kEncodingSampleBytes = 4096;
// UTF-16 has at least one zero in this many bytes. Fewer are more likely to be damage.
constexpr std::size_t kBytesPerZero = 32;
// Converted or scanned between checks of cancellation.
constexpr std::size_t kConvertedBytes = std::size_t{1} << 20;

using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)>;

// Null if the system lacks the encoding.
Converter open_converter(std::string_view encoding) {
  iconv_t converter = iconv_open("UTF-8", std::string(encoding).c_str());
  return {reinterpret_cast<std::intptr_t>(converter) == -1 ? nullptr : converter, iconv_close};
}

}  // namespace

std::string_view wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "utf-32le";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "utf-32be";
  if (bytes.starts_with("\xff\xfe")) return "utf-16le";
  if (bytes.starts_with("\xfe\xff")) return "utf-16be";
  // In any script, separators and line ends are ASCII, with a zero byte always on the same side.
  const std::string_view sample = bytes.substr(0, kEncodingSampleBytes);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i + 1 < sample.size(); i += 2) {
    if (sample[i] == 0 && sample[i + 1] == 0) return {};
    if (sample[i] == 0) ++zeros[0];
    if (sample[i + 1] == 0) ++zeros[1];
  }
  const std::size_t enough = std::max<std::size_t>(2, sample.size() / kBytesPerZero);
  if (zeros[1] >= enough && zeros[1] > 2 * zeros[0]) return "utf-16le";
  if (zeros[0] >= enough && zeros[0] > 2 * zeros[1]) return "utf-16be";
  return {};
}

std::string declared_encoding(std::string_view text) {
  text = text.substr(0, kEncodingSampleBytes);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const std::string declaration = lower_case(text.substr(0, text.find("?>")));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!declaration.starts_with("<?xml") || quote == std::string::npos) return {};
  std::string name = declaration.substr(quote + 1);
  name = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789._-"));
  if (name.starts_with("utf") || name.ends_with("ascii")) return {};
  // As browsers do, since files that claim the first often use the extra letters of the second.
  return name == "iso-8859-1" || name == "latin1" ? "windows-1252" : name;
}

bool can_convert(std::string_view encoding) { return open_converter(encoding) != nullptr; }

bool is_ascii(Context& context, std::string_view text) {
  std::atomic<bool> ascii = true;
  context.run_ranges(text.size(), kConvertedBytes, [&](std::size_t begin, std::size_t end, int) {
    unsigned char bits = 0;
    for (const char c : text.substr(begin, end - begin)) bits |= static_cast<unsigned char>(c);
    if (bits >= 0x80) ascii = false;
  });
  return ascii;
}

bool convert_to_utf8(Context& context, Bytes& bytes, std::size_t from, std::string_view encoding) {
  const Converter converter = open_converter(encoding);
  if (!converter) throw std::bad_alloc();
  char* in = bytes.data() + from;
  Bytes text(bytes.data(), in);
  std::size_t in_left = bytes.size() - from;
  bool valid = true;
  while (valid && in_left > 0) {
    context.throw_if_cancelled();
    std::size_t out_left = std::min(kConvertedBytes, 4 * in_left);
    text.resize(text.size() + out_left);
    char* out = &text[text.size() - out_left];
    valid = iconv(converter.get(), &in, &in_left, &out, &out_left) == 0 || errno == E2BIG;
    text.resize(text.size() - out_left);
  }
  bytes = std::move(text);
  return valid;
}

}  // namespace mmcc
