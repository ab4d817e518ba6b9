// GML: keys, each with a number, a string or a list in brackets. Of the one "graph" list, the nodes
// and edges are used, but not the lists inside them, which describe a drawing.
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/common/printable.hpp"
#include "io/formats/declared.hpp"
#include "io/formats/entities.hpp"
#include "io/formats/node_table.hpp"
#include "io/formats/readers.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

struct GmlPair {
  std::string_view key;
  std::string_view value;  // A string keeps its quotes, and a list is its opening bracket.

  bool is_list() const { return value == "["; }
};

class GmlScanner {
 public:
  explicit GmlScanner(const TextFile& file) : at_(file.begin()), end_(file.end()) {}

  // The next pair in the list that opened at opening (null for the file), or nothing at its end.
  std::optional<GmlPair> next(const char* opening) {
    const std::string_view key = token();
    if (key.empty() && opening != nullptr) {
      throw ParseError(opening, "a list opens here and never closes; is the file cut short?");
    }
    if (key.empty() || (key == "]" && opening != nullptr)) return std::nullopt;
    if (key == "[" || key == "]" || key[0] == '"' || looks_numeric(key)) {
      fail_expecting("a GML key", key);
    }
    const std::string_view value = token();
    if (value.empty() || value == "]") {
      throw ParseError(key.data(), fmt::format("the key {} has no value", excerpt(key)));
    }
    return GmlPair{key, value};
  }

  void skip(const GmlPair& pair, std::size_t depth) {
    if (!pair.is_list()) return;
    check_nesting(depth, pair.value.data());
    while (const auto inner = next(pair.value.data())) skip(*inner, depth + 1);
  }

 private:
  static bool is_space(char c) { return is_blank(c) || is_line_end(c); }

  // GML has no backslash escape, but some writers use one. It is taken for one if the next plain
  // quote on the line ends a word, and so cannot open another string.
  const char* closing_quote(const char* first) const {
    if (first == end_ || first[-1] != '\\') return first;
    // Limited, so that a long line of quotes does not take quadratic time.
    constexpr std::ptrdiff_t kLookAhead = 1024;
    for (const char* at = first + 1; !is_line_end(*at) && at - first < kLookAhead; ++at) {
      if (*at == '"' && at[-1] != '\\') return is_space(at[1]) || at[1] == ']' ? at : first;
    }
    return first;
  }

  std::string_view token() {
    for (; at_ < end_ && (is_space(*at_) || *at_ == '#'); ++at_) {
      if (*at_ == '#') at_ += rest_of_line(at_).size();
    }
    if (at_ == end_) return {};
    const char* const begin = at_++;
    if (*begin == '"') {
      at_ = closing_quote(std::find(at_, end_, '"'));
      if (at_ == end_) throw ParseError(begin, "a quote opens here and never closes");
      ++at_;
    } else if (*begin != '[' && *begin != ']') {
      while (!is_space(*at_) && *at_ != '[' && *at_ != ']' && *at_ != '"') ++at_;
    }
    return {begin, at_};
  }

  const char* at_;
  const char* end_;
};

std::string_view unquoted(std::string_view value) {
  return value.starts_with('"') ? value.substr(1, value.size() - 2) : value;
}

std::string gml_text(std::string_view value) {
  if (!value.starts_with('"') && value.find('&') == std::string_view::npos)
    return std::string(value);
  std::string text;
  for (const char c : unquoted(value)) {
    if (c == '"') text.pop_back();  // Its backslash.
    text += c;
  }
  return decode_entities(text);
}

// The plain pairs of one node or edge.
class GmlItem {
 public:
  void read(GmlScanner& scanner, const GmlPair& list) {
    if (!list.is_list()) fail_expecting("'['", list.value);
    fields_.clear();
    while (const auto pair = scanner.next(list.value.data())) {
      if (pair->is_list() && is_one_of(pair->key, {"graph"})) {
        throw ParseError(pair->key.data(), "GML graphs inside nodes or edges are not supported");
      }
      scanner.skip(*pair, 3);
      if (pair->is_list()) continue;
      fields_.push_back({std::string(pair->key), gml_text(pair->value), pair->value.data()});
    }
  }

  // Null if absent. A user's attribute "Id" or "Weight" may stand beside the real one.
  Attribute* find(std::string_view key) {
    Attribute* found = nullptr;
    for (Attribute& field : fields_) {
      if (field.name == key || (found == nullptr && is_one_of(field.name, {key}))) found = &field;
    }
    return found;
  }

  std::string take(std::string_view key) {
    Attribute* const field = find(key);
    if (field == nullptr) return {};
    std::string text = std::move(field->text);
    fields_.erase(fields_.begin() + (field - fields_.data()));
    return text;
  }

  std::span<const Attribute> fields() const { return fields_; }

 private:
  std::vector<Attribute> fields_;
};

void add_gml_node(GmlItem& item, const char* place, NodeTable& table) {
  std::string id = item.take("id");
  const Attribute* label = item.find("label");
  if (label == nullptr) label = item.find("name");
  // A node that no edge refers to needs no id.
  if (id.empty() && label != nullptr) id = label->text;
  const Vertex node = table.add_node(id, place, label);
  for (const Attribute& field : item.fields()) table.describe_node(node, field.name, field.text);
}

void add_gml_edge(GmlItem& item, const char* place, NodeTable& table) {
  const std::string source = item.take("source");
  const std::string target = item.take("target");
  if (Attribute* const weight = item.find("weight")) {
    if (weight->text.empty())
      fail_expecting("a number as the weight", {weight->place, weight->place});
    weight->is_weight = true;
  } else if (Attribute* const value = item.find("value")) {
    value->is_weight = *value->place != '"' || looks_numeric(value->text);
  }
  table.add_edge(source, target, item.fields(), place);
}

void read_gml_graph(GmlScanner& scanner, const char* opening, NodeTable& table) {
  GmlItem item;
  while (const auto pair = scanner.next(opening)) {
    if (is_one_of(pair->key, {"node"})) {
      item.read(scanner, *pair);
      add_gml_node(item, pair->key.data(), table);
    } else if (is_one_of(pair->key, {"edge"})) {
      item.read(scanner, *pair);
      add_gml_edge(item, pair->key.data(), table);
    } else {
      scanner.skip(*pair, 2);
    }
  }
}

bool opens_graph(const GmlPair& pair) { return pair.is_list() && is_one_of(pair.key, {"graph"}); }

}  // namespace

bool is_gml(const TextFile& file) {
  // Only a few pairs, such as Creator and Version, come before the graph.
  constexpr int kOpeningPairs = 16;
  GmlScanner scanner(file);
  try {
    for (int i = 0; i < kOpeningPairs; ++i) {
      const std::optional<GmlPair> pair = scanner.next(nullptr);
      if (!pair || pair->is_list()) return pair && opens_graph(*pair);
    }
  } catch (const ParseError&) {
    return false;
  }
  return false;
}

ParsedGraph read_gml(const ReadJob& job) {
  GmlScanner scanner(job.file);
  NodeTable table(job);
  bool found = false;
  while (const auto pair = scanner.next(nullptr)) {
    if (!opens_graph(*pair)) {
      scanner.skip(*pair, 1);
      continue;
    }
    if (found) {
      throw ParseError(pair->key.data(), "a second graph starts here; save each in its own file");
    }
    found = true;
    read_gml_graph(scanner, pair->value.data(), table);
  }
  if (!found) job.file.fail("a GML file needs 'graph [', and this has none");
  return table.build();
}

}  // namespace mmcc
