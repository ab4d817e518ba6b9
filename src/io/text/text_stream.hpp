// Turns a stream of bytes into stretches of UTF-8 text that end at line ends.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/sources/source.hpp"

namespace mmcc {

inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 28;
inline constexpr std::size_t kWholeText = std::numeric_limits<std::size_t>::max();

// LF, CR, and CRs before an LF each end one line.
std::uint64_t count_line_ends(std::string_view text);

// Its text ends in '\n', after which 32 more bytes may be read. That of the last is not the file's.
struct TextWindow {
  Bytes bytes;
  std::size_t size = 0;
  std::uint64_t first_line = 1;
  bool is_last = false;

  const char* begin() const { return bytes.data(); }
  const char* end() const { return bytes.data() + size; }
  bool holds(const char* place) const {
    return size != 0 && !std::less{}(place, begin()) && !std::less{}(end(), place);
  }
  std::uint64_t line_of(const char* place) const {
    return first_line + count_line_ends({begin(), place});
  }
};

// Every function may throw InputError, ResourceError or Interrupted.
class TextStream {
 public:
  TextStream(Context& context, SourcePtr source, std::string name);

  // Adds about that many bytes to the window that was filled last, and at least a line. It may run
  // on any thread.
  void extend(TextWindow& window, std::size_t bytes);
  // The same for a window that it first empties.
  void fill(TextWindow& window, std::size_t bytes);

  // Leaves only one of count parts of what has not been read, cut at line ends. The source must be
  // a plain file. Lines are numbered wrongly afterwards.
  void keep_part(std::size_t part, std::size_t count);

  // Gives the warning, if there is one, that other threads could not.
  void pass_on_warning();

  const Source& source() const { return *source_; }
  const std::string& encoding() const { return encoding_; }

 private:
  struct FaultyLine {
    std::uint64_t line;
    std::string excerpt;
  };

  bool read_lines(Bytes& bytes, std::size_t from, std::size_t wanted);
  void guard_line(std::string_view added);
  void decode(Bytes& bytes, std::size_t from);
  void convert(Bytes& bytes, std::size_t from);
  [[noreturn]] void fail(std::uint64_t line, std::string_view cause) const;

  Context& context_;
  SourcePtr source_;
  std::string name_;
  std::string encoding_ = "utf-8";
  std::string declared_;  // By an XML declaration.
  bool is_wide_ = false;
  bool has_utf8_ = false;
  std::optional<FaultyLine> not_utf8_;  // The first such line.
  std::string warning_;
  Bytes unfinished_;  // The start of a line, read after the last window.
  std::uint64_t next_line_ = 1;
  // For guard_line().
  std::string breaks_ = "\n\r";
  std::size_t unbroken_ = 0;
  std::uint64_t guarded_lines_ = 0;
};

}  // namespace mmcc
