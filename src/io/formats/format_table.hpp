// The formats that are read, and how the one for a file is found.
#pragma once

#include <string_view>

#include "io/records/format.hpp"

namespace mmcc {

// The options that apply to only some formats.
struct FormatOptions {
  bool columns = false;
  bool header = false;
  bool weight = false;
  bool names = false;
  bool separator = false;
  bool comments = false;
};

// How much of the text a reader holds.
enum class Holding {
  kWhole,
  kWindow,
  kPart,  // A window, of one part of the file on each rank.
};

struct Format {
  std::string_view name;
  bool (*recognises)(const ReadJob&);   // Null if the content cannot tell.
  ParsedGraph (*read)(const ReadJob&);  // Throws ParseError or InputError.
  FormatOptions takes{};
  Holding holding = Holding::kWhole;
};

struct FoundFormat {
  const Format& format;
  bool by_extension = false;  // Nothing else points to it.
};

// Throws UsageError if there is none.
const Format& format_named(std::string_view name);

// Goes by the option, the content and the extension, in that order. Throws UsageError for an option
// that the format would ignore, and InputError for a format that is known but not read.
FoundFormat find_format(const ReadJob& job);

// The format that a file with this extension, in lower case, must have. Empty if it may be a table.
std::string_view promised_format(std::string_view extension);

}  // namespace mmcc
