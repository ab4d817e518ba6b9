// The lowest layer of reading: a stream of bytes, from a file, a pipe, memory or another stream.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/array.hpp"
#include "core/context.hpp"

namespace mmcc {

using Bytes = Array<char>;

// Capacity left after the bytes, so that padding them does not copy them.
inline constexpr std::size_t kSpareBytes = 48;

// Every function may throw InputError or Interrupted.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  // Fills room, unless the stream ends first, and returns the number of bytes.
  std::size_t read(std::span<char> room);
  // The next count bytes, or as many as there are. They stay unread.
  std::string_view peek(std::size_t count);

  // Of the whole stream, if that is known before it is read.
  virtual std::optional<std::uint64_t> size() const { return std::nullopt; }
  // A guess at it, or 0.
  virtual std::uint64_t likely_size() const { return size().value_or(0); }
  // The number of bytes that have been read.
  std::uint64_t position() const { return position_; }

  // Leaves only these bytes to be read. Returns false unless this is a plain file.
  bool narrow(std::uint64_t begin, std::uint64_t end);

 private:
  virtual bool seek(std::uint64_t /*begin*/, std::uint64_t /*end*/) { return false; }
  // Returns 0 only at the end, and is not called after that.
  virtual std::size_t produce(std::span<char> room) = 0;
  std::size_t fill(std::span<char> room);

  std::string peeked_;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

using SourcePtr = std::unique_ptr<Source>;

// What messages call the input at path.
std::string input_name(const std::filesystem::path& path);

// A file, a pipe or standard input ("-"). Throws InputError.
SourcePtr open_source(Context& context, const std::filesystem::path& path);

// The bytes must outlive it.
SourcePtr memory_source(std::string_view bytes);

// The most text to hold in a buffer that is copied as it grows: half of what a stated limit leaves,
// or a third of the available memory, since the graph needs room too.
std::size_t text_limit(const Context& context);

// Throws ResourceError if that much text is over the limit.
void check_text_size(std::size_t size, std::size_t limit, std::string_view name);

// Appends the rest of a stream to bytes. Throws ResourceError if it is too much for the memory.
// check, if given, is shown each piece of a stream of unknown size.
Bytes read_all(Context& context, Source& source, std::string_view name, Bytes bytes = {},
               const std::function<void(std::string_view)>& check = {});

}  // namespace mmcc
