// A first line is a header if it is words above numbers, or a pair of usual column titles.
#include "io/edge_list_layout.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "io/csv.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"

namespace mmcc {
namespace {

// These pairs are titles even where a vertex has the same name, also as in "FromNodeId ToNodeId".
constexpr std::array<NamePair, 8> kRoleTitles{{{"source", "target"},
                                               {"source", "destination"},
                                               {"source", "dest"},
                                               {"src", "dst"},
                                               {"src", "dest"},
                                               {"src", "tgt"},
                                               {"from", "to"},
                                               {"origin", "destination"}}};

// "node1 node2" and "gene_a gene_b" are titles unless other vertices are named in the same way.
constexpr std::array<std::string_view, 12> kTitleNouns{"node",    "nodeid", "vertex", "v",
                                                       "id",      "name",   "item",   "user",
                                                       "protein", "gene",   "author", "person"};

std::string without_punctuation(std::string_view name) {
  std::string word = lower_case(name);
  std::erase_if(word, [](char c) { return c == '_' || c == '-' || c == '.' || c == ' '; });
  return word;
}

// "Node_" for "Node_1 Node_2"; empty if the titles are not of that kind.
std::string_view numbered_title_stem(NamePair titles) {
  const std::string_view stem = titles.first.substr(0, titles.first.size() - 1);
  if (!titles.second.starts_with(stem)) return {};
  const std::string marks =
      lower_case(titles.first.substr(stem.size())) + lower_case(titles.second.substr(stem.size()));
  const bool known = std::ranges::find(kTitleNouns, without_punctuation(stem)) != kTitleNouns.end();
  return known && (marks == "12" || marks == "ab") ? stem : "";
}

// The line with the text inside quotes left out.
std::string outside_quotes(const char* line, const char* end) {
  std::string outside;
  bool quoted = false;
  for (const char* at = line; at < end && (quoted || !is_line_end(*at)); ++at) {
    const bool opens = at == line || is_blank(at[-1]) || at[-1] == ',' || outside.ends_with('"');
    if (*at == '"' && (quoted || opens)) {
      quoted = !quoted;
      outside += '"';
    } else if (!quoted) {
      outside += *at;
    }
  }
  return outside;
}

// Such as "1 2" or "1;2;0": columns that the separator does not split.
bool holds_several_numbers(std::string_view field) {
  const std::size_t gap = field.find_first_of(" \t;");
  return gap != std::string_view::npos && looks_numeric(field.substr(0, gap)) &&
         field.find_first_not_of("0123456789+-. \t;", gap) == std::string_view::npos &&
         std::ranges::any_of(field.substr(gap), is_digit);
}

char likely_separator(std::string_view line) {
  line = line.substr(0, std::min(line.find(" # "), line.find("\t# ")));
  line = line.substr(0, line.find_last_not_of(" \t") + 1);
  const std::size_t tab = line.find('\t');
  if (tab == std::string_view::npos) {
    return line.find(',') == std::string_view::npos ? kBlanks : ',';
  }
  if (tab > 0 && line[tab - 1] == ',') return ',';
  // Names may hold spaces, but lists of numbers often mix spaces and tabs.
  return line.find_first_not_of("0123456789 \t") == std::string_view::npos ? kBlanks : '\t';
}

}  // namespace

char detect_separator(const TextFile& file) {
  const std::string_view line = first_content_line(file);
  if (line.empty()) return kBlanks;
  const std::string bare = outside_quotes(line.data(), file.end());
  const char separator = likely_separator(bare);
  const std::size_t split = bare.find(separator);
  // Semicolon-separated files have decimal commas, as in "a;b;0,5".
  if ((separator == ',' && std::ranges::count(bare, ';') > 1) ||
      (separator != kBlanks && (holds_several_numbers(bare.substr(0, split)) ||
                                holds_several_numbers(bare.substr(split + 1))))) {
    throw ParseError(line.data(), "cannot tell what separates the columns of " + excerpt(line) +
                                      "; if it is two names, put them in double quotes");
  }
  return separator;
}

bool could_be_header(NamePair titles) {
  return !looks_numeric(titles.first) && !looks_numeric(titles.second);
}

bool are_role_titles(NamePair titles) {
  const std::string first = without_punctuation(titles.first);
  const std::string second = without_punctuation(titles.second);
  const auto matches = [](std::string_view a, std::string_view b, NamePair roles) {
    return a.starts_with(roles.first) && b.starts_with(roles.second) &&
           a.substr(roles.first.size()) == b.substr(roles.second.size()) &&
           std::ranges::none_of(a, is_digit);
  };
  return std::ranges::any_of(kRoleTitles, [&](NamePair roles) {
    return matches(first, second, roles) || matches(second, first, roles);
  });
}

bool has_header_words(NamePair titles) {
  return are_role_titles(titles) || !numbered_title_stem(titles).empty();
}

bool is_header(NamePair titles, const NameIndex& rest) {
  if (are_role_titles(titles)) return true;
  const VertexNames& names = rest.names();
  if (names.size() == 0) return has_header_words(titles);
  if (!rest.has_text_names()) return true;
  const std::string_view stem = numbered_title_stem(titles);
  for (Vertex u = 0; u < names.size(); ++u) {
    if (stem.empty() ? !looks_numeric(names[u]) : names[u].starts_with(stem)) return false;
  }
  return true;
}

bool starts_with_size_line(const GraphBuilder& builder) {
  const VertexNames& names = builder.index().names();
  const std::span<const Edge> rest = builder.records().subspan(1);
  if (builder.index().has_text_names() || builder.records()[0].v != 1) return false;
  const std::uint64_t vertices = parse_id(names[0]).value_or(0);
  const std::uint64_t edges = parse_id(names[1]).value_or(0);
  if (edges != rest.size() || edges <= vertices) return false;
  for (Vertex u = 2; u < names.size(); ++u) {
    if (parse_id(names[u]) > vertices) return false;
  }
  return std::ranges::none_of(rest, [](Edge edge) { return edge.u == 1 || edge.v == 1; });
}

bool first_record_stands_alone(const GraphBuilder& builder) {
  const std::span<const Edge> records = builder.records();
  return records.size() > 1 && records[0].v == 1 &&
         std::ranges::none_of(records.subspan(1),
                              [](Edge edge) { return std::min(edge.u, edge.v) <= 1; });
}

}  // namespace mmcc
