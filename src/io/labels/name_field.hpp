// Vertex names in the files that mmcc writes.
//
// A spreadsheet would run a cell such as =1+1 as a formula, so such a name is written after an
// apostrophe. So is a name that looks escaped already, which makes the escape reversible.
#pragma once

#include <string>
#include <string_view>

#include "io/text/output_file.hpp"

namespace mmcc {

// Escapes and quotes as needed, for fields separated by commas or tabs. On a terminal, control
// characters are spelled out.
void append_name(std::string& row, std::string_view name, const OutputFile& destination);

// The name that append_name would write as this field.
std::string_view unescaped_name(std::string_view field);

}  // namespace mmcc
