// A separator fits if it splits every sampled row below a possible title. Tabs come first, then
// semicolons, commas and blanks, since each may appear inside the cells of those before it.
#include "io/table_sample.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "io/column_titles.hpp"
#include "io/csv.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kSampledRows = 32;

// A fault ends the sample; the reader will meet it again and report it.
TableSample sample_with(const TextFile& file, char separator, const char* begin) {
  TableSample sample{separator, {}};
  RecordScanner scanner(file, separator, begin, file.end());
  try {
    while (sample.rows.size() < kSampledRows && scanner.next()) {
      sample.rows.push_back({scanner.record_begin(),
                             scanner.position(),
                             {scanner.fields().begin(), scanner.fields().end()}});
    }
  } catch (const ParseError&) {
    return sample;
  }
  return sample;
}

bool is_split(const HeadRow& row) { return row.cells.size() > 1; }

// From the first row that is split.
std::span<const HeadRow> split_rows(const TableSample& sample) {
  return {std::ranges::find_if(sample.rows, is_split), sample.rows.end()};
}

bool separator_fits(const TableSample& sample) {
  const auto rows = split_rows(sample);
  const std::size_t above = sample.rows.size() - rows.size();
  return above < kHeaderRows && rows.size() > (above == 0 ? 0U : 1U) &&
         std::ranges::all_of(rows, is_split);
}

template <typename Test>
bool all_cells(std::span<const HeadRow> rows, Test test) {
  return std::ranges::all_of(rows, [&](const HeadRow& row) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (!test(std::string_view(row.cells[i]), i)) return false;
    }
    return true;
  });
}

// Whether commas are only in decimal weights and, if allowed, in text such as "Pound, Ezra".
bool commas_are_content(const TableSample& sample, bool allow_text) {
  const auto rows = split_rows(sample);
  // In a matrix, the numbers start in the second column.
  const std::size_t first_number = allow_text && rows[0].cells.size() > 2 ? 1 : 2;
  return all_cells(rows, [&](std::string_view cell, std::size_t column) {
    return cell.find(',') == std::string_view::npos || cell.starts_with('{') ||
           (column >= first_number && parse_cell(cell, ';')) ||
           (allow_text && cell.find(", ") != std::string_view::npos);
  });
}

bool has_titled_ends(const TableSample& sample) {
  return std::ranges::any_of(
      sample.rows, [](const HeadRow& row) { return find_end_titles(row.cells).has_value(); });
}

[[noreturn]] void refuse_separators(const TableSample& sample, std::string_view choices) {
  const char* const line = split_rows(sample).front().begin;
  throw ParseError(line, "cannot tell what separates the columns of " +
                             excerpt(rest_of_line(line)) + "; add a first line " +
                             std::string(choices));
}

// For a table that both fit.
bool semicolons_win(const TableSample& semicolons, const TableSample& commas) {
  if (has_titled_ends(semicolons)) return true;
  if (has_titled_ends(commas)) return false;
  const auto is_whole_name = [](std::string_view cell, std::size_t column) {
    return column >= 2 || cell.find(';') == std::string_view::npos;
  };
  const bool names_are_whole = all_cells(commas.rows, is_whole_name);
  if (!names_are_whole && commas_are_content(semicolons, true)) return true;
  if (names_are_whole && split_rows(commas)[0].begin < split_rows(semicolons)[0].begin)
    return false;
  refuse_separators(semicolons, "'sep=;' or 'sep=,'");
}

std::optional<TableSample> sample_as_declared(const TextFile& file) {
  const std::string_view line = rest_of_line(file.begin());
  const std::string_view hint = line.substr(line.starts_with('"') ? 1 : 0);
  if (hint.size() < 5 || lower_case(hint.substr(0, 4)) != "sep=" ||
      hint.find_first_not_of("\" \t,;", 5) != std::string_view::npos) {
    return std::nullopt;
  }
  if (separator_name(hint[4]).empty()) {
    throw ParseError(line.data(), "the separator must be a comma, a semicolon, a tab or a space");
  }
  return sample_with(file, hint[4], line.data() + line.size());
}

}  // namespace

TableSample sample_table(const TextFile& file) {
  if (std::optional<TableSample> declared = sample_as_declared(file)) return *declared;
  TableSample blanks = sample_with(file, kBlanks, file.begin());
  // Lists of numbers often mix spaces and tabs.
  const auto is_number = [](std::string_view cell, std::size_t) { return looks_numeric(cell); };
  if (separator_fits(blanks) && all_cells(blanks.rows, is_number)) {
    return blanks;
  }
  TableSample tabs = sample_with(file, '\t', file.begin());
  TableSample semicolons = sample_with(file, ';', file.begin());
  TableSample commas = sample_with(file, ',', file.begin());
  const auto is_padding = [](const HeadRow& row) {
    return row.cells[0].ends_with(',') || row.cells[0].ends_with(';');
  };
  if (std::ranges::any_of(split_rows(tabs), is_padding) &&
      (separator_fits(commas) || separator_fits(semicolons))) {
    tabs.rows.clear();
  }
  if (separator_fits(tabs)) return tabs;
  if (separator_fits(semicolons)) {
    return !separator_fits(commas) || semicolons_win(semicolons, commas) ? semicolons : commas;
  }
  if (separator_fits(commas)) {
    if (!separator_fits(blanks) || !commas_are_content(blanks, false)) return commas;
    if (blanks.rows.back().cells.back().starts_with('{') || has_titled_ends(blanks)) return blanks;
    if (blanks.rows.back().next < commas.rows.back().next) return commas;
    refuse_separators(commas, "'sep=,' or 'sep= '");
  }
  // Some row is faulty. Going by the first lets the reader say which.
  for (const TableSample* sample : {&tabs, &semicolons, &commas}) {
    if (!sample->rows.empty() && is_split(sample->rows[0]) &&
        !(separator_fits(blanks) && has_titled_ends(blanks) && !has_titled_ends(*sample))) {
      return *sample;
    }
  }
  return blanks;
}

char detect_separator(const TextFile& file) { return sample_table(file).separator; }

std::string_view separator_name(char separator) {
  switch (separator) {
    case kBlanks:
      return "blanks";
    case '\t':
      return "tab";
    case ',':
      return "comma";
    case ';':
      return "semicolon";
    default:
      return {};
  }
}

}  // namespace mmcc
