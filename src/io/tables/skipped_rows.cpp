// "#ann,bo" may be an edge of the tag #ann, or an edge of ann that someone struck out.
#include "io/tables/skipped_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "io/common/printable.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

void warn_of_rows(const ReadJob& job, const Sighting& rows, std::string_view remark) {
  if (rows.count == 0) return;
  job.context.warn(fmt::format(
      "{}: {}{} {}", job.file.locate(rows.place), excerpt(rest_of_line(rows.place)),
      rows.count == 1 ? "" : fmt::format(", the first of {} such rows,", rows.count), remark));
}

// They were struck out if such names only ever start those rows, and most are another vertex's name
// behind a mark.
bool take_back_struck_rows(const EdgeListLayout& layout, std::uint64_t rows,
                           GraphBuilder& builder) {
  const NameIndex& index = builder.index();
  if (!index.has_text_names()) return false;
  const auto is_marked = [&](Vertex u) { return is_comment_mark(index.texts()[u][0]); };
  const auto first_end = [&](Edge edge) { return layout.source.column == 0 ? edge.u : edge.v; };
  std::uint64_t mentions = 0;
  std::uint64_t struck = 0;
  for (const Edge edge : builder.records()) {
    mentions += (is_marked(edge.u) ? 1 : 0) + (is_marked(edge.v) ? 1 : 0);
    const Vertex first = first_end(edge);
    if (is_marked(first) && index.find(index.texts()[first].substr(1)) != kNoVertex) ++struck;
  }
  if (mentions != rows || 2 * struck <= rows) return false;
  builder.drop_records([&](Edge edge) { return is_marked(first_end(edge)); });
  builder.drop_unlisted_vertices();
  return true;
}

// A file without a header may start with such a name. Its other end shows that it is no comment.
Sighting edges_above_body(const ReadJob& job, const EdgeListLayout& layout,
                          const NameIndex& index) {
  Sighting rows;
  if (layout.header != nullptr || layout.dialect.marks != Marks::kOffered) return rows;
  RecordScanner row(job.file, layout.dialect, job.file.begin(), layout.body);
  while (row.next()) {
    const auto cells = row.fields();
    if (row.is_marked() && cells.size() == layout.column_count() && cells.size() > 1 &&
        index.find(cells[1]) != kNoVertex) {
      rows.note(row.record_begin());
    }
  }
  return rows;
}

}  // namespace

void account_for_rows(const ReadJob& job, const EdgeListLayout& layout, const RowNotes& notes,
                      ParsedGraph& parsed) {
  std::uint64_t& comments = parsed.report.comment_lines = notes.comment_lines;
  for (Lines lines(job.file); lines.next() && lines.place() < layout.body;) {
    if (!lines.text().empty() && is_comment_mark(lines.text()[0])) ++comments;
  }
  Sighting skipped = edges_above_body(job, layout, parsed.builder.index());
  skipped.merge(notes.skipped_edges);
  const Sighting& marked = notes.marked_edges;
  if (marked.count != 0 && take_back_struck_rows(layout, marked.count, parsed.builder)) {
    comments += marked.count;
    skipped.merge(marked);
  } else {
    warn_of_rows(job, marked, "was read as an edge; if it is a comment, give --comments");
  }
  warn_of_rows(job, skipped, "was skipped as a comment; if it is an edge, give --no-comments");
  warn_of_rows(job, notes.stray_quotes,
               "has a quote that encloses no whole cell, and was read as written");
  warn_of_rows(job, notes.hidden_rows,
               "opens a quote that takes in further lines; if those are rows, remove the quote");
}

}  // namespace mmcc
