// A square table of weights, whose first row and first column name the same vertices.
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "io/printable.hpp"
#include "io/table_sample.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

bool is_missing_cell(std::string_view cell) {
  return cell.empty() || cell == "NA" || cell == "NaN" || cell == "nan";
}

// The names in the first of rows. R leaves out the corner cell, so its other rows are longer.
std::span<const std::string> matrix_labels(std::span<const HeadRow> rows) {
  const std::span<const std::string> cells = rows[0].cells;
  const bool cornerless = rows.size() > 1 && !cells[0].empty() &&
                          (rows[1].cells.size() > cells.size() || rows[1].cells[0] == cells[0]);
  return cells.subspan(cornerless ? 0 : 1);
}

// Whether the first of rows names the others, each once.
bool heads_matrix(std::span<const HeadRow> rows) {
  const std::span<const std::string> labels = matrix_labels(rows);
  if (labels.size() < 2 || rows.size() < 3) return false;
  const bool has_corner = labels.size() < rows[0].cells.size();
  if (!has_corner && rows[1].cells.size() != labels.size() + 1) return false;
  // A first row that ends in its only number, or starts with one, is an edge with a weight.
  const auto is_number = [](const std::string& cell) { return parse_cell(cell, ';').has_value(); };
  if (has_corner && !rows[0].cells[0].empty() &&
      (is_number(rows[0].cells[0]) || (labels.size() <= 3 && is_number(labels[1])))) {
    return false;
  }
  std::unordered_set<std::string_view> unused(labels.begin(), labels.end());
  return std::ranges::all_of(rows.subspan(1),
                             [&](const HeadRow& row) { return unused.erase(row.cells[0]) == 1; });
}

// The rows from the header on; empty if the table is not a matrix.
std::span<const HeadRow> matrix_rows(const TableSample& sample) {
  const std::span<const HeadRow> rows = sample.rows;
  for (std::size_t i = 0; i < std::min(rows.size(), kHeaderRows); ++i) {
    if (heads_matrix(rows.subspan(i))) return rows.subspan(i);
    if (rows[i].cells.size() > 1) break;
  }
  return {};
}

void add_matrix_row(const ReadJob& job, const RecordScanner& row, Vertex u, char separator,
                    GraphBuilder& builder) {
  const auto cells = row.fields().subspan(1);
  const std::size_t count = builder.index().names().size();
  if (cells.size() > count) {
    throw ParseError(
        row.record_begin(),
        fmt::format("this row has {} values, but {} columns have names", cells.size(), count));
  }
  // Only a triangle may leave out cells without writing their separators.
  const std::string_view line(row.record_begin(), row.position());
  if (cells.size() < count && cells.size() != u && cells.size() != u + 1 &&
      (separator == kBlanks || std::cmp_less(std::ranges::count(line, separator), count))) {
    throw ParseError(row.record_begin(),
                     fmt::format("this row has only {} of {} values", cells.size(), count));
  }
  const bool zeros_count = job.options.min_weight.value_or(1) <= 0;
  for (Vertex v = 0; v < cells.size(); ++v) {
    const std::optional<double> weight = parse_cell(cells[v], separator);
    if (!weight && v != u && !is_missing_cell(cells[v])) {
      throw ParseError(row.record_begin(),
                       fmt::format("expected a number under {}; got {}",
                                   excerpt(builder.index().names()[v]), excerpt(cells[v])));
    }
    if (weight && (*weight != 0 || zeros_count)) builder.add_record(u, v, weight);
  }
}

}  // namespace

bool is_labelled_matrix(const TextFile& file) {
  try {
    return !matrix_rows(sample_table(file)).empty();
  } catch (const ParseError&) {
    return false;  // The reader of edge lists will report it.
  }
}

ParsedGraph read_labelled_matrix(const ReadJob& job) {
  const TableSample sample = sample_table(job.file);
  std::span<const HeadRow> rows = matrix_rows(sample);
  if (rows.empty()) rows = sample.rows;
  if (rows.empty()) job.file.fail("expected a row of vertex names");
  GraphBuilder builder(job.context, job.file.text().size());
  const std::span<const std::string> labels = matrix_labels(rows);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i].empty() || !is_utf8(labels[i]) || builder.declare(labels[i]) != i) {
      throw ParseError(rows[0].begin,
                       "the column name " + excerpt(labels[i]) + " is empty, damaged or repeated");
    }
  }
  std::vector<bool> seen(labels.size());
  RecordScanner row(job.file, sample.separator, rows[0].next, job.file.end());
  while (row.next()) {
    job.context.throw_if_cancelled();
    const Vertex u = builder.index().find(row.fields()[0]);
    if (u == kNoVertex || seen[u]) {
      throw ParseError(row.record_begin(),
                       fmt::format("the row {} {}", excerpt(row.fields()[0]),
                                   u == kNoVertex ? "has no column of that name" : "is repeated"));
    }
    seen[u] = true;
    add_matrix_row(job, row, u, sample.separator, builder);
  }
  for (std::size_t u = 0; u < labels.size(); ++u) {
    if (seen[u]) continue;
    throw ParseError(rows[0].begin, "the column " + excerpt(labels[u]) +
                                        " has no row; if this is not a matrix, give --format "
                                        "edge-list");
  }
  builder.set_layout(separator_name(sample.separator), {});
  return {std::move(builder), true};
}

}  // namespace mmcc
