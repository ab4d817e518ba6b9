// Peels the layers off an input until text is left.
#include "io/sources/unpack.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "mmcc/error.hpp"

namespace mmcc {
namespace {

using namespace std::string_view_literals;

// A tar header, which holds every magic number below.
constexpr std::size_t kMagicBytes = 512;
// As in a gzip file inside a compressed tar. An input that unpacks to itself must end somewhere.
constexpr int kMaxLayers = 4;

std::string_view packing_of(std::string_view opening) {
  constexpr std::size_t kTarMagicPlace = 257;
  constexpr std::size_t kBzip2BlockPlace = 4;
  const auto holds = [&](std::size_t place, std::string_view magic) {
    return place <= opening.size() && opening.substr(place).starts_with(magic);
  };
  if (holds(0, "\x1f\x8b")) return "gzip";
  // pzstd starts with a skippable frame.
  if (holds(0, "\x28\xb5\x2f\xfd") || holds(0, "\x50\x2a\x4d\x18")) return "zstd";
  if (holds(0, "\xfd\x37zXZ")) return "xz";
  if (holds(0, "BZh") &&
      (holds(kBzip2BlockPlace, "1AY&SY") || holds(kBzip2BlockPlace, "\x17rE8P"))) {
    return "bzip2";
  }
  if (holds(0, "PK\x03\x04") || holds(0, "PK\x05\x06")) return "zip";
  if (holds(kTarMagicPlace, "ustar\0"sv) || holds(kTarMagicPlace, "ustar  \0"sv)) return "tar";
  return {};
}

void refuse_binary_formats(std::string_view opening, std::string_view name) {
  if (opening.starts_with("PAR1\x15")) refer_to_python(name, "a Parquet file");
  if (opening.starts_with("\x93NUMPY")) refer_to_python(name, "a NumPy array");
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kOthers{{
      {"\xd0\xcf\x11\xe0", "an xls workbook"},
      {"\x89HDF\r\n", "an HDF5 file"},
      {"MATLAB 5.0 MAT", "a MATLAB file"},
      {"ARROW1\0"sv, "an Arrow or Feather file"},
      {"SQLite format 3\0"sv, "an SQLite database"},
      {"\x80\x04\x95", "a Python pickle"},
      {"\x80\x05\x95", "a Python pickle"},
      {"X\n\0\0\0"sv, "an R data file"},
      {"7z\xbc\xaf\x27\x1c", "a 7z archive"},
      {"Rar!\x1a\x07", "a RAR archive"},
  }};
  for (const auto& [magic, format] : kOthers) {
    if (!opening.starts_with(magic)) continue;
    throw InputError(
        fmt::format("{}: this is {}, which is not supported; save the data as CSV", name, format));
  }
}

}  // namespace

void refer_to_python(std::string_view name, std::string_view format) {
  throw InputError(fmt::format(
      "{}: this is {}, which the Python package reads from a plain file, with mmcc.read_graph; "
      "use that, or save the data as CSV",
      name, format));
}

Unpacked unpack(Context& context, SourcePtr source, const std::string& name,
                std::string_view member) {
  Unpacked input{std::move(source)};
  for (int layer = 0;; ++layer) {
    const std::string_view kind = packing_of(input.source->peek(kMagicBytes));
    if (kind.empty()) break;
    const bool is_archive = kind == "zip" || kind == "tar";
    if (layer == kMaxLayers || (is_archive && !input.member.empty())) {
      throw InputError(name + ": this is packed too many times over; unpack it first");
    }
    input.compression.append(layer == 0 ? "" : "+").append(kind);
    if (is_archive) {
      Unpacked inner = open_member(context, std::move(input.source), name, kind, member);
      input.source = std::move(inner.source);
      input.member = std::move(inner.member);
    } else if (kind == "gzip") {
      input.source = gunzip(context, std::move(input.source), name);
    } else if (kind == "zstd") {
      input.source = unzstd(context, std::move(input.source), name);
    } else {
      input.source = unfilter(context, std::move(input.source), name, kind);
    }
  }
  refuse_binary_formats(input.source->peek(kMagicBytes), name);
  if (!member.empty() && input.member.empty()) {
    throw UsageError("--member applies only to a zip or tar archive");
  }
  if (input.compression.empty()) input.compression = "none";
  return input;
}

}  // namespace mmcc
