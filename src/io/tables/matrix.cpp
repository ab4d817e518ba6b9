// A square table of weights, whose first row and first column name the same vertices. If the user
// says that a table is a matrix, it may lack either, or both.
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "io/common/printable.hpp"
#include "io/records/distances.hpp"
#include "io/tables/table_sample.hpp"
#include "io/tables/tables.hpp"
#include "io/text/numbers.hpp"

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
  if (has_corner && !rows[0].cells[0].empty() &&
      (is_number_cell(rows[0].cells[0]) || (labels.size() <= 3 && is_number_cell(labels[1])))) {
    return false;
  }
  std::unordered_set<std::string_view> unused(labels.begin(), labels.end());
  return std::ranges::all_of(rows.subspan(1),
                             [&](const HeadRow& row) { return unused.erase(row.cells[0]) == 1; });
}

// The rows from the header on; empty if the table is not a matrix. A row that starts like a comment
// belongs to it if the header names it, and the header may start so too.
std::vector<HeadRow> matrix_rows(const TextFile& file, const TableSample& sample) {
  const auto from_header = [&](const HeadRow& header) {
    std::vector<HeadRow> rows = sample_from(file, sample.dialect, header.next).rows;
    const auto is_comment = [&](const HeadRow& row) {
      return row.is_marked && std::ranges::count(header.cells, row.cells[0]) == 0;
    };
    std::erase_if(rows, is_comment);
    rows.insert(rows.begin(), header);
    if (!heads_matrix(rows)) rows.clear();
    return rows;
  };
  const HeadRows rows = sample.rows;
  for (std::size_t i = 0; i < std::min(rows.size(), kHeaderRows); ++i) {
    if (rows[i].cells.size() < 2) continue;
    if (std::vector<HeadRow> found = from_header(rows[i]); !found.empty()) return found;
    break;
  }
  // Only the last of the opening comments can be the header.
  RecordScanner opening(file, sample.dialect, sample.begin,
                        rows.empty() ? sample.begin : rows[0].begin);
  std::optional<HeadRow> last;
  while (opening.next()) {
    last = {opening.record_begin(),
            opening.position(),
            {opening.fields().begin(), opening.fields().end()}};
  }
  return last && last->cells.size() > 2 ? from_header(*last) : std::vector<HeadRow>();
}

// Whether a table of numbers names its rows and columns alike, by distinct whole numbers.
bool is_numbered_matrix(HeadRows rows) {
  std::unordered_set<std::string_view> names;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const std::string_view name = rows[i].cell(0);
    if (name != rows[0].cell(i) || !parse_id(name) || !names.insert(name).second) return false;
  }
  // Two of them could be the 0 and 1 of an adjacency matrix.
  return names.size() > 2 || (names.size() == 2 && !names.contains("0"));
}

// The sampled rows leave out those that start like comments, but its dialect offers them.
TableSample sample_matrix(const ReadJob& job) {
  TableSample sample = sample_table(job.file, job.options);
  if (!job.options.comments) sample.dialect.marks = Marks::kOffered;
  return sample;
}

class MatrixReader {
 public:
  explicit MatrixReader(const ReadJob& job)
      : job_(job),
        sample_(sample_matrix(job)),
        builder_(job.context, job.file),
        cells_(job.options) {}

  ParsedGraph read() && {
    const std::vector<HeadRow> labelled = matrix_rows(job_.file, sample_);
    const HeadRows rows = labelled.empty() ? sample_.rows : labelled;
    if (rows.empty()) job_.file.fail("expected the rows of a matrix");
    if (!labelled.empty() || !read_without_labels(rows)) read_labelled(rows);
    cells_.drop_padding(builder_);
    report_.separator = separator_name(sample_.dialect.separator);
    return {std::move(builder_), std::move(report_), cells_.distance_evidence()};
  }

 private:
  void declare(std::string_view name, const char* place) {
    const std::size_t count = builder_.index().size();
    if (name.empty() || !is_utf8(name) || builder_.declare(name) != count) {
      throw ParseError(place, "the name " + excerpt(name) + " is empty, damaged or repeated");
    }
  }

  void read_labelled(HeadRows rows) {
    const std::span<const std::string> labels = matrix_labels(rows);
    for (const std::string& label : labels) declare(label, rows[0].begin);
    std::vector<bool> seen(labels.size());
    RecordScanner row(job_.file, sample_.dialect, rows[0].next, job_.file.end());
    while (row.next()) {
      const Vertex u = builder_.index().find(row.fields()[0]);
      if (u == kNoVertex && row.is_marked()) {
        ++report_.comment_lines;
        continue;
      }
      if (u == kNoVertex || seen[u]) {
        throw ParseError(
            row.record_begin(),
            fmt::format("the row {} {}", excerpt(row.fields()[0]),
                        u == kNoVertex ? "has no column of that name" : "is repeated"));
      }
      seen[u] = true;
      add_row(row, u, 1, labels.size());
    }
    for (std::size_t u = 0; u < labels.size(); ++u) {
      if (seen[u]) continue;
      throw ParseError(rows[0].begin, "the column " + excerpt(labels[u]) +
                                          " has no row; if this is not a matrix, give --format "
                                          "edge-list");
    }
    report_.header = true;
    report_.comment_lines += row.comment_lines();
  }

  RecordScanner plain_rows(const char* begin) const {
    Dialect dialect = sample_.dialect;
    if (dialect.marks == Marks::kOffered) dialect.marks = Marks::kComments;
    return {job_.file, dialect, begin, job_.file.end()};
  }

  // The number of rows tells which names there are. Returns false if there must be both.
  bool read_without_labels(HeadRows rows) {
    const HeadRow& first = rows[0];
    const auto is_value = [](const std::string& cell) {
      return is_number_cell(cell) || is_missing_cell(cell);
    };
    std::size_t count = 0;
    for (RecordScanner row = plain_rows(first.begin); row.next();) ++count;
    const std::size_t width = first.cells.size();
    const bool numbers_first = holds_numbers(rows.subspan(1), 0);
    const bool has_header = count == width + 1 && numbers_first && rows[1].cells.size() <= width;
    const bool has_row_names =
        count + 1 == width && std::all_of(first.cells.begin() + 1, first.cells.end(), is_value);
    const bool has_neither =
        count == width && !is_numbered_matrix(rows) && std::ranges::all_of(first.cells, is_value);
    if (!has_header && !has_row_names && !has_neither) return false;
    report_.header = has_header;
    if (has_header) {
      for (const std::string& label : first.cells) declare(label, first.begin);
      --count;
    }
    if (has_neither) builder_.declare_numbered(static_cast<Vertex>(count));
    RecordScanner row = plain_rows(has_header ? first.next : first.begin);
    for (Vertex u = 0; row.next(); ++u) {
      if (has_row_names) declare(row.fields()[0], row.record_begin());
      add_row(row, u, has_row_names ? 1 : 0, count);
    }
    report_.comment_lines = row.comment_lines();
    return true;
  }

  void add_row(const RecordScanner& row, Vertex u, std::size_t labels, std::size_t count) {
    job_.context.throw_if_cancelled();
    const char separator = sample_.dialect.separator;
    const auto cells = row.fields().subspan(labels);
    if (cells.size() > count) {
      throw ParseError(row.record_begin(),
                       fmt::format("this row has {} values, but the matrix has {} columns",
                                   cells.size(), count));
    }
    // Only a triangle may leave out cells without writing their separators.
    const std::string_view line(row.record_begin(), row.position());
    if (cells.size() < count && cells.size() != u && cells.size() != u + 1 &&
        (separator == kBlanks ||
         std::cmp_less(std::ranges::count(line, separator) + 1, count + labels))) {
      throw ParseError(row.record_begin(),
                       fmt::format("this row has only {} of {} values", cells.size(), count));
    }
    const NameIndex& names = builder_.index();
    for (Vertex v = 0; v < cells.size(); ++v) {
      const std::optional<double> weight = parse_cell(cells[v], separator);
      if (!weight && v != u && !is_missing_cell(cells[v])) {
        throw ParseError(row.record_begin(),
                         fmt::format("expected a number under {}; got {}",
                                     v < names.size() ? excerpt(names.name(v).view())
                                                      : fmt::format("column {}", v + 1),
                                     excerpt(cells[v])));
      }
      if (weight && cells_.admit(u, v, *weight)) builder_.add_record(u, v, weight);
    }
  }

  const ReadJob& job_;
  TableSample sample_;
  GraphBuilder builder_;
  MatrixCells cells_;
  ReadReport report_;
};

}  // namespace

bool is_labelled_matrix(const ReadJob& job) {
  try {
    return !matrix_rows(job.file, sample_matrix(job)).empty();
  } catch (const ParseError&) {
    return false;  // The reader of edge lists will report it.
  }
}

ParsedGraph read_matrix(const ReadJob& job) { return MatrixReader(job).read(); }

}  // namespace mmcc
