// Loads an input into memory. It is copied, since a mapped file that shrinks kills its reader.
#include "io/bytes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <limits>
#include <system_error>

#include "core/memory.hpp"
#include "core/memory_plan.hpp"
#include "io/descriptor.hpp"
#include "io/printable.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kReadBytes = std::size_t{4} << 20;
constexpr std::size_t kPipeBytes = std::size_t{1} << 16;
constexpr int kPollMilliseconds = 50;

[[noreturn]] void fail_to_read(const std::filesystem::path& path, int error) {
  throw InputError(
      fmt::format("{}: cannot read: {}", input_name(path), std::generic_category().message(error)));
}

Bytes read_regular_file(Context& context, const std::filesystem::path& path, int file,
                        std::size_t size) {
  // Its size is known, so the buffer never grows.
  require_memory(context, "reading", size, 3 * size);
  check_text_size(size, 2 * text_limit(context) + 1, input_name(path));
  Bytes bytes;
  bytes.reserve(size + kSpareBytes);
  bytes.resize(size);
  context.run_ranges(size, kReadBytes, [&](std::size_t begin, std::size_t end, int) {
    while (begin < end) {
      const ssize_t count = pread(file, &bytes[begin], end - begin, static_cast<off_t>(begin));
      if (count == 0) throw InputError(input_name(path) + ": the file shrank while it was read");
      if (count < 0 && errno != EINTR) fail_to_read(path, errno);
      if (count > 0) begin += static_cast<std::size_t>(count);
    }
  });
  return bytes;
}

Bytes read_stream(Context& context, const std::filesystem::path& path, int file) {
  const std::size_t limit = text_limit(context);
  Bytes bytes;
  for (std::size_t size = 0;;) {
    check_text_size(size, limit, input_name(path));
    context.throw_if_cancelled();
    // Wait in short steps, so that a silent pipe can be cancelled.
    pollfd readable{file, POLLIN, 0};
    if (poll(&readable, 1, kPollMilliseconds) == 0) continue;
    bytes.resize(size + kPipeBytes);
    const ssize_t count = read(file, &bytes[size], kPipeBytes);
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail_to_read(path, errno);
    if (count > 0) size += static_cast<std::size_t>(count);
    if (count == 0) {
      bytes.resize(size);
      return bytes;
    }
  }
}

}  // namespace

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : printable(path.native());
}

std::size_t text_limit(const Context& context) {
  require_memory(context, "reading", 0);
  if (const auto limit = context.memory_budget())
    return (*limit - fixed_memory(context.threads())) / 2;
  return available_memory() / 3;
}

void check_text_size(std::size_t size, std::size_t limit, std::string_view name) {
  if (size <= limit) return;
  throw ResourceError(
      fmt::format("{}: its text is over {} MiB, too much for the available memory; free some, or "
                  "raise --memory-limit if it is set",
                  name, limit >> 20));
}

Bytes read_bytes(Context& context, const std::filesystem::path& path) {
  if (path == "-") return read_stream(context, path, STDIN_FILENO);
  if (path.empty()) throw InputError("the input path is empty");
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) fail_to_read(path, errno);
  if (S_ISDIR(status.st_mode)) fail_to_read(path, EISDIR);
  if (!S_ISREG(status.st_mode) || status.st_size == 0) {
    return read_stream(context, path, file.get());
  }
  return read_regular_file(context, path, file.get(), static_cast<std::size_t>(status.st_size));
}

}  // namespace mmcc
