// Writes to a nameless file where the system has them, so that not even a kill leaves litter.
#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>
#include <utility>

#include "io/common/printable.hpp"
#include "io/text/numbers.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Large enough to hide the cost of a write, and small enough to stay in cache.
constexpr std::size_t kOutputBufferBytes = std::size_t{1} << 18;
constexpr mode_t kNewFileMode = 0666;
// As many symbolic links as Linux follows.
constexpr int kMaxLinks = 40;

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

// The number in a path such as /dev/fd/1, which stands for a file that is already open.
std::optional<int> descriptor_named_by(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::equivalent(folder_of(path), "/dev/fd", ignored)) return std::nullopt;
  return parse_whole<int>(path.filename().native());
}

// Renaming must replace the file that a link points to, not the link.
std::filesystem::path follow_links(std::filesystem::path path) {
  for (int links = 0; links < kMaxLinks && !descriptor_named_by(path); ++links) {
    std::error_code not_a_link;
    const std::filesystem::path target = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = folder_of(path) / target;
  }
  return path;
}

// Tries names beside the destination until create(name) takes one. Empty on failure, with errno.
template <typename Create>
std::filesystem::path claim_name(const std::filesystem::path& destination, Create create) {
  for (int attempt = 0;; ++attempt) {
    auto name = folder_of(destination) / fmt::format(".mmcc-{}-{}.tmp", getpid(), attempt);
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

}  // namespace

OutputFile::OutputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard output" : printable(path.native())) {
  if (path.empty()) throw UsageError("the output path is empty");
  const std::filesystem::path target = follow_links(path);
  if (const auto number = path == "-" ? STDOUT_FILENO : descriptor_named_by(target)) {
    file_ = Descriptor(fcntl(*number, F_DUPFD_CLOEXEC, 0));
    if (!file_.is_open() || (fcntl(file_.get(), F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
    terminal_ = isatty(file_.get()) != 0;
    return;
  }
  struct stat existing {};
  const bool exists = stat(target.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists && !S_ISREG(existing.st_mode)) {
    file_ = Descriptor(open(target.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
    if (!file_.is_open()) fail(errno);
    terminal_ = isatty(file_.get()) != 0;
    return;
  }
  if (exists && access(target.c_str(), W_OK) != 0) fail(errno);
  destination_ = target;
  open_temporary();
  // Some file systems have no permissions to keep, so a failure here is not an error.
  if (exists) fchmod(file_.get(), existing.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open_temporary() {
#ifdef O_TMPFILE
  // commit() names the file through /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    file_ = Descriptor(
        open(folder_of(destination_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode));
    if (file_.is_open()) return;
  }
#endif
  temporary_ = claim_name(destination_, [&](const char* name) {
    file_ = Descriptor(open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode));
    return file_.is_open();
  });
  if (temporary_.empty()) fail(errno);
}

void OutputFile::write(std::string_view text) {
  if (buffer_.size() + text.size() > kOutputBufferBytes) {
    send(buffer_);
    buffer_.clear();
  }
  if (text.size() > kOutputBufferBytes) {
    send(text);
  } else {
    buffer_ += text;
  }
}

void OutputFile::prepare() {
  send(buffer_);
  buffer_.clear();
  if (destination_.empty() || std::exchange(prepared_, true)) return;
  // Network file systems report a full disk only now.
  if (fsync(file_.get()) != 0 && errno != EINVAL) fail(errno);
  if (!temporary_.empty()) return;
  const std::string nameless = fmt::format("/proc/self/fd/{}", file_.get());
  temporary_ = claim_name(destination_, [&](const char* name) {
    return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  });
  if (temporary_.empty()) fail(errno);
}

void OutputFile::commit() {
  prepare();
  if (!destination_.empty()) {
    if (std::rename(temporary_.c_str(), destination_.c_str()) != 0) fail(errno);
    temporary_.clear();
    destination_.clear();
  }
  file_ = Descriptor();
}

void OutputFile::send(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(file_.get(), text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd writable{file_.get(), POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::fail(int error) const {
  const std::string message = fmt::format(
      "{}: cannot write: {}", name_,
      error == ENOENT ? "its folder does not exist" : std::generic_category().message(error));
  for (const int path_fault :
       {ENOENT, ENOTDIR, EISDIR, EACCES, EPERM, EROFS, ELOOP, ENAMETOOLONG, ENXIO, EBADF, EINVAL}) {
    if (error == path_fault) throw UsageError(message);
  }
  throw ResourceError(message);
}

}  // namespace mmcc
