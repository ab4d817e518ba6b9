// Makes text from a file safe to show on a terminal.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace mmcc {

bool is_utf8(std::string_view text);

// Escapes control characters and bytes that are not UTF-8, as \n, \r, \t or \xNN.
std::string printable(std::string_view text);

// For error messages: printable, in single quotes, and cut short if long.
std::string excerpt(std::string_view text);

// "'a', 'b' and 'c'". Of a long list, it gives the first few and counts the rest.
std::string excerpts(std::span<const std::string> texts);

// Changes ASCII letters only.
std::string lower_case(std::string_view text);

}  // namespace mmcc
