// Recognises wide encodings, and leaves the conversion to iconv.
#include "io/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kEncodingSampleBytes = 4096;
constexpr std::size_t kConvertedBytes = std::size_t{1} << 20;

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
  const std::size_t enough = std::max<std::size_t>(2, sample.size() / 32);
  if (zeros[1] >= enough && zeros[1] > 2 * zeros[0]) return "utf-16le";
  if (zeros[0] >= enough && zeros[0] > 2 * zeros[1]) return "utf-16be";
  return {};
}

bool is_ascii(Context& context, std::string_view text) {
  std::atomic<bool> ascii = true;
  context.run_ranges(text.size(), kConvertedBytes, [&](std::size_t begin, std::size_t end, int) {
    unsigned char bits = 0;
    for (const char c : text.substr(begin, end - begin)) bits |= static_cast<unsigned char>(c);
    if (bits >= 0x80) ascii = false;
  });
  return ascii;
}

bool convert_to_utf8(Context& context, Bytes& bytes, std::string_view encoding) {
  iconv_t converter = iconv_open("UTF-8", std::string(encoding).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw ResourceError(
        fmt::format("this system cannot convert {} text; save the file as UTF-8", encoding));
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> cleanup(converter,
                                                                                  iconv_close);
  Bytes text;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    context.throw_if_cancelled();
    std::size_t out_left = std::min(kConvertedBytes, 4 * in_left);
    text.resize(text.size() + out_left);
    char* out = &text[text.size() - out_left];
    valid = iconv(converter, &in, &in_left, &out, &out_left) == 0 || errno == E2BIG;
    text.resize(text.size() - out_left);
  }
  bytes = std::move(text);
  return valid;
}

}  // namespace mmcc
