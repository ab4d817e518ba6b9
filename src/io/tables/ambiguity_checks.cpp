// Checks a parsed edge list for a second reading that its first rows could not reveal: a first line
// that is a header or a size, fewer records than a header promised, or one number spelt in two
// ways. The checks read the records and the names that are already in memory, and parse only the
// first lines again.
#include "io/tables/ambiguity_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

#include "io/common/printable.hpp"
#include "io/tables/tables.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// The id that a name such as "007", "+7", "7.0" or "7E+00" is another spelling of.
std::optional<std::uint64_t> respelled_id(std::string_view name) {
  if (parse_id(name)) return std::nullopt;
  if (name.find('+', 1) != std::string_view::npos) {
    // A spreadsheet keeps 15 digits.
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
  for (Vertex u = 0; u < index.size(); ++u) {
    const std::optional<std::uint64_t> id = respelled_id(index.texts()[u]);
    if (!id) continue;
    Vertex twin = index.find(std::to_string(*id));
    if (twin == kNoVertex) twin = respelled.try_emplace(*id, u).first->second;
    if (twin == u) continue;
    const std::string both = excerpt(index.texts()[twin]) + " and " + excerpt(index.texts()[u]);
    if (job.options.columns.empty()) {
      job.file.fail(both +
                    " may be one vertex or two; spell each number in one way, or give --columns "
                    "to take the names as written");
    }
    job.context.warn(both + " were read as two vertices");
    return;
  }
}

template <typename Test>
bool any_later_record(const GraphBuilder& builder, Test test) {
  const std::uint64_t first = test(builder.first_record()) ? 1 : 0;
  return builder.count_records(test) > first;
}

// Whether the first record reads as "VERTICES EDGES", perhaps with METIS's flag for weights after
// it, or as "VERTICES VERTICES EDGES".
bool is_size_line(std::span<const std::string_view> fields, const GraphBuilder& builder) {
  if (builder.index().has_text_names() || fields.size() > 3) return false;
  if (fields.size() == 3 && fields[0] != fields[1]) {
    if (parse_whole(fields[2]) != 1U) return false;
    fields = fields.first(2);
  }
  const std::uint64_t vertices = parse_id(fields[0]).value_or(0);
  const std::uint64_t edges = parse_id(fields.back()).value_or(0);
  const std::uint64_t rest = builder.record_count() - 1;
  if (edges != rest && 2 * edges != rest) return false;
  const NumberedNames& ids = builder.index().ids();
  const auto later_ids_reach = [&](std::uint64_t id) {
    return any_later_record(builder,
                            [&](Edge edge) { return std::max(ids[edge.u], ids[edge.v]) >= id; });
  };
  // In a list of a few edges, the numbers often agree by chance.
  constexpr std::uint64_t kFewEdges = 8;
  return !later_ids_reach(vertices + 1) &&
         (edges > vertices ||
          (edges > kFewEdges && (edges == rest || later_ids_reach(vertices - 1))));
}

// Whether no later record names a vertex of the first.
bool first_record_stands_alone(const GraphBuilder& builder) {
  return builder.record_count() > 1 && builder.first_record().v == 1 &&
         !any_later_record(builder, [](Edge edge) { return std::min(edge.u, edge.v) <= 1; });
}

// As pandas titles unnamed columns.
bool counts_from_zero(std::span<const std::string_view> fields) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (parse_id(fields[i]) != i) return false;
  }
  return true;
}

bool has_mostly_ids(const NameIndex& index) {
  if (!index.has_text_names()) return true;
  const VertexNames& names = index.texts();
  std::size_t ids = 0;
  for (Vertex u = 0; u < names.size(); ++u) ids += parse_id(names[u]) ? 1 : 0;
  return 2 * ids > names.size();
}

bool is_year(std::string_view cell) {
  const std::uint64_t number = parse_id(cell).value_or(0);
  return number >= kFirstYear && number <= kLastYear;
}

// Whether the first row's third cell could be a title: the only year, or the only whole number.
bool is_unlike_other_weights(std::string_view cell, HeadRows rows) {
  return parse_id(cell) && rows.size() > 1 &&
         std::ranges::none_of(rows.subspan(1), [&](const HeadRow& row) {
           return is_year(cell) ? is_year(row.cell(2)) : parse_id(row.cell(2)).has_value();
         });
}

// The layout was judged from a sample; the whole file may contradict it.
void check_first_line(const ReadJob& job, const EdgeListLayout& layout,
                      const GraphBuilder& builder) {
  if (layout.header != nullptr) {
    const auto is_vertex = [&](std::size_t column) {
      return column < layout.titles.size() &&
             builder.index().find(layout.titles[column]) != kNoVertex;
    };
    if (layout.header_is_guess && !layout.weight &&
        (is_vertex(layout.source.column) || is_vertex(layout.target.column))) {
      throw ParseError(layout.header,
                       excerpt(rest_of_line(layout.header)) +
                           " could be a header or an edge; give --header or --no-header");
    }
    return;
  }
  RecordScanner first(job.file, layout.dialect, layout.body, job.file.end());
  first.next();
  const std::string line = excerpt(rest_of_line(layout.body));
  if (is_size_line(first.fields(), builder)) {
    throw ParseError(layout.body, line +
                                      " could be an edge or the size of the graph; give --header "
                                      "if it is the size, or --no-header if it is an edge");
  }
  const auto fields = first.fields();
  const bool numbered = layout.dialect.separator != kBlanks && counts_from_zero(fields);
  const bool has_numeric_title = fields.size() > 2 && std::ranges::any_of(fields, looks_numeric) &&
                                 std::ranges::none_of(fields.first(2), looks_numeric) &&
                                 is_unlike_other_weights(fields[2], layout.first_rows);
  if (!(numbered || has_numeric_title || std::ranges::none_of(fields, looks_numeric)) ||
      !first_record_stands_alone(builder)) {
    return;
  }
  // Words above numbers, or numbers above words.
  if (has_mostly_ids(builder.index()) != numbered || (has_numeric_title && is_year(fields[2]))) {
    throw ParseError(layout.body,
                     line + " could be a header or an edge; give --header or --no-header");
  }
  job.context.warn(fmt::format("{}: {} was read as an edge; if it is a header, give --header",
                               job.file.locate(layout.body), line));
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
  RecordScanner words(file, {kBlanks, Quoting::kNone}, line.data() + key + kEdges.size(),
                      line.data() + line.size());
  if (!words.next()) return;
  check_promised_records(line.data(), parse_whole(words.fields()[0]).value_or(0), builder);
}

}  // namespace

void check_edge_list(const ReadJob& job, const EdgeListLayout& layout,
                     const GraphBuilder& builder) {
  if (!job.options.header && !layout.weight_is_optional) check_first_line(job, layout, builder);
  check_snap_header(job.file, layout.body, builder);
  check_spellings(job, builder.index());
}

}  // namespace mmcc
