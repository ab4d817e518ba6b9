// Decodes the character entities of GML and Pajek labels.
#pragma once

#include <string>
#include <string_view>

namespace mmcc {

// Replaces &#233;, &#xe9;, &eacute; and the like by UTF-8. Any other ampersand stays.
std::string decode_entities(std::string_view text);

}  // namespace mmcc
