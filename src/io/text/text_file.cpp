#include "io/text/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/common/printable.hpp"
#include "io/sources/unpack.hpp"
#include "io/text/csv.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// More than a message quotes.
constexpr std::size_t kKeptLineBytes = 1024;
// An error waits for no more of the text than this.
constexpr std::size_t kDamageSteps = 64;
constexpr std::size_t kDamageStepBytes = std::size_t{1} << 20;

std::string format_extension(const std::filesystem::path& path) {
  const std::filesystem::path name = lower_case(path.filename().native());
  const bool packed = is_one_of(name.extension().native(), {".gz", ".zst", ".bz2", ".xz"});
  return (packed ? name.stem() : name).extension().native();
}

}  // namespace

TextFile::TextFile(Context& context, const std::filesystem::path& path, SourcePtr source,
                   std::string_view member, std::size_t head_bytes)
    : name_(input_name(path)) {
  Unpacked input = unpack(context, std::move(source), name_, member);
  compression_ = std::move(input.compression);
  member_ = std::move(input.member);
  extension_ = format_extension(member_.empty() ? path : std::filesystem::path(member_));
  if (!member_.empty()) name_ += '/' + printable(member_);
  stream_ = std::make_unique<TextStream>(context, std::move(input.source), name_);
  stream_->fill(head_, head_bytes);
  stream_->pass_on_warning();
}

void TextFile::want_more() const {
  if (!is_whole() && !begun_) throw NeedsMoreText{false};
}

void TextFile::want_all() const {
  if (!is_whole() && !begun_) throw NeedsMoreText{true};
}

void TextFile::grow(NeedsMoreText need) {
  stream_->extend(head_, need.all ? kWholeText : head_.size);
  stream_->pass_on_warning();
}

std::uint64_t TextFile::likely_size() const {
  return is_whole() ? head_.size : std::max(least_size(), stream_->source().likely_size());
}

std::uint64_t TextFile::least_size() const {
  if (is_whole()) return head_.size;
  return stream_->source().size().value_or(stream_->source().position());
}

void TextFile::read_ahead(std::size_t bytes) const {
  broken_ = true;
  stream_->fill(ahead_, bytes);
  broken_ = false;
}

void TextFile::advance(const char* unread) const {
  const std::string_view rest(std::min(unread, window().end()), window().end());
  ahead_.bytes.insert(ahead_.bytes.begin(), rest.begin(), rest.end());
  ahead_.size += rest.size();
  ahead_.first_line -= count_line_ends(rest);
  std::swap(window_, ahead_);
  ahead_.size = 0;
  begun_ = true;
  stream_->pass_on_warning();
}

void TextFile::keep_part(std::size_t part, std::size_t count) const {
  if (!is_whole()) stream_->keep_part(part, count);
}

const char* TextFile::keep(const char* place) const {
  if (!window_.holds(place)) return place;
  const std::string_view line = rest_of_line(place).substr(0, kKeptLineBytes);
  TextWindow& kept = kept_.emplace_back(
      TextWindow{{line.begin(), line.end()}, line.size() + 1, window_.line_of(place)});
  kept.bytes.insert(kept.bytes.end(), kSpareBytes, '\n');
  return kept.begin();
}

void TextFile::look_for_damage() const {
  if (compression_ == "none" || broken_ || window().is_last) return;
  for (std::size_t step = 0; step < kDamageSteps && !(ahead_.size != 0 && ahead_.is_last); ++step) {
    read_ahead(kDamageStepBytes);
  }
}

std::string TextFile::locate(const char* place) const {
  const auto holds = [place](const TextWindow& window) { return window.holds(place); };
  const auto kept = std::ranges::find_if(kept_, holds);
  const TextWindow& window = kept != kept_.end() ? *kept : holds(window_) ? window_ : head_;
  return holds(window) ? fmt::format("{}:{}", name_, window.line_of(place)) : name_;
}

void TextFile::fail(const char* place, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", locate(place), cause));
}

void TextFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace mmcc
