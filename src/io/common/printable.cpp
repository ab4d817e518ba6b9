// Recognises UTF-8, and escapes whatever a terminal would act on.
#include "io/common/printable.hpp"

#include <fmt/core.h>

#include <array>

namespace mmcc {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0: not UTF-8.
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xc0 || lead > 0xf4) return {};
  const std::size_t bytes = 2U + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (text.size() < bytes) return {};
  char32_t code = lead & (0x7fU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xc0) != 0x80) return {};
    code = code << 6 | (next & 0x3fU);
  }
  constexpr std::array<char32_t, 5> kLowestCode{0, 0, 0x80, 0x800, 0x10000};
  if (code < kLowestCode[bytes] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return {};
  return {code, bytes};
}

// C0 and C1 controls, and the characters that break a line or reverse its direction.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string escape_byte(char byte) {
  if (byte == '\n') return "\\n";
  if (byte == '\r') return "\\r";
  if (byte == '\t') return "\\t";
  return fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
}

std::string escape_up_to(std::string_view text, std::size_t limit) {
  std::string out;
  while (!text.empty() && out.size() < limit) {
    const auto [code, bytes] = first_character(text);
    // The rest of a control character is not UTF-8 by itself, so it is escaped in turn.
    const bool safe = bytes != 0 && !is_control(code);
    out += safe ? text.substr(0, bytes) : std::string_view(escape_byte(text[0]));
    text.remove_prefix(safe ? bytes : 1);
  }
  return text.empty() ? out : out + "...";
}

}  // namespace

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t bytes = first_character(text).bytes;
    if (bytes == 0) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

std::string printable(std::string_view text) { return escape_up_to(text, std::string::npos); }

std::string excerpt(std::string_view text) {
  // Enough to recognise, and short enough for a message of a line or two.
  constexpr std::size_t kExcerptBytes = 60;
  return fmt::format("'{}'", escape_up_to(text, kExcerptBytes));
}

std::string excerpts(std::span<const std::string> texts) {
  constexpr std::size_t kListed = 8;
  std::string list;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (i == kListed) return list + " and " + std::to_string(texts.size() - i) + " more";
    if (i != 0) list += i + 1 == texts.size() ? " and " : ", ";
    list += excerpt(texts[i]);
  }
  return list;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace mmcc
