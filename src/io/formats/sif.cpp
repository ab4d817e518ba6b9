// Cytoscape's SIF: on each line, a vertex alone, or a vertex, a relation and one or more others. If
// the file has any tab, only tabs separate, so that names may hold spaces.
#include <algorithm>
#include <array>
#include <utility>

#include "io/common/printable.hpp"
#include "io/formats/edge_attributes.hpp"
#include "io/formats/readers.hpp"
#include "io/records/column_titles.hpp"
#include "io/records/name_checks.hpp"
#include "io/text/csv.hpp"

namespace mmcc {
namespace {

// SIF has no header, but some tools write one.
bool is_sif_header(std::span<const std::string_view> cells) {
  if (cells.size() != 3) return false;
  const std::array<std::string, 2> ends{std::string(cells[0]), std::string(cells[2])};
  const std::string relation = title_word(cells[1]);
  const bool titled = relation.starts_with("interaction") || relation.starts_with("relation") ||
                      relation == "type" || relation == "sign";
  return titled && !find_title_pairs(ends).empty();
}

}  // namespace

ParsedGraph read_sif(const ReadJob& job) {
  const bool has_tabs = job.file.text().find('\t') != std::string_view::npos;
  // The format has no comments, so a name may start with any mark unless the user says otherwise.
  const Dialect dialect{has_tabs ? '\t' : kBlanks, Quoting::kLenient,
                        job.options.comments == true ? Marks::kComments : Marks::kText};
  ParsedGraph parsed{GraphBuilder(job.context, job.file),
                     {.separator = has_tabs ? "tab" : "blanks"}};
  GraphBuilder& builder = parsed.builder;
  EdgeAttributes relations(job);
  RecordScanner row(job.file, dialect, job.file.begin(), job.file.end());
  for (std::size_t count = 0; row.next(); ++count) {
    constexpr std::size_t kRowsBetweenChecks = 1 << 12;
    if (count % kRowsBetweenChecks == 0) job.context.throw_if_cancelled();
    const auto cells = row.fields();
    const char* const line = row.record_begin();
    if (count == 0 && job.options.header.value_or(is_sif_header(cells))) {
      parsed.report.header = true;
      continue;
    }
    if (cells[0] == "#" || cells[0].starts_with("# ")) {
      throw ParseError(line, "SIF has no comments; to skip lines like this, give --comments");
    }
    if (cells.size() == 2 || std::ranges::count(cells, "") != 0 ||
        !is_utf8({line, row.position()})) {
      throw ParseError(line, "expected a vertex, a relation and other vertices; got " +
                                 excerpt(rest_of_line(line)));
    }
    const Vertex u = builder.declare(cells[0]);
    if (cells.size() == 1) continue;
    const std::array relation{Attribute{"relation", std::string(cells[1]), line}};
    for (const std::string_view other : cells.subspan(2)) {
      builder.add_record(u, builder.declare(other));
      relations.add_edge(relation);
    }
  }
  if (builder.records().empty()) job.file.fail("the file lists no edges");
  parsed.report.comment_lines = row.comment_lines();
  relations.settle(parsed);
  warn_of_missing_names(job.context, builder.index());
  return parsed;
}

}  // namespace mmcc
