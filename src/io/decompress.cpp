// Recognises compression by its first bytes, and unpacks gzip.
#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>
#include <new>
#include <utility>

#include "io/bytes.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kOtherArchives{{
    {"\x28\xb5\x2f\xfd", "zstd"},
    {"\xfd\x37zXZ", "xz"},
    {"BZh91AY&SY", "bzip2"},
    {"PK\x03\x04", "zip"},
}};
constexpr std::size_t kInflateBytes = std::size_t{1} << 20;

// The last four bytes give the unpacked size, unless the file is damaged or has several members.
std::size_t likely_unpacked_size(std::string_view packed) {
  constexpr std::size_t kLikelyRatio = 16;
  std::size_t size = 0;
  for (std::size_t i = 1; i <= std::min<std::size_t>(4, packed.size()); ++i) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - i]);
  }
  return std::min(size, kLikelyRatio * packed.size());
}

Bytes gunzip(Context& context, std::string_view packed, std::string_view name) {
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  Bytes bytes;
  bytes.reserve(likely_unpacked_size(packed) + kInflateBytes + kSpareBytes);
  for (;;) {
    context.throw_if_cancelled();
    const std::size_t offered = std::min(packed.size(), kInflateBytes);
    bytes.resize(bytes.size() + kInflateBytes);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(&bytes[bytes.size() - kInflateBytes]);
    stream.avail_out = kInflateBytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    packed.remove_prefix(offered - stream.avail_in);
    bytes.resize(bytes.size() - stream.avail_out);
    if (status == Z_STREAM_END) {
      // Another member may follow, or zeros that fill a block.
      if (packed.find_first_not_of('\0') == std::string_view::npos) return bytes;
      inflateReset(&stream);
    } else if (status == Z_MEM_ERROR) {
      throw std::bad_alloc();
    } else if (status == Z_BUF_ERROR) {
      throw InputError(fmt::format("{}: the gzip data is cut short", name));
    } else if (status != Z_OK) {
      throw InputError(fmt::format("{}: the gzip data is damaged ({})", name,
                                   stream.msg != nullptr ? stream.msg : zError(status)));
    }
  }
}

}  // namespace

std::string_view decompress(Context& context, Bytes& bytes, std::string_view name) {
  const std::string_view packed(bytes.data(), bytes.size());
  for (const auto& [magic, kind] : kOtherArchives) {
    if (packed.starts_with(magic)) {
      throw InputError(
          fmt::format("{}: {} compression is not supported; unpack it, or use gzip", name, kind));
    }
  }
  if (!packed.starts_with(kGzipMagic)) return "none";
  bytes = gunzip(context, packed, name);
  return "gzip";
}

}  // namespace mmcc
