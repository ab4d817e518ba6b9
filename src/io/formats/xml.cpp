// Exceptions must not cross expat, so a handler's is held until the parser has stopped.
#include "io/formats/xml.hpp"

#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <new>

#include "io/formats/declared.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// Expat takes a length that fits an int, and copies what it is given.
constexpr std::size_t kXmlChunkBytes = std::size_t{1} << 24;

std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlState {
  XML_Parser parser;
  std::string_view text;
  XmlVisitor& visitor;
  std::size_t depth = 0;
  std::exception_ptr error{};

  std::string_view from_here() const {
    const auto index = std::max<XML_Index>(XML_GetCurrentByteIndex(parser), 0);
    return text.substr(std::min(static_cast<std::size_t>(index), text.size()));
  }
};

template <typename Step>
void guarded(void* data, Step step) {
  XmlState& state = *static_cast<XmlState*>(data);
  if (state.error) return;
  try {
    step(state);
  } catch (...) {
    state.error = std::current_exception();
    XML_StopParser(state.parser, XML_FALSE);
  }
}

// Under a DOCTYPE that it has not read, expat drops unknown entities from attributes in silence.
void check_entities(std::string_view tag) {
  for (std::size_t at = tag.find('&'); at != std::string_view::npos; at = tag.find('&', at + 1)) {
    const std::string_view name = tag.substr(at + 1, tag.find(';', at) - at - 1);
    if (!name.starts_with('#') && !is_one_of(name, {"amp", "lt", "gt", "quot", "apos"})) {
      fail_expecting("one of XML's own entities", name);
    }
  }
}

void on_open(void* data, const char* name, const char** attributes) {
  guarded(data, [&](XmlState& state) {
    const auto size = static_cast<std::size_t>(XML_GetCurrentByteCount(state.parser));
    const std::string_view tag = state.from_here().substr(0, size);
    check_nesting(++state.depth, tag.data());
    check_entities(tag);
    state.visitor.open({local_name(name), tag.data(), attributes});
  });
}

void on_close(void* data, const char* /*name*/) {
  guarded(data, [](XmlState& state) {
    --state.depth;
    state.visitor.close();
  });
}

void on_text(void* data, const char* text, int size) {
  guarded(data, [&](XmlState& state) {
    state.visitor.text({text, static_cast<std::size_t>(size)});
  });
}

template <typename... Ignored>
void on_declaration(void* data, Ignored... /*ignored*/) {
  guarded(data, [](XmlState& state) {
    throw ParseError(state.from_here().data(),
                     "XML entities and attributes declared in a DOCTYPE are not supported");
  });
}

}  // namespace

std::string_view XmlElement::attribute(std::string_view key) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (key == pair[0]) return pair[1];
  }
  return {};
}

void parse_xml(Context& context, const TextFile& file, XmlVisitor& visitor) {
  // The text is UTF-8 by now, whatever its declaration says.
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate("UTF-8"), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlState state{parser.get(), without_leading_space(file.text()), visitor};
  XML_SetUserData(parser.get(), &state);
  XML_SetElementHandler(parser.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser.get(), on_text);
  XML_SetEntityDeclHandler(parser.get(), on_declaration);
  XML_SetAttlistDeclHandler(parser.get(), on_declaration);
  XML_SetSkippedEntityHandler(parser.get(), on_declaration);
  std::string_view rest = state.text;
  do {
    context.throw_if_cancelled();
    const std::string_view chunk = rest.substr(0, kXmlChunkBytes);
    rest.remove_prefix(chunk.size());
    if (XML_Parse(parser.get(), chunk.data(), static_cast<int>(chunk.size()),
                  static_cast<int>(rest.empty())) == XML_STATUS_OK) {
      continue;
    }
    if (state.error) std::rethrow_exception(state.error);
    const XML_Error code = XML_GetErrorCode(parser.get());
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    const bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    throw ParseError(std::min(state.from_here().data(), file.end() - 1),
                     cut ? "the XML is cut short"
                         : fmt::format("the XML is damaged: {}", XML_ErrorString(code)));
  } while (!rest.empty());
}

std::string_view xml_root(const TextFile& file) {
  std::string_view text = without_leading_space(file.text());
  while (text.starts_with("<?") || text.starts_with("<!")) {
    if (is_one_of(text.substr(0, 9), {"<!doctype"})) {
      text = without_leading_space(text.substr(9));
      return local_name(text.substr(0, text.find_first_of(" \t\r\n[>")));
    }
    const std::string_view closing = text.starts_with("<!--") ? "-->" : ">";
    const std::size_t end = text.find(closing);
    if (end == std::string_view::npos) return {};
    text = without_leading_space(text.substr(end + closing.size()));
  }
  if (!text.starts_with('<')) return {};
  return local_name(text.substr(1, text.find_first_of(" \t\r\n/>") - 1));
}

}  // namespace mmcc
