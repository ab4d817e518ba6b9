// Converts text to UTF-8 from the encodings that editors and spreadsheets save.
#pragma once

#include <string_view>

#include "core/context.hpp"
#include "io/bytes.hpp"

namespace mmcc {

// "utf-16le", "utf-16be", "utf-32le" or "utf-32be", by a mark or by the zero bytes; else empty.
std::string_view wide_encoding(std::string_view bytes);

bool is_ascii(Context& context, std::string_view text);

// Returns false, with only the text before the fault, if the bytes are not in that encoding.
bool convert_to_utf8(Context& context, Bytes& bytes, std::string_view encoding);

}  // namespace mmcc
