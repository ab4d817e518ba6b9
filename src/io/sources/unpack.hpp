// Streams that unpack another. Each reports damage as an InputError that starts with name.
#pragma once

#include <string>
#include <string_view>

#include "io/sources/source.hpp"

namespace mmcc {

// Text seldom packs to less than this part of its size.
inline constexpr std::uint64_t kLikelyPackingRatio = 5;

struct Unpacked {
  SourcePtr source;
  std::string compression{};  // "none", or the layers from the outside in, as in "gzip+tar".
  std::string member{};       // Empty unless one layer is an archive.
};

// Recognises each layer by its first bytes. member chooses among the files of an archive. Binary
// formats that are well known are refused by name.
Unpacked unpack(Context& context, SourcePtr source, const std::string& name,
                std::string_view member);

SourcePtr gunzip(Context& context, SourcePtr packed, const std::string& name);
SourcePtr unzstd(Context& context, SourcePtr packed, const std::string& name);

// These use libarchive. kind is "bzip2" or "xz" for the first, and "zip" or "tar" for the second.
SourcePtr unfilter(Context& context, SourcePtr packed, const std::string& name,
                   std::string_view kind);
Unpacked open_member(Context& context, SourcePtr archive, const std::string& name,
                     std::string_view kind, std::string_view member);

// For a binary format that only the Python package reads.
[[noreturn]] void refer_to_python(std::string_view name, std::string_view format);

}  // namespace mmcc
