// A row is a header if it has usual column titles, or is words above numbers.
#include "io/edge_list_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "io/column_titles.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

using HeadRows = std::span<const HeadRow>;

constexpr std::size_t kMaxUntitledColumns = 4;  // Source, target, weight, time.
constexpr std::string_view kNameTheColumns = "name them with --columns SOURCE,TARGET[,WEIGHT]";

std::string_view cell_at(const HeadRow& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : "";
}

bool is_number_cell(std::string_view cell) { return parse_cell(cell, ';').has_value(); }

bool holds_numbers(HeadRows rows, std::size_t column) {
  const auto is_number = [&](const HeadRow& row) { return is_number_cell(cell_at(row, column)); };
  return std::ranges::any_of(rows, is_number) && std::ranges::all_of(rows, [&](const auto& row) {
           return is_number(row) || cell_at(row, column).empty();
         });
}

[[noreturn]] void refuse_row(const char* line, std::string_view cause, std::string_view fix) {
  throw ParseError(line, fmt::format("{} {}; {}", excerpt(rest_of_line(line)), cause, fix));
}

std::optional<std::size_t> titled_column(std::span<const std::string> titles,
                                         const std::string& title) {
  auto found = std::ranges::find(titles, title);
  if (found == titles.end()) found = std::ranges::find(titles, lower_case(title), lower_case);
  if (found == titles.end()) return std::nullopt;
  return static_cast<std::size_t>(found - titles.begin());
}

// Whether the first of rows has the titles that the user named, or else usual ones.
bool has_known_titles(HeadRows rows, const ReadOptions& options) {
  for (const std::string& column : options.columns) {
    if (!parse_whole(column)) return titled_column(rows[0].cells, column).has_value();
  }
  const std::optional<EndTitles> ends = find_end_titles(rows[0].cells);
  if (!ends) return false;
  // A sentence may hold "from" and "to".
  if (rows.size() > 1 && rows[1].cells.size() <= std::max(ends->source, ends->target) &&
      rows[0].cells.size() > 2) {
    return false;
  }
  return ends->stem.empty() || std::ranges::none_of(rows.subspan(1), [&](const HeadRow& row) {
           return row.cells != rows[0].cells &&
                  (cell_at(row, ends->source).starts_with(ends->stem) ||
                   cell_at(row, ends->target).starts_with(ends->stem));
         });
}

bool is_words_above_numbers(HeadRows rows) {
  const std::vector<std::string>& cells = rows[0].cells;
  // pandas leaves the title of its index empty, and may number the other columns.
  if (cells.size() > 2 && cells[0].empty() && holds_numbers(rows.subspan(1), 0)) return true;
  if (cells.size() < 2 || std::ranges::any_of(cells, is_number_cell)) return false;
  const HeadRows below = rows.subspan(1);
  for (std::size_t column = 2; column < cells.size(); ++column) {
    if (holds_numbers(below, column)) return true;
  }
  return holds_numbers(below, 0) && holds_numbers(below, 1);
}

bool blank_line_between(const HeadRow& upper, const HeadRow& lower) {
  return std::string_view(upper.next, lower.begin).find_first_of("\r\n") != std::string_view::npos;
}

// The number of rows above the header, if there is one.
std::optional<std::size_t> find_header(HeadRows rows, const ReadOptions& options) {
  if (options.header == false) return std::nullopt;
  const auto is_title_of = [&](std::size_t header) {
    return std::ranges::all_of(rows.first(header), [&](const HeadRow& row) {
      return !(is_number_cell(cell_at(row, 0)) && is_number_cell(cell_at(row, 1))) &&
             (row.cells.size() != rows[header].cells.size() || options.header == true ||
              blank_line_between(row, rows[header]));
    });
  };
  for (std::size_t i = 0; i < std::min(rows.size(), kHeaderRows); ++i) {
    if (!has_known_titles(rows.subspan(i), options)) continue;
    if (is_title_of(i)) return i;
    const std::optional<EndTitles> ends = find_end_titles(rows[i].cells);
    if (ends && ends->stem.empty()) {
      refuse_row(rows[i].begin, "could be an edge, or a header below a title",
                 "give --header or --no-header");
    }
  }
  for (std::size_t i = 0; i < std::min(rows.size(), kHeaderRows); ++i) {
    if (is_words_above_numbers(rows.subspan(i)) && is_title_of(i)) return i;
  }
  if (options.header == true) return 0;
  return std::nullopt;
}

// Titles in the comment just above the records, as in "#node1 node2 ... combined_score".
std::vector<std::string> commented_titles(const TextFile& file, char separator,
                                          const HeadRow& first) {
  std::string_view above(file.begin(), first.begin);
  above = above.substr(0, above.find_last_not_of(" \t\r\n") + 1);
  above.remove_prefix(above.find_last_of("\r\n") + 1);
  if (!above.starts_with('#') || first.cells.size() <= 2) return {};
  RecordScanner scanner(file, separator, above.data() + 1, first.begin, Quoting::kNone);
  if (!scanner.next() || scanner.fields().size() != first.cells.size()) return {};
  std::vector<std::string> titles(scanner.fields().begin(), scanner.fields().end());
  if (!find_end_titles(titles)) titles.clear();
  return titles;
}

void use_named_columns(const ReadJob& job, EdgeListLayout& layout) {
  std::vector<std::size_t> columns;
  for (const std::string& name : job.options.columns) {
    const auto position = parse_whole<std::size_t>(name);
    if (position == 0U) throw UsageError("--columns counts positions from 1");
    const auto column = position ? *position - 1 : titled_column(layout.titles, name);
    if (!column) job.file.fail("no column has the title " + excerpt(name) + " given in --columns");
    if (std::ranges::count(columns, *column) != 0) {
      throw UsageError("--columns names a column twice");
    }
    if (!position) layout.width = layout.titles.size();
    columns.push_back(*column);
  }
  layout.source = columns[0];
  layout.target = columns[1];
  if (columns.size() == 3) layout.weight = columns[2];
}

// The index that pandas or R puts before the columns.
bool starts_with_row_numbers(HeadRows rows) {
  const std::optional<std::uint64_t> first = parse_id(rows[0].cells[0]);
  if (!first || *first > 1) return false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_id(rows[i].cells[0]) != *first + i) return false;
  }
  return true;
}

void use_titled_columns(HeadRows rows, EdgeListLayout& layout) {
  const std::vector<std::string>& titles = layout.titles;
  layout.width = titles.size();
  const auto is_meant = [&](std::size_t column) {
    return column >= titles.size() || is_annotation_title(titles[column]) ||
           find_weight_title(std::span(titles).subspan(column, 1));
  };
  if (const std::optional<EndTitles> ends = find_end_titles(titles)) {
    layout.source = ends->source;
    layout.target = ends->target;
  } else if (titles.size() > 2) {
    if (is_row_number_title(titles[0]) && starts_with_row_numbers(rows) && !is_meant(2)) {
      layout.source = 1;
      layout.target = 2;
    }
    // Three plain titles could be anything, such as a protein, a relation and a protein.
    const std::size_t next = layout.target + 1;
    const bool numbered = holds_numbers(rows, layout.source) && holds_numbers(rows, layout.target);
    // Numbers beside names, or text beside numbers, are not an end. A square may be a matrix.
    const bool is_extra =
        next + 1 == titles.size() &&
        (holds_numbers(rows, next) ? !numbered || rows.size() != titles.size() : numbered);
    if (is_meant(layout.source) || is_meant(layout.target) || !(is_meant(next) || is_extra)) {
      refuse_row(layout.header, "does not say which columns are the ends of an edge",
                 fmt::format("{}, or give --format matrix", kNameTheColumns));
    }
  }
  const auto is_end = [&](std::size_t i) { return i == layout.source || i == layout.target; };
  layout.weight = find_weight_title(titles);
  if (layout.weight && is_end(*layout.weight)) layout.weight.reset();
  for (std::size_t i = 0; i < titles.size() && !layout.weight; ++i) {
    if (!is_end(i) && !is_meant(i) && holds_numbers(rows, i)) layout.unknown.push_back(i);
  }
}

bool is_symmetric_square(HeadRows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].cells.size() != rows.size()) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (rows[i].cells[j] != rows[j].cells[i]) return false;
    }
  }
  return true;
}

void use_untitled_columns(HeadRows rows, EdgeListLayout& layout) {
  const HeadRow& first = rows[0];
  if (first.cells[0].empty() && first.cells.size() > 2) {
    refuse_row(first.begin, "starts with an empty cell", kNameTheColumns);
  }
  layout.width = std::max<std::size_t>(2, first.cells.size());
  if (first.cells.size() <= 2) return;
  layout.attributes = first.cells[2].starts_with('{');
  if (layout.attributes) return;
  if (first.cells.size() > kMaxUntitledColumns || !is_number_cell(first.cells[2])) {
    refuse_row(first.begin, fmt::format("has {} columns of unknown meaning", first.cells.size()),
               fmt::format("{}, or start the line with # if it is a title", kNameTheColumns));
  }
  if (is_symmetric_square(rows)) {
    refuse_row(first.begin, "could be an edge or a row of a matrix",
               "give --columns 1,2,3, or label the matrix's rows and columns");
  }
  layout.weight = 2;
}

}  // namespace

std::string EdgeListLayout::column_name(std::size_t column) const {
  return column < titles.size() && !titles[column].empty() ? titles[column]
                                                           : std::to_string(column + 1);
}

EdgeListLayout detect_layout(const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (options.columns.size() == 1 || options.columns.size() > 3) {
    throw UsageError("--columns takes two or three columns: SOURCE,TARGET[,WEIGHT]");
  }
  const TableSample sample = sample_table(job.file);
  HeadRows rows = sample.rows;
  EdgeListLayout layout{.separator = sample.separator, .body = job.file.begin()};
  if (const auto above = find_header(rows, options); above && !rows.empty()) {
    if (*above != 0) {
      job.context.warn(fmt::format("{}: {} was skipped as a title", job.file.locate(rows[0].begin),
                                   excerpt(rest_of_line(rows[0].begin))));
    }
    rows = rows.subspan(*above);
    layout.header = rows[0].begin;
    layout.header_is_guess = !options.header && !has_known_titles(rows, options);
    layout.titles = rows[0].cells;
    layout.body = rows[0].next;
    rows = rows.subspan(1);
  } else if (!rows.empty()) {
    layout.body = rows[0].begin;
    layout.titles = commented_titles(job.file, sample.separator, rows[0]);
  }
  if (rows.empty()) {
    // Reports the fault that ended the sample, if one did.
    RecordScanner(job.file, layout.separator, layout.body, job.file.end()).next();
    job.file.fail("the file lists no edges");
  }
  // A first line of numbers that --header skips, such as a size, says nothing of the columns.
  if (std::ranges::all_of(layout.titles, is_number_cell)) layout.titles.clear();
  if (!options.columns.empty()) {
    use_named_columns(job, layout);
  } else if (layout.titles.size() < 2) {
    use_untitled_columns(rows, layout);
  } else {
    use_titled_columns(rows, layout);
  }
  return layout;
}

}  // namespace mmcc
