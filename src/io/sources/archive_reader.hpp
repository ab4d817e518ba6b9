// One pass through a zip, tar, bzip2 or xz input, with libarchive. Nothing is written to disk.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "io/sources/source.hpp"

struct archive;

namespace mmcc {

// Every function throws InputError for damaged data.
class ArchiveReader {
 public:
  // Throws ResourceError if libarchive is not installed. The last argument must outlive the reader.
  ArchiveReader(Context& context, std::string name, std::string_view kind, Source& stream);
  // A zip file's index is at its end, so it is read from memory.
  ArchiveReader(Context& context, std::string name, const Bytes& zip);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  // Moves to the next regular file, and returns its path.
  std::optional<std::string> next_file();
  // Returns 0 only at the end of that file.
  std::size_t read(std::span<char> room);

 private:
  ArchiveReader(Context& context, std::string name, std::string_view kind);
  void check(std::int64_t status) const;

  Context& context_;
  std::string name_;
  std::string_view kind_;
  Source* stream_ = nullptr;
  Bytes buffer_;
  std::exception_ptr stream_error_;  // Exceptions must not cross libarchive.
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace mmcc
