// A file is copied, not mapped, since a mapped file that shrinks kills its reader.
#include "io/sources/source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "core/memory.hpp"
#include "core/memory_plan.hpp"
#include "io/common/descriptor.hpp"
#include "io/common/printable.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// One thread's share of a file at a time: large enough to hide the cost of the call.
constexpr std::size_t kReadBytes = std::size_t{4} << 20;
// A stream is taken in this much at a time, between checks of its size and of cancellation.
constexpr std::size_t kGrowthBytes = std::size_t{1} << 20;
// Too short a wait for anyone who cancels to notice.
constexpr int kPollMilliseconds = 50;

// The text and the graph that is built from it take about this many times the file's size.
constexpr std::size_t kBytesPerTextByte = 3;

[[noreturn]] void fail_to_read(std::string_view name, int error) {
  throw InputError(
      fmt::format("{}: cannot read: {}", name, std::generic_category().message(error)));
}

class RegularFile final : public Source {
 public:
  RegularFile(Context& context, std::string name, Descriptor file, std::uint64_t size)
      : context_(context),
        name_(std::move(name)),
        file_(std::move(file)),
        size_(size),
        end_(size) {}

  std::optional<std::uint64_t> size() const override { return size_; }

 private:
  // The system's own reading ahead keeps too little of a disk busy.
  void request_ahead([[maybe_unused]] std::size_t wanted) const {
#ifdef POSIX_FADV_WILLNEED
    constexpr std::uint64_t kStepsAhead = 8;
    const std::uint64_t step = (offset_ + wanted) / kReadBytes;
    if (step == offset_ / kReadBytes || (step + kStepsAhead) * kReadBytes >= end_) return;
    posix_fadvise(file_.get(), static_cast<off_t>((step + kStepsAhead) * kReadBytes), kReadBytes,
                  POSIX_FADV_WILLNEED);
#endif
  }

  bool seek(std::uint64_t begin, std::uint64_t end) override {
    offset_ = begin;
    end_ = end;
    return true;
  }

  std::size_t produce(std::span<char> room) override {
    const std::size_t wanted = std::min<std::uint64_t>(room.size(), end_ - offset_);
    request_ahead(wanted);
    context_.run_ranges(wanted, kReadBytes, [&](std::size_t begin, std::size_t end, int) {
      while (begin < end) {
        const ssize_t count =
            pread(file_.get(), &room[begin], end - begin, static_cast<off_t>(offset_ + begin));
        if (count == 0) throw InputError(name_ + ": the file shrank while it was read");
        if (count < 0 && errno != EINTR) fail_to_read(name_, errno);
        if (count > 0) begin += static_cast<std::size_t>(count);
      }
    });
    offset_ += wanted;
    return wanted;
  }

  Context& context_;
  std::string name_;
  Descriptor file_;
  std::uint64_t size_;
  std::uint64_t end_;
  std::uint64_t offset_ = 0;
};

class Pipe final : public Source {
 public:
  // Without a descriptor, it reads standard input.
  Pipe(Context& context, std::string name, Descriptor file)
      : context_(context), name_(std::move(name)), file_(std::move(file)) {}

 private:
  std::size_t produce(std::span<char> room) override {
    const int file = file_.is_open() ? file_.get() : STDIN_FILENO;
    for (;;) {
      context_.throw_if_cancelled();
      // Wait in short steps, so that a silent pipe can be cancelled.
      pollfd readable{file, POLLIN, 0};
      if (poll(&readable, 1, kPollMilliseconds) == 0) continue;
      const ssize_t count = ::read(file, room.data(), room.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR && errno != EAGAIN) fail_to_read(name_, errno);
    }
  }

  Context& context_;
  std::string name_;
  Descriptor file_;
};

class Memory final : public Source {
 public:
  explicit Memory(std::string_view bytes) : size_(bytes.size()), rest_(bytes) {}

  std::optional<std::uint64_t> size() const override { return size_; }

 private:
  std::size_t produce(std::span<char> room) override {
    const std::size_t count = rest_.copy(room.data(), room.size());
    rest_.remove_prefix(count);
    return count;
  }

  std::size_t size_;
  std::string_view rest_;
};

}  // namespace

void check_text_size(std::size_t size, std::size_t limit, std::string_view name) {
  if (size <= limit) return;
  throw ResourceError(
      fmt::format("{}: its text is over {} MiB, too much for the available memory; free some, or "
                  "raise --memory-limit if it is set",
                  name, limit >> 20));
}

std::size_t Source::fill(std::span<char> room) {
  std::size_t count = 0;
  while (count < room.size() && !ended_) {
    const std::size_t more = produce(room.subspan(count));
    ended_ = more == 0;
    count += more;
  }
  return count;
}

std::size_t Source::read(std::span<char> room) {
  const std::size_t count = peeked_.copy(room.data(), room.size());
  peeked_.erase(0, count);
  const std::size_t total = count + fill(room.subspan(count));
  position_ += total;
  return total;
}

bool Source::narrow(std::uint64_t begin, std::uint64_t end) {
  if (!seek(begin, end)) return false;
  peeked_.clear();
  position_ = begin;
  ended_ = false;
  return true;
}

std::string_view Source::peek(std::size_t count) {
  if (const std::size_t held = peeked_.size(); held < count) {
    peeked_.resize(count);
    peeked_.resize(held + fill(std::span(peeked_).subspan(held)));
  }
  return std::string_view(peeked_).substr(0, count);
}

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : printable(path.native());
}

SourcePtr open_source(Context& context, const std::filesystem::path& path) {
  const std::string name = input_name(path);
  if (path == "-") return std::make_unique<Pipe>(context, name, Descriptor());
  if (path.empty()) throw InputError("the input path is empty");
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) fail_to_read(name, errno);
  if (S_ISDIR(status.st_mode)) fail_to_read(name, EISDIR);
  if (!S_ISREG(status.st_mode) || status.st_size == 0) {
    return std::make_unique<Pipe>(context, name, std::move(file));
  }
  return std::make_unique<RegularFile>(context, name, std::move(file), status.st_size);
}

SourcePtr memory_source(std::string_view bytes) { return std::make_unique<Memory>(bytes); }

std::size_t text_limit(const Context& context) {
  require_memory(context, "reading", 0);
  if (const auto limit = context.memory_budget())
    return (*limit - fixed_memory(context.threads())) / 2;
  return available_memory() / kBytesPerTextByte;
}

Bytes read_all(Context& context, Source& source, std::string_view name, Bytes bytes,
               const std::function<void(std::string_view)>& check) {
  if (const std::optional<std::uint64_t> size = source.size()) {
    // The buffer never grows, so it may be twice as large as one that does.
    if (context.memory_budget()) {
      require_memory(context, "reading", *size, kBytesPerTextByte * *size);
    } else if (*size > kSurelyFreeBytes) {
      check_text_size(*size, 2 * text_limit(context), name);
    }
    const std::size_t held = bytes.size();
    bytes.reserve(held + *size - source.position() + kSpareBytes);
    bytes.resize(held + *size - source.position());
    bytes.resize(held + source.read(std::span(bytes).subspan(held)));
    return bytes;
  }
  const std::size_t limit = text_limit(context);
  bytes.reserve(std::min<std::uint64_t>(source.likely_size(), limit) + kGrowthBytes + kSpareBytes);
  for (std::size_t count = kGrowthBytes; count == kGrowthBytes;) {
    context.throw_if_cancelled();
    const std::size_t size = bytes.size();
    bytes.resize(size + kGrowthBytes);
    count = source.read({&bytes[size], kGrowthBytes});
    bytes.resize(size + count);
    check_text_size(bytes.size(), limit, name);
    if (check) check({bytes.data() + size, count});
  }
  return bytes;
}

}  // namespace mmcc
