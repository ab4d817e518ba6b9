// Numeric entities, those of XML, and the names that HTML gives to the letters of ISO 8859-1.
#include "io/formats/entities.hpp"

#include <charconv>
#include <cstdint>

#include "io/text/words.hpp"

namespace mmcc {
namespace {

// Limits the search for the ';', so that a run of '&' does not take quadratic time.
constexpr std::size_t kLongestEntity = 12;

// In order, from U+00A0.
constexpr std::string_view kLatin1Entities =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
    "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
    "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
    "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
    "Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute "
    "ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide "
    "oslash ugrave uacute ucirc uuml yacute thorn yuml ";

// Zero for none.
std::uint32_t entity_code(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(hex ? 2 : 1);
    const char* const end = name.data() + name.size();
    std::uint32_t code = 0;
    if (std::from_chars(name.data(), end, code, hex ? 16 : 10).ptr != end) return 0;
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? 0 : code;
  }
  if (name == "amp") return '&';
  if (name == "quot") return '"';
  if (name == "apos") return '\'';
  if (name == "lt") return '<';
  if (name == "gt") return '>';
  std::uint32_t code = 0xa0;
  for (Words names(kLatin1Entities); !names.empty(); ++code) {
    if (names.next() == name) return code;
  }
  return 0;
}

void append_code_point(std::string& out, std::uint32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  int following = 1 + static_cast<int>(code >= 0x800) + static_cast<int>(code >= 0x10000);
  out += static_cast<char>(0xff80U >> following | code >> (6 * following));
  while (following-- > 0) out += static_cast<char>(0x80 | (code >> (6 * following) & 0x3f));
}

}  // namespace

std::string decode_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end =
        text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : std::string_view::npos;
    const std::uint32_t code =
        end == std::string_view::npos ? 0 : entity_code(text.substr(1, end - 1));
    if (code == 0) {
      plain += text[0];
      text.remove_prefix(1);
    } else {
      append_code_point(plain, code);
      text.remove_prefix(end + 1);
    }
  }
  return plain;
}

}  // namespace mmcc
