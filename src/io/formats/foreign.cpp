// Knows the text formats that are not read, since some would pass for an edge list.
#include <algorithm>
#include <string>

#include "io/formats/readers.hpp"
#include "io/formats/xml.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// These formats name themselves in their first few lines.
constexpr std::size_t kOpeningBytes = 512;

std::string_view foreign_markup(const TextFile& file, std::string_view opening) {
  const std::string_view root = xml_root(file);
  if (is_one_of(root, {"html", "head", "body"})) return "HTML";
  // An edge list may have names in angle brackets, but has no declaration or closing tag.
  const bool tagged = opening.find("</") != std::string_view::npos ||
                      opening.find("xmlns") != std::string_view::npos;
  if (opening.starts_with("<?xml") || opening.starts_with("<!doctype") ||
      (!root.empty() && tagged)) {
    return "XML other than GraphML and GEXF";
  }
  return {};
}

bool is_dot(std::string_view opening) {
  while (opening.starts_with("//") || opening.starts_with("/*")) {
    const std::string_view closing = opening[1] == '/' ? "\n" : "*/";
    const std::size_t end = opening.find(closing);
    if (end == std::string_view::npos) return false;
    opening.remove_prefix(end + closing.size());
    opening.remove_prefix(std::min(opening.find_first_not_of(" \n"), opening.size()));
  }
  if (opening.starts_with("strict ")) opening.remove_prefix(7);
  if (opening.starts_with("di")) opening.remove_prefix(2);
  if (opening.find_first_of(" \n{") != 5 || !opening.starts_with("graph")) return false;
  // The brace is on the first line or starts the second.
  const std::size_t brace = opening.find('{');
  return brace != std::string_view::npos &&
         brace <= opening.find_first_not_of(" \n", opening.find('\n'));
}

bool is_json(std::string_view opening) {
  const std::size_t second = opening.find_first_not_of(" \n", 1);
  if (second == std::string_view::npos) return false;
  if (opening[0] == '{') return opening[second] == '"' || opening[second] == '}';
  return opening[0] == '[' && (opening[second] == '{' || opening[second] == '[');
}

}  // namespace

std::string_view foreign_format(const TextFile& file) {
  const std::string_view first = first_content_line(file);
  if (first.empty()) return {};
  std::string opening =
      lower_case(std::string_view(first.data(), file.end()).substr(0, kOpeningBytes));
  std::ranges::replace(opening, '\r', '\n');
  std::ranges::replace(opening, '\t', ' ');
  const std::string_view extension = file.extension();
  if (const auto markup = foreign_markup(file, opening); !markup.empty()) return markup;
  if (is_dot(opening) || is_one_of(extension, {".dot", ".gv"})) return "Graphviz DOT";
  if (is_json(opening) || is_one_of(extension, {".json", ".jsonl", ".cyjs"}))
    return "JSON other than node-link";
  if (opening.starts_with("version https://git-lfs")) return "a Git LFS pointer";
  if (opening.starts_with("nodedef>")) return "GDF";
  if (opening.starts_with("(tlp ")) return "Tulip TLP";
  if (opening.starts_with("leda.graph")) return "LEDA";
  if (opening.starts_with("*node data") || opening.starts_with("*tie data")) return "NetDraw VNA";
  if (opening.starts_with("33d32945 ") || opening.starts_with("section graph\n")) return "STP";
  for (const char* start : {"dl n=", "dl n =", "dl nr", "dl\n", "dl, n"}) {
    if (opening.starts_with(start)) return "UCINET DL";
  }
  if (opening.starts_with("{\\rtf")) return "RTF";
  if (is_one_of(extension, {".rb", ".hb", ".rua", ".rsa", ".psa"})) return "Rutherford-Boeing";
  if (is_one_of(extension, {".g6", ".s6"})) return "graph6 or sparse6";
  if (extension == ".hgr") return "a hypergraph";
  if (is_one_of(extension, {".adjlist", ".lgl"})) return "an adjacency list";
  return {};
}

}  // namespace mmcc
