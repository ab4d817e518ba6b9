// Streams the elements of an XML text through expat. Nothing is fetched, and no entity but XML's
// own five is expanded.
#pragma once

#include <string_view>

#include "io/text/text_file.hpp"

namespace mmcc {

struct XmlElement {
  std::string_view name;  // Without its namespace prefix.
  const char* place;
  const char* const* attributes;  // Names and values in turn, then null.

  std::string_view attribute(std::string_view key) const;  // Empty if absent.
};

class XmlVisitor {
 public:
  virtual ~XmlVisitor() = default;
  virtual void open(const XmlElement& element) = 0;
  virtual void text(std::string_view piece) = 0;
  virtual void close() = 0;
};

// Throws ParseError, or what the visitor throws.
void parse_xml(Context& context, const TextFile& file, XmlVisitor& visitor);

// The name of the first element, without its prefix; empty if the text does not start as XML does.
std::string_view xml_root(const TextFile& file);

}  // namespace mmcc
