// An input as text, with the means to name a place in it.
//
// Only its head is held at first. Whatever looks at the head and runs off its end throws
// NeedsMoreText, and is tried again on a longer one. A reader may then go through the rest in
// windows, each of which replaces the last, while the head stays where it is.
#pragma once

#include <filesystem>
#include <list>
#include <memory>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/common/printable.hpp"
#include "io/text/text_stream.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

// A fault at a place in the text. Finding the line takes a pass over the file, so parsers throw
// this, and only the one that is reported goes through TextFile::fail.
class ParseError : public InputError {
 public:
  ParseError(const char* place, const std::string& cause) : InputError(cause), place_(place) {}
  const char* place() const { return place_; }

 private:
  const char* place_;
};

struct NeedsMoreText {
  bool all;
};

class TextFile {
 public:
  // Unpacks source, which came from path, and converts it to UTF-8. member chooses among the files
  // of an archive. Throws InputError, as does every function that reads.
  TextFile(Context& context, const std::filesystem::path& path, SourcePtr source,
           std::string_view member = {}, std::size_t head_bytes = kWholeText);

  // The head. It has no byte-order mark and ends in '\n', after which 32 more bytes may be read.
  std::string_view text() const { return {head_.begin(), head_.size}; }
  const char* begin() const { return head_.begin(); }
  const char* end() const { return head_.end(); }
  bool is_whole() const { return head_.is_last; }

  // These throw NeedsMoreText, unless the head is the whole text or the windows have begun.
  void want_more() const;
  void want_all() const;
  // Moves the head, and so every place in it.
  void grow(NeedsMoreText need);

  // Of the text, in bytes. The first is a guess, and the second may be too low for a stream.
  std::uint64_t likely_size() const;
  std::uint64_t least_size() const;
  bool knows_size() const { return is_whole() || stream_->source().size(); }

  // The head until the first advance().
  const TextWindow& window() const { return begun_ ? window_ : head_; }
  // Reads what follows the window, which must not be the last. It may run beside readers of that.
  void read_ahead(std::size_t bytes) const;
  // Moves to what was read ahead, with the end of the old window, from unread on, in front.
  void advance(const char* unread) const;
  // See TextStream::keep_part().
  void keep_part(std::size_t part, std::size_t count) const;
  // A place that stands for this one, with the rest of its line, after its window has gone.
  const char* keep(const char* place) const;
  // Reads on for a while, since damage to a packed file shows only at its checksum.
  void look_for_damage() const;

  const std::string& name() const { return name_; }  // For messages.
  std::string_view member() const { return member_; }
  std::string_view compression() const { return compression_; }
  std::string_view encoding() const { return stream_->encoding(); }
  // In lower case, with its dot, and without that of the compression.
  std::string_view extension() const { return extension_; }

  std::string locate(const char* place) const;  // "FILE:LINE"
  [[noreturn]] void fail(const char* place, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string name_;
  std::string extension_;
  std::string member_;
  std::string compression_;
  std::unique_ptr<TextStream> stream_;
  TextWindow head_;
  // Reading on changes nothing that was known of the file, so readers do it through a const one.
  mutable TextWindow window_;
  mutable TextWindow ahead_;
  mutable std::list<TextWindow> kept_;
  mutable bool begun_ = false;
  mutable bool broken_ = false;  // The stream has thrown.
};

}  // namespace mmcc
