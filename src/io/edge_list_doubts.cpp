#include "io/edge_list_doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

#include "io/numbers.hpp"
#include "io/printable.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

// The id that a name such as "007", "+7", "7.0" or "7E+00" is another spelling of.
std::optional<std::uint64_t> respelled_id(std::string_view name) {
  if (parse_id(name)) return std::nullopt;
  if (name.find('+', 1) != std::string_view::npos) {
    constexpr double kExactBelow = 1e15;
    const double value = parse_weight(name).value_or(-1);
    if (value < 0 || value >= kExactBelow || value != std::floor(value)) return std::nullopt;
    return static_cast<std::uint64_t>(value);
  }
  if (name.starts_with('+')) name.remove_prefix(1);
  const std::size_t point = name.find('.');
  if (point != std::string_view::npos &&
      name.find_first_not_of('0', point + 1) != std::string_view::npos) {
    return std::nullopt;
  }
  return parse_whole(name.substr(0, point));
}

void check_spellings(const ReadJob& job, const NameIndex& index) {
  if (!index.has_text_names()) return;
  std::unordered_map<std::uint64_t, Vertex> respelled;
  for (Vertex u = 0; u < index.names().size(); ++u) {
    const std::optional<std::uint64_t> id = respelled_id(index.names()[u]);
    if (!id) continue;
    Vertex twin = index.find(std::to_string(*id));
    if (twin == kNoVertex) twin = respelled.try_emplace(*id, u).first->second;
    if (twin == u) continue;
    const std::string both = excerpt(index.names()[twin]) + " and " + excerpt(index.names()[u]);
    if (job.options.columns.empty()) {
      job.file.fail(both +
                    " may be one vertex or two; spell each number in one way, or give --columns "
                    "to take the names as written");
    }
    job.context.warn(both + " were read as two vertices");
    return;
  }
}

// Whether the first record reads as "VERTICES EDGES" or "VERTICES VERTICES EDGES".
bool is_size_line(std::span<const std::string_view> fields, const GraphBuilder& builder) {
  if (builder.index().has_text_names() || fields.size() > 3) return false;
  if (fields.size() == 3 && fields[0] != fields[1]) return false;
  const std::uint64_t vertices = parse_id(fields[0]).value_or(0);
  const std::uint64_t edges = parse_id(fields.back()).value_or(0);
  const std::span<const Edge> rest = builder.records().subspan(1);
  if (edges != rest.size() && 2 * edges != rest.size()) return false;
  std::uint64_t highest = 0;
  for (const Edge edge : rest) {
    for (const Vertex end : {edge.u, edge.v}) {
      highest = std::max(highest, parse_id(builder.index().names()[end]).value_or(0));
    }
  }
  // In a list of a few edges, the numbers often agree by chance.
  constexpr std::uint64_t kFewEdges = 8;
  return highest <= vertices &&
         (edges > vertices || (edges > kFewEdges && highest + 1 >= vertices));
}

// Whether no later record names a vertex of the first.
bool first_record_stands_alone(std::span<const Edge> records) {
  return records.size() > 1 && records[0].v == 1 &&
         std::ranges::none_of(records.subspan(1),
                              [](Edge edge) { return std::min(edge.u, edge.v) <= 1; });
}

// As pandas titles unnamed columns.
bool counts_from_zero(std::span<const std::string_view> fields) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (parse_id(fields[i]) != i) return false;
  }
  return true;
}

bool has_mostly_ids(const VertexNames& names) {
  std::size_t ids = 0;
  for (Vertex u = 0; u < names.size(); ++u) ids += parse_id(names[u]) ? 1 : 0;
  return 2 * ids > names.size();
}

// The layout was judged from a sample; the whole file may cast doubt on it.
void check_first_line(const ReadJob& job, const EdgeListLayout& layout,
                      const GraphBuilder& builder) {
  if (layout.header != nullptr) {
    const auto is_vertex = [&](std::size_t column) {
      return column < layout.titles.size() &&
             builder.index().find(layout.titles[column]) != kNoVertex;
    };
    if (layout.header_is_guess && !layout.weight &&
        (is_vertex(layout.source) || is_vertex(layout.target))) {
      throw ParseError(layout.header,
                       excerpt(rest_of_line(layout.header)) +
                           " could be a header or an edge; give --header or --no-header");
    }
    return;
  }
  RecordScanner first(job.file, layout.separator, layout.body, job.file.end());
  first.next();
  const std::string line = excerpt(rest_of_line(layout.body));
  if (is_size_line(first.fields(), builder)) {
    throw ParseError(layout.body, line +
                                      " could be an edge or the size of the graph; give --header "
                                      "if it is the size, or --no-header if it is an edge");
  }
  const bool numbered = layout.separator != kBlanks && counts_from_zero(first.fields());
  if ((numbered || std::ranges::none_of(first.fields(), looks_numeric)) &&
      first_record_stands_alone(builder.records())) {
    // Words above numbers, or numbers above words.
    if (has_mostly_ids(builder.index().names()) != numbered) {
      throw ParseError(layout.body,
                       line + " could be a header or an edge; give --header or --no-header");
    }
    job.context.warn(fmt::format("{}: {} was read as an edge; if it is a header, give --header",
                                 job.file.locate(layout.body), line));
  }
}

// SNAP writes "# Nodes: 6474 Edges: 26467" above the records.
void check_snap_header(const TextFile& file, const char* body, const GraphBuilder& builder) {
  constexpr std::string_view kEdges = "Edges:";
  const std::string_view above(file.begin(), body);
  const std::size_t start = above.find("# Nodes:");
  if (start == std::string_view::npos) return;
  const std::string_view line = rest_of_line(&above[start]);
  const std::size_t key = line.find(kEdges);
  if (key == std::string_view::npos) return;
  RecordScanner words(file, kBlanks, line.data() + key + kEdges.size(), line.data() + line.size(),
                      Quoting::kNone);
  if (!words.next()) return;
  check_promised_records(line.data(), parse_whole(words.fields()[0]).value_or(0), builder);
}

}  // namespace

void check_edge_list(const ReadJob& job, const EdgeListLayout& layout,
                     const GraphBuilder& builder) {
  if (!job.options.header) check_first_line(job, layout, builder);
  check_snap_header(job.file, layout.body, builder);
  check_spellings(job, builder.index());
}

}  // namespace mmcc
