// A buffered output that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/common/descriptor.hpp"

namespace mmcc {

// A regular file is written beside its destination and renamed by commit(). Standard output ("-"),
// pipes and devices are written directly. A path that cannot be written is a UsageError, thrown by
// the constructor; a full or failing disk is a ResourceError.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  bool is_terminal() const { return terminal_; }
  void write(std::string_view text);
  // Does all that can fail for want of room, so that several outputs can then be committed
  // together.
  void prepare();
  void commit();

 private:
  void open_temporary();
  void send(std::string_view text);
  [[noreturn]] void fail(int error) const;

  std::string name_;                   // For messages.
  std::filesystem::path destination_;  // Empty when writing directly.
  std::filesystem::path temporary_;    // Empty while the file has no name.
  Descriptor file_;
  std::string buffer_;
  bool terminal_ = false;
  bool prepared_ = false;
};

}  // namespace mmcc
