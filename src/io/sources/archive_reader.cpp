// libarchive is loaded on first use. It brings a dozen other libraries with it, and loading those
// would take longer than the whole of a run on a small graph.
#include "io/sources/archive_reader.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <clocale>
#include <new>
#include <utility>

#include "io/common/printable.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

void* archive_function(const char* name) {
  // Every release since 3.1 has this name.
  static void* const library = dlopen("libarchive.so.13", RTLD_NOW | RTLD_LOCAL);
  void* const function = library == nullptr ? nullptr : dlsym(library, name);
  if (function != nullptr) return function;
  throw ResourceError(
      "reading zip, tar, bzip2 or xz needs libarchive, which is not installed (on Debian or "
      "Ubuntu, it comes with libarchive-dev); install it, or unpack the file");
}

#define MMCC_ARCHIVE(name) \
  reinterpret_cast<decltype(&archive_##name)>(archive_function("archive_" #name))

// libarchive converts names to the thread's locale, and drops those that do not fit it.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  locale_t before_;
};

}  // namespace

ArchiveReader::ArchiveReader(Context& context, std::string name, std::string_view kind)
    : context_(context),
      name_(std::move(name)),
      kind_(kind),
      archive_(MMCC_ARCHIVE(read_new)(), MMCC_ARCHIVE(read_free)) {
  archive* const handle = archive_.get();
  if (handle == nullptr) throw std::bad_alloc();
  if (kind == "zip") {
    check(MMCC_ARCHIVE(read_support_format_zip_seekable)(handle));
  } else if (kind == "tar") {
    check(MMCC_ARCHIVE(read_support_format_tar)(handle));
  } else {
    check(MMCC_ARCHIVE(read_support_format_raw)(handle));
    check(MMCC_ARCHIVE(read_support_format_empty)(handle));
    // Any other status means that libarchive would run another program.
    const auto support = kind == "xz" ? MMCC_ARCHIVE(read_support_filter_xz)
                                      : MMCC_ARCHIVE(read_support_filter_bzip2);
    if (support(handle) != ARCHIVE_OK) {
      throw ResourceError(fmt::format("this libarchive cannot read {}; unpack the file", kind));
    }
  }
}

ArchiveReader::ArchiveReader(Context& context, std::string name, std::string_view kind,
                             Source& stream)
    : ArchiveReader(context, std::move(name), kind) {
  constexpr std::size_t kBufferBytes = std::size_t{1} << 17;
  stream_ = &stream;
  buffer_.resize(kBufferBytes);
  const auto refill = [](archive*, void* data, const void** bytes) -> la_ssize_t {
    ArchiveReader& reader = *static_cast<ArchiveReader*>(data);
    try {
      reader.context_.throw_if_cancelled();
      *bytes = reader.buffer_.data();
      return static_cast<la_ssize_t>(reader.stream_->read(reader.buffer_));
    } catch (...) {
      reader.stream_error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  check(MMCC_ARCHIVE(read_open)(archive_.get(), this, nullptr, refill, nullptr));
}

ArchiveReader::ArchiveReader(Context& context, std::string name, const Bytes& zip)
    : ArchiveReader(context, std::move(name), "zip") {
  check(MMCC_ARCHIVE(read_open_memory)(archive_.get(), zip.data(), zip.size()));
}

void ArchiveReader::check(std::int64_t status) const {
  if (stream_error_) std::rethrow_exception(stream_error_);
  if (status >= 0) return;
  const char* const cause = MMCC_ARCHIVE(error_string)(archive_.get());
  throw InputError(fmt::format("{}: the {} data is cut short, damaged or encrypted ({})", name_,
                               kind_, printable(cause == nullptr ? "no cause is given" : cause)));
}

std::optional<std::string> ArchiveReader::next_file() {
  for (;;) {
    context_.throw_if_cancelled();
    const Utf8Locale locale;
    archive_entry* entry = nullptr;
    const int status = MMCC_ARCHIVE(read_next_header)(archive_.get(), &entry);
    check(status == ARCHIVE_WARN ? ARCHIVE_OK : status);  // Warnings are about names and owners.
    if (status == ARCHIVE_EOF) return std::nullopt;
    if (MMCC_ARCHIVE(entry_filetype)(entry) != AE_IFREG) continue;
    const char* const path = MMCC_ARCHIVE(entry_pathname)(entry);
    return path == nullptr || *path == '\0' ? "unnamed" : path;
  }
}

std::size_t ArchiveReader::read(std::span<char> room) {
  const la_ssize_t count = MMCC_ARCHIVE(read_data)(archive_.get(), room.data(), room.size());
  check(count);
  return static_cast<std::size_t>(count);
}

#undef MMCC_ARCHIVE

}  // namespace mmcc
