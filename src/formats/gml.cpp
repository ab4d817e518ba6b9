// GML: keys, each with a number, a string or a list in brackets. Of the one "graph" list, only the
// ids and labels of nodes and the ends and weights of edges are used.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

#include "formats/declared.hpp"
#include "formats/entities.hpp"
#include "formats/readers.hpp"
#include "formats/words.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"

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
  std::string text;
  for (const char c : unquoted(value)) {
    if (c == '"') text.pop_back();  // Its backslash.
    text += c;
  }
  return decode_entities(text);
}

// The values that a node's or an edge's list gives to the keys, each empty if absent.
template <std::size_t kCount>
std::array<std::string_view, kCount> read_fields(GmlScanner& scanner, const GmlPair& list,
                                                 const std::array<std::string_view, kCount>& keys) {
  if (!list.is_list()) fail_expecting("'['", list.value);
  std::array<std::string_view, kCount> values{};
  while (const auto pair = scanner.next(list.value.data())) {
    if (pair->is_list() && is_one_of(pair->key, {"graph"})) {
      throw ParseError(pair->key.data(), "GML graphs inside nodes or edges are not supported");
    }
    scanner.skip(*pair, 3);
    for (std::size_t i = 0; i < kCount && !pair->is_list(); ++i) {
      if (!is_one_of(pair->key, {keys[i]})) continue;
      // A user's attribute "Id" or "Weight" may stand beside the real one.
      if (values[i].empty() || pair->key == keys[i]) values[i] = pair->value;
    }
  }
  return values;
}

void read_gml_graph(GmlScanner& scanner, const char* opening, NodeTable& table) {
  while (const auto pair = scanner.next(opening)) {
    if (is_one_of(pair->key, {"node"})) {
      const auto [id, label, name] = read_fields<3>(scanner, *pair, {"id", "label", "name"});
      table.add_node(gml_text(id), gml_text(label.empty() ? name : label), pair->key.data());
    } else if (is_one_of(pair->key, {"edge"})) {
      const auto [source, target, weight, value] =
          read_fields<4>(scanner, *pair, {"source", "target", "weight", "value"});
      std::optional<double> number;
      if (!weight.empty()) {
        number = required_weight(unquoted(weight));
      } else if (!value.empty() && (value[0] != '"' || looks_numeric(unquoted(value)))) {
        number = required_weight(unquoted(value));
      }
      table.add_edge(gml_text(source), gml_text(target), number, pair->key.data());
    } else {
      scanner.skip(*pair, 2);
    }
  }
}

bool opens_graph(const GmlPair& pair) { return pair.is_list() && is_one_of(pair.key, {"graph"}); }

}  // namespace

bool is_gml(const TextFile& file) {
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
  return {table.build(), false};
}

}  // namespace mmcc
