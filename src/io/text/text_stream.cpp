// Text is UTF-8 until a line shows that it is not. It is then taken as Windows-1252, or as what its
// XML declaration says, unless some other line needs UTF-8. UTF-16 and UTF-32 are converted whole.
#include "io/text/text_stream.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/memory_plan.hpp"
#include "io/common/printable.hpp"
#include "io/text/csv.hpp"
#include "io/text/encoding.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// A binary file nearly always has a zero byte this early.
constexpr std::size_t kSniffedBytes = 4096;
// A long read is made in steps of this, between checks of its size and of cancellation.
constexpr std::size_t kStepBytes = std::size_t{4} << 20;

}  // namespace

std::uint64_t count_line_ends(std::string_view text) {
  // Short enough for counters of one byte, which the compiler keeps many to a register.
  constexpr std::size_t kRun = 224;
  std::uint64_t count = 0;
  std::uint8_t lone_returns = 0;
  std::size_t done = 0;
  for (; done + kRun < text.size(); done += kRun) {
    const char* const run = text.data() + done;
    std::uint8_t feeds = 0;
    for (std::size_t i = 0; i < kRun; ++i) {
      feeds += static_cast<std::uint8_t>(run[i] == '\n');
      lone_returns |=
          static_cast<std::uint8_t>(run[i] == '\r') & static_cast<std::uint8_t>(run[i + 1] != '\n');
    }
    if (lone_returns != 0) break;
    count += feeds;
  }
  std::size_t returns = 0;
  for (const char c : text.substr(done)) {
    if (c == '\r') {
      ++returns;
    } else {
      count += c == '\n' ? 1 : returns;
      returns = 0;
    }
  }
  return count + returns;
}

TextStream::TextStream(Context& context, SourcePtr source, std::string name)
    : context_(context), source_(std::move(source)), name_(std::move(name)) {
  require_memory(context, "reading", 0);
  if (const auto wide = wide_encoding(source_->peek(kSniffedBytes)); !wide.empty()) {
    encoding_ = wide;
    is_wide_ = true;
    return;
  }
  for (std::array<char, kByteOrderMark.size()> mark{};
       source_->peek(mark.size()) == kByteOrderMark;) {
    context.throw_if_cancelled();
    source_->read(mark);
    has_utf8_ = true;
  }
  const std::string_view opening = source_->peek(kSniffedBytes);
  if (opening.find('\0') != std::string_view::npos)
    fail(0, "this is not text: it holds zero bytes");
  declared_ = declared_encoding(opening);
  // XML, JSON and GML may be written on one line, so their closing brackets count as its end.
  for (const std::string_view pair : {"<>", "{}", "[]"}) {
    if (opening.find(pair[0]) != std::string_view::npos) breaks_ += pair[1];
  }
}

void TextStream::fill(TextWindow& window, std::size_t bytes) {
  window.size = 0;
  window.first_line = next_line_;
  extend(window, bytes);
}

void TextStream::extend(TextWindow& window, std::size_t bytes) {
  Bytes& text = window.bytes;
  const std::size_t from = window.size;
  text.resize(from);
  text.insert(text.end(), unfinished_.begin(), unfinished_.end());
  unbroken_ = unfinished_.size();
  unfinished_.clear();
  guarded_lines_ = 0;
  window.is_last = bytes == kWholeText || is_wide_;
  if (window.is_last) {
    text = read_all(context_, *source_, name_, std::move(text),
                    [this](std::string_view added) { guard_line(added); });
  } else {
    window.is_last = read_lines(text, from, bytes);
  }
  decode(text, from);
  if (!window.is_last) next_line_ += count_line_ends({text.data() + from, text.size() - from});
  window.size = text.size() + (window.is_last ? 1 : 0);
  text.insert(text.end(), kSpareBytes, '\n');
}

// Returns whether the stream has ended.
bool TextStream::read_lines(Bytes& bytes, std::size_t from, std::size_t wanted) {
  bytes.reserve(from + wanted + kSniffedBytes);
  for (std::size_t step = std::min(wanted, kStepBytes);; step = std::min(2 * step, kStepBytes)) {
    context_.throw_if_cancelled();
    const std::size_t size = bytes.size();
    if (size > kSurelyFreeBytes / 2) {
      const std::size_t limit = text_limit(context_);
      check_text_size(size, limit, name_);
      // So that a line that must be refused is not copied again and again on the way.
      if (size + step > bytes.capacity())
        bytes.reserve(std::min(2 * size + kMaxLineBytes, limit) + step);
    }
    bytes.resize(size + step);
    const std::string_view added(&bytes[size], source_->read({&bytes[size], step}));
    bytes.resize(size + added.size());
    if (added.size() < step) return true;
    // The search from the front is the quick one.
    if (added.find('\n') == std::string_view::npos || bytes.size() < from + wanted) {
      guard_line(added);
      continue;
    }
    const std::size_t feed = added.rfind('\n');
    unfinished_.assign(added.begin() + feed + 1, added.end());
    bytes.resize(size + feed + 1);
    return false;
  }
}

// Refuses an endless line while it is still being unpacked.
void TextStream::guard_line(std::string_view added) {
  const auto is_added = [&](char end) { return added.find(end) != std::string_view::npos; };
  unbroken_ = std::ranges::any_of(breaks_, is_added) ? 0 : unbroken_ + added.size();
  if (unbroken_ == 0) guarded_lines_ += count_line_ends(added);
  if (unbroken_ <= kMaxLineBytes) return;
  fail(next_line_ + guarded_lines_,
       fmt::format("this line is over the limit of {} MiB", kMaxLineBytes >> 20));
}

// Comments have no say, since they are often older than the records.
void TextStream::decode(Bytes& bytes, std::size_t from) {
  const std::string_view text(bytes.data() + from, bytes.size() - from);
  if (is_wide_) {
    convert(bytes, from);
    std::string_view rest(bytes.data(), bytes.size());
    while (rest.starts_with(kByteOrderMark)) rest.remove_prefix(kByteOrderMark.size());
    if (rest.substr(0, kSniffedBytes).find('\0') != std::string_view::npos) {
      fail(0, "this is not text: it holds zero bytes");
    }
    bytes.erase(bytes.begin(), bytes.end() - std::ssize(rest));
    return;
  }
  if (is_ascii(context_, text)) return;
  for (const char* at = text.begin(); at < text.end(); ++at) {
    const std::string_view line(at, std::find_if(at, text.end(), is_line_end));
    at += line.size();
    if (std::ranges::all_of(line, [](char c) { return static_cast<signed char>(c) >= 0; }) ||
        is_comment_mark(line[0])) {
      continue;
    }
    if (is_utf8(line)) {
      has_utf8_ = true;
    } else if (!not_utf8_) {
      not_utf8_ = {next_line_ + count_line_ends({text.data(), line.data()}), excerpt(line)};
      encoding_ = declared_.empty() ? "windows-1252" : declared_;
      if (!declared_.empty()) continue;
      warning_ = fmt::format("{}:{}: this is not UTF-8, so the file was read as Windows-1252",
                             name_, not_utf8_->line);
    }
  }
  if (!not_utf8_) return;
  if (has_utf8_) {
    fail(not_utf8_->line, not_utf8_->excerpt + " is not UTF-8, unlike other parts of the file");
  }
  convert(bytes, from);
}

void TextStream::convert(Bytes& bytes, std::size_t from) {
  // The old text, and a new one that is seldom twice as long.
  require_memory(context_, "reading", 3 * bytes.size());
  if (!can_convert(encoding_)) {
    fail(0, fmt::format("this system cannot convert {} text; save the file as UTF-8", encoding_));
  }
  if (convert_to_utf8(context_, bytes, from, encoding_)) return;
  fail(next_line_ + count_line_ends({bytes.data() + from, bytes.size() - from}),
       fmt::format("the text is cut short, or is neither UTF-8 nor {}; save the file as UTF-8",
                   encoding_));
}

void TextStream::keep_part(std::size_t part, std::size_t count) {
  const std::uint64_t begin = source_->position() - unfinished_.size();
  const std::uint64_t size = source_->size().value_or(begin);
  const auto line_start = [&](std::size_t which) {
    if (which == 0) return begin;
    source_->narrow(which == count ? size : begin + (size - begin) / count * which, size);
    for (std::array<char, kSniffedBytes> piece{};;) {
      const std::string_view text(piece.data(), source_->read(piece));
      const std::size_t feed = text.find('\n');
      if (text.empty()) return size;
      if (feed != std::string_view::npos) return source_->position() - text.size() + feed + 1;
    }
  };
  const std::uint64_t first = line_start(part);
  source_->narrow(first, line_start(part + 1));
  unfinished_.clear();
}

void TextStream::pass_on_warning() {
  if (!warning_.empty()) context_.warn(std::exchange(warning_, {}));
}

// Line 0 stands for the whole file.
void TextStream::fail(std::uint64_t line, std::string_view cause) const {
  throw InputError(line == 0 ? fmt::format("{}: {}", name_, cause)
                             : fmt::format("{}:{}: {}", name_, line, cause));
}

}  // namespace mmcc
