// Unpacks gzip and zstd, with their own libraries.
#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <new>
#include <utility>

#include "io/sources/unpack.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

class Decompressor : public Source {
 public:
  Decompressor(Context& context, SourcePtr packed, std::string name)
      : context_(context), packed_(std::move(packed)), name_(std::move(name)) {}

  std::uint64_t likely_size() const override {
    return kLikelyPackingRatio * packed_->likely_size();
  }

 protected:
  // The packed bytes that are at hand and unused. Empty only at the end.
  std::string_view& input() {
    context_.throw_if_cancelled();
    if (unused_.empty()) unused_ = {buffer_.data(), packed_->read(buffer_)};
    return unused_;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
  }

 private:
  static constexpr std::size_t kBufferBytes = std::size_t{1} << 17;

  Context& context_;
  SourcePtr packed_;
  std::string name_;
  Bytes buffer_ = Bytes(kBufferBytes);
  std::string_view unused_;
};

class Gzip final : public Decompressor {
 public:
  Gzip(Context& context, SourcePtr packed, const std::string& name)
      : Decompressor(context, std::move(packed), name) {
    constexpr int kGzipWindow = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  std::size_t produce(std::span<char> room) override {
    // zlib counts in 32 bits.
    constexpr std::size_t kMostAtOnce = std::size_t{1} << 22;
    const auto offered = static_cast<uInt>(std::min(room.size(), kMostAtOnce));
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = offered;
    while (stream_.avail_out == offered && (!member_ended_ || start_next_member())) {
      std::string_view& packed = input();
      stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
      stream_.avail_in = static_cast<uInt>(packed.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      packed.remove_prefix(packed.size() - stream_.avail_in);
      member_ended_ = status == Z_STREAM_END;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) fail("the gzip data is cut short");
      if (status != Z_OK && !member_ended_) {
        fail(fmt::format("the gzip data is damaged ({})",
                         stream_.msg != nullptr ? stream_.msg : zError(status)));
      }
    }
    return offered - stream_.avail_out;
  }

  // Another member may follow, or zeros that fill a block.
  bool start_next_member() {
    if (!input().empty() && input()[0] != '\0') return inflateReset(&stream_) == Z_OK;
    for (; !input().empty(); input() = {}) {
      if (input().find_first_not_of('\0') != std::string_view::npos) {
        fail("the gzip data is damaged (other bytes follow it)");
      }
    }
    return false;
  }

  z_stream stream_{};
  bool member_ended_ = false;
};

class Zstd final : public Decompressor {
 public:
  Zstd(Context& context, SourcePtr packed, const std::string& name)
      : Decompressor(context, std::move(packed), name) {
    if (!stream_) throw std::bad_alloc();
    // Files packed with --long have windows above zstd's default limit, up to its greatest.
    constexpr int kDefaultWindowLog = 27;
    constexpr int kMaxWindowLog = 31;
    const int affordable = static_cast<int>(std::bit_width(text_limit(context))) - 1;
    ZSTD_DCtx_setParameter(stream_.get(), ZSTD_d_windowLogMax,
                           std::clamp(affordable, kDefaultWindowLog, kMaxWindowLog));
  }

 private:
  std::size_t produce(std::span<char> room) override {
    ZSTD_outBuffer out{room.data(), room.size(), 0};
    while (out.pos == 0) {
      std::string_view& packed = input();
      if (packed.empty() && frame_ended_) break;
      ZSTD_inBuffer in{packed.data(), packed.size(), 0};
      const std::size_t status = ZSTD_decompressStream(stream_.get(), &out, &in);
      packed.remove_prefix(in.pos);
      frame_ended_ = status == 0;
      if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
      if (ZSTD_isError(status) != 0) {
        fail(fmt::format("the zstd data is damaged ({})", ZSTD_getErrorName(status)));
      }
      if (in.size == 0 && out.pos == 0 && !frame_ended_) fail("the zstd data is cut short");
    }
    return out.pos;
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  bool frame_ended_ = false;
};

}  // namespace

SourcePtr gunzip(Context& context, SourcePtr packed, const std::string& name) {
  return std::make_unique<Gzip>(context, std::move(packed), name);
}

SourcePtr unzstd(Context& context, SourcePtr packed, const std::string& name) {
  return std::make_unique<Zstd>(context, std::move(packed), name);
}

}  // namespace mmcc
