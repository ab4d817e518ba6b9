// Converts text to UTF-8 from the encodings that editors and spreadsheets save.
#pragma once

#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/sources/source.hpp"

namespace mmcc {

// "utf-16le", "utf-16be", "utf-32le" or "utf-32be", by a mark or by the zero bytes; else empty.
std::string_view wide_encoding(std::string_view bytes);

// What an XML declaration at the start of text names, in lower case; empty for Unicode or none.
std::string declared_encoding(std::string_view text);

bool can_convert(std::string_view encoding);

bool is_ascii(Context& context, std::string_view text);

// Converts the bytes from that place on. Returns false, with only the text before the fault, if
// they are not in that encoding.
bool convert_to_utf8(Context& context, Bytes& bytes, std::size_t from, std::string_view encoding);

}  // namespace mmcc
