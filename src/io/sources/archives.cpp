// Finds the one file to read in an archive. A tar has no index, so a second candidate comes to
// light only when the first has been read.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "io/common/printable.hpp"
#include "io/sources/archive_reader.hpp"
#include "io/sources/unpack.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// What collections of graphs and archivers pack beside the data. "meta.NAME" is KONECT's.
bool is_side_file(std::string_view path) {
  const std::string name = lower_case(path.substr(path.rfind('/') + 1));
  const std::string stem = name.substr(0, name.find('.'));
  return stem.empty() || stem == "readme" || stem == "license" || stem == "licence" ||
         stem == "citing" || name.starts_with("meta.") || name == "thumbs.db" ||
         path.starts_with("__MACOSX/");
}

class Filtered final : public Source {
 public:
  Filtered(Context& context, SourcePtr packed, const std::string& name, std::string_view kind)
      : packed_(std::move(packed)),
        reader_(context, name, kind, *packed_),
        empty_(!reader_.next_file()) {}

  std::uint64_t likely_size() const override {
    return kLikelyPackingRatio * packed_->likely_size();
  }

 private:
  std::size_t produce(std::span<char> room) override { return empty_ ? 0 : reader_.read(room); }

  SourcePtr packed_;
  ArchiveReader reader_;
  bool empty_;
};

class Member final : public Source {
 public:
  Member(Context& context, SourcePtr archive, std::string name, std::string_view kind,
         std::string_view wanted)
      : archive_(std::move(archive)), name_(std::move(name)), wanted_(wanted) {
    if (kind == "zip") {
      zip_ = read_all(context, *archive_, name_);
      check_zip(context);
      reader_.emplace(context, name_, zip_);
    } else {
      reader_.emplace(context, name_, kind, *archive_);
    }
    std::vector<std::string> passed;
    while (std::optional<std::string> path = reader().next_file()) {
      if (is_candidate(*path)) {
        path_ = std::move(*path);
        return;
      }
      passed.push_back(std::move(*path));
    }
    throw InputError(fmt::format("{}: the archive holds no {}{}{}", name_,
                                 wanted.empty() ? "data" : "file " + excerpt(wanted),
                                 passed.empty() ? "" : ", only ", excerpts(passed)));
  }

  const std::string& path() const { return path_; }
  std::uint64_t likely_size() const override {
    return zip_.empty() ? archive_->likely_size() : kLikelyPackingRatio * zip_.size();
  }

 private:
  ArchiveReader& reader() { return reader_.value(); }

  bool is_candidate(std::string_view path) const {
    if (wanted_.empty()) return !is_side_file(path);
    const bool is_bare = wanted_.find('/') == std::string::npos;
    return path == wanted_ || path == "./" + wanted_ || (is_bare && path.ends_with('/' + wanted_));
  }

  // Goes through the files that reader has not reached.
  void refuse_several(ArchiveReader& reader, std::vector<std::string> candidates) const {
    while (std::optional<std::string> path = reader.next_file()) {
      if (is_candidate(*path)) candidates.push_back(std::move(*path));
    }
    if (!candidates.empty() && wanted_.empty() &&
        std::ranges::all_of(candidates, [](const auto& path) { return path.ends_with(".npy"); })) {
      refer_to_python(name_, "an npz file of SciPy or NumPy");
    }
    if (candidates.size() < 2) return;
    throw InputError(fmt::format("{}: the archive holds {}; unpack it, or choose one with --member",
                                 name_, excerpts(candidates)));
  }

  void check_zip(Context& context) const {
    // Workbooks are zip files, but advice to choose a member would not help.
    constexpr std::size_t kMimeTypeBytes = 128;
    const std::string_view bytes(zip_.data(), zip_.size());
    if (bytes.find("xl/workbook") != std::string_view::npos) {
      refer_to_python(name_, "an xlsx workbook");
    }
    if (bytes.substr(0, kMimeTypeBytes).find("opendocument") != std::string_view::npos) {
      throw InputError(name_ + ": ods workbooks are not supported; save the sheet as CSV");
    }
    ArchiveReader index(context, name_, zip_);
    refuse_several(index, {});
  }

  std::size_t produce(std::span<char> room) override {
    if (const std::size_t count = reader().read(room); count != 0) return count;
    refuse_several(reader(), {path_});
    // The checksum of a compressed tar comes after the archive's own end.
    constexpr std::size_t kSkippedBytes = 4096;
    std::array<char, kSkippedBytes> skipped{};
    while (archive_->read(skipped) != 0) {
    }
    return 0;
  }

  SourcePtr archive_;
  std::string name_;
  std::string wanted_;
  Bytes zip_;
  std::optional<ArchiveReader> reader_;
  std::string path_;
};

}  // namespace

SourcePtr unfilter(Context& context, SourcePtr packed, const std::string& name,
                   std::string_view kind) {
  return std::make_unique<Filtered>(context, std::move(packed), name, kind);
}

Unpacked open_member(Context& context, SourcePtr archive, const std::string& name,
                     std::string_view kind, std::string_view member) {
  auto file = std::make_unique<Member>(context, std::move(archive), name, kind, member);
  std::string path = file->path();
  return {.source = std::move(file), .member = std::move(path)};
}

}  // namespace mmcc
