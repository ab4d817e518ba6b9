// Recognises compression by its first bytes, and unpacks gzip and zstd.
#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <new>
#include <utility>

#include "io/bytes.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::string_view kZstdMagic = "\x28\xb5\x2f\xfd";
constexpr std::string_view kZstdSkippableMagic = "\x50\x2a\x4d\x18";  // pzstd starts with it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kOtherArchives{{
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

Bytes gunzip(Context& context, std::string_view packed, std::string_view name, std::size_t limit) {
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  Bytes bytes;
  bytes.reserve(std::min(likely_unpacked_size(packed), limit) + kInflateBytes + kSpareBytes);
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
    check_text_size(bytes.size(), limit, name);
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

Bytes unzstd(Context& context, std::string_view packed, std::string_view name, std::size_t limit) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream(ZSTD_createDCtx(),
                                                                    ZSTD_freeDCtx);
  if (!stream) throw std::bad_alloc();
  // Files packed with --long have windows above the default limit.
  ZSTD_DCtx_setParameter(stream.get(), ZSTD_d_windowLogMax,
                         std::clamp(static_cast<int>(std::bit_width(limit)) - 1, 27, 31));
  Bytes bytes;
  ZSTD_inBuffer in{packed.data(), packed.size(), 0};
  for (;;) {
    context.throw_if_cancelled();
    const std::size_t size = bytes.size();
    bytes.resize(size + kInflateBytes);
    ZSTD_outBuffer out{&bytes[size], kInflateBytes, 0};
    const std::size_t status = ZSTD_decompressStream(stream.get(), &out, &in);
    bytes.resize(size + out.pos);
    check_text_size(bytes.size(), limit, name);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) {
      throw InputError(
          fmt::format("{}: the zstd data is damaged ({})", name, ZSTD_getErrorName(status)));
    }
    if (in.pos < in.size) continue;
    if (status == 0) return bytes;
    if (out.pos < out.size) throw InputError(fmt::format("{}: the zstd data is cut short", name));
  }
}

}  // namespace

std::string_view decompress(Context& context, Bytes& bytes, std::string_view name,
                            std::optional<std::size_t> limit) {
  const std::string_view packed(bytes.data(), bytes.size());
  for (const auto& [magic, kind] : kOtherArchives) {
    if (packed.starts_with(magic)) {
      throw InputError(fmt::format(
          "{}: {} compression is not supported; unpack it, or use gzip or zstd", name, kind));
    }
  }
  if (packed.starts_with(kZstdMagic) || packed.starts_with(kZstdSkippableMagic)) {
    bytes = unzstd(context, packed, name, limit ? *limit : text_limit(context));
    return "zstd";
  }
  if (!packed.starts_with(kGzipMagic)) return "none";
  bytes = gunzip(context, packed, name, limit ? *limit : text_limit(context));
  return "gzip";
}

}  // namespace mmcc
