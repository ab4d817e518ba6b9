// A separator fits if it splits every sampled row below a possible title. Tabs come first, then
// semicolons, commas and blanks, since each may appear inside the cells of those before it.
#include "io/tables/table_sample.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <span>

#include "io/common/printable.hpp"
#include "io/records/account.hpp"
#include "io/records/column_titles.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// Several times the rows that a title and a header may take, so that most are records.
constexpr std::size_t kSampledRows = 32;

// Wide rows end the sample sooner, after the three that show a matrix.
constexpr std::size_t kSampledCells = std::size_t{1} << 17;
constexpr std::size_t kFewestSampledRows = 3;
// A matrix with more columns would not fit any memory.
constexpr std::size_t kMaxSampledColumns = std::size_t{1} << 18;

constexpr std::array<std::pair<char, std::string_view>, 5> kSeparatorNames{
    {{kBlanks, "blanks"}, {'\t', "tab"}, {',', "comma"}, {';', "semicolon"}, {'|', "pipe"}}};

// Programs that write tabs seldom quote, so there a quote may be plain text.
Dialect table_dialect(char separator, const ReadOptions& options) {
  return {separator, separator == '\t' ? Quoting::kLenient : Quoting::kRfc4180,
          options.comments == false ? Marks::kText : Marks::kComments};
}

void check_sampled_row(const RecordScanner& row) {
  if (row.fields().size() > kMaxSampledColumns) {
    throw ParseError(row.record_begin(),
                     fmt::format("this row has {} columns; the limit for a table is {}",
                                 row.fields().size(), kMaxSampledColumns));
  }
  if (std::cmp_greater(row.position() - row.record_begin(), kMaxSampledLineBytes)) {
    throw ParseError(row.record_begin(),
                     fmt::format("this line is over the limit of {} MiB for a table's first rows",
                                 kMaxSampledLineBytes >> 20));
  }
}

// A fault ends the sample; the reader will meet it again and report it.
bool next_sound_row(RecordScanner& scanner) {
  try {
    return scanner.next();
  } catch (const ParseError&) {
    return false;
  }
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
                             excerpt(rest_of_line(line)) + "; give " + std::string(choices));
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
  refuse_separators(semicolons, "--separator ';' or --separator ','");
}

std::optional<TableSample> sample_as_declared(const TextFile& file, const ReadOptions& options) {
  const std::string_view line = rest_of_line(file.begin());
  const std::string_view hint = line.substr(line.starts_with('"') ? 1 : 0);
  const bool declares = hint.size() >= 5 && lower_case(hint.substr(0, 4)) == "sep=" &&
                        hint.find_first_not_of("\" \t,;", 5) == std::string_view::npos;
  if (!declares && !options.separator) return std::nullopt;
  const char separator = options.separator ? *options.separator : hint[4];
  if (separator_name(separator).empty()) {
    throw ParseError(line.data(), "the separator must be a tab, a space or a punctuation mark");
  }
  return sample_from(file, table_dialect(separator, options),
                     declares ? line.data() + line.size() : file.begin());
}

bool is_even(const TableSample& sample) {
  return separator_fits(sample) && std::ranges::all_of(sample.rows, [&](const HeadRow& row) {
           return row.cells.size() == sample.rows[0].cells.size();
         });
}

// Other marks are too common inside names to be guessed, so the user is only told of them.
void refuse_other_separators(const TextFile& file, const TableSample& chosen) {
  if (chosen.dialect.separator != kBlanks && separator_fits(chosen)) return;
  for (const char separator : {'|', ':', '^', '~'}) {
    const TableSample other =
        sample_from(file, {separator, Quoting::kRfc4180, chosen.dialect.marks}, chosen.begin);
    if (!is_even(other)) continue;
    const auto stands_alone = [&](const HeadRow& row) {
      return row.cell(1) == std::string{separator};
    };
    const bool unsplit = std::ranges::none_of(chosen.rows, is_split);
    if (unsplit || (separator == '|' && (!is_even(chosen) || has_titled_ends(other) ||
                                         std::ranges::all_of(chosen.rows, stands_alone)))) {
      refuse_row(other.rows[0].begin, fmt::format("seems to have {} as its separator", separator),
                 fmt::format("if so, give --separator '{}'", separator));
    }
  }
}

TableSample guess_separator(const TextFile& file, const ReadOptions& options) {
  const auto sample_with = [&](char separator) {
    return sample_from(file, table_dialect(separator, options), file.begin());
  };
  TableSample blanks = sample_with(kBlanks);
  // Lists of numbers often mix spaces and tabs.
  const auto is_number = [](std::string_view cell, std::size_t) { return looks_numeric(cell); };
  if (separator_fits(blanks) && all_cells(blanks.rows, is_number)) {
    return blanks;
  }
  TableSample tabs = sample_with('\t');
  TableSample semicolons = sample_with(';');
  TableSample commas = sample_with(',');
  const auto is_padding = [](const HeadRow& row) {
    return row.cells[0].ends_with(',') ||
           (row.cells[0].ends_with(';') && !has_annotations(row.cells[0]));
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
    if (is_even(blanks) && has_titled_ends(blanks) && !is_split(commas.rows[0]) &&
        !has_titled_ends(commas))
      return blanks;
    if (!separator_fits(blanks) || !commas_are_content(blanks, false)) return commas;
    if (blanks.rows.back().cells.back().starts_with('{') || has_titled_ends(blanks)) return blanks;
    if (blanks.rows.back().next < commas.rows.back().next) return commas;
    refuse_separators(commas, "--separator ',' or --separator 'blanks'");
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

}  // namespace

TableSample sample_table(const TextFile& file, const ReadOptions& options) {
  if (std::optional<TableSample> declared = sample_as_declared(file, options)) return *declared;
  TableSample sample = guess_separator(file, options);
  refuse_other_separators(file, sample);
  return sample;
}

TableSample sample_from(const TextFile& file, const Dialect& dialect, const char* begin) {
  TableSample sample{dialect, begin, {}};
  RecordScanner scanner(file, dialect, begin, file.end());
  for (std::size_t cells = 0; sample.rows.size() < kSampledRows && next_sound_row(scanner);) {
    check_sampled_row(scanner);
    const auto fields = scanner.fields();
    sample.rows.push_back({scanner.record_begin(),
                           scanner.position(),
                           {fields.begin(), fields.end()},
                           scanner.is_marked()});
    cells += fields.size();
    const bool is_long = std::cmp_greater(scanner.position() - begin, kMaxSampledLineBytes);
    if ((cells > kSampledCells || is_long) && sample.rows.size() >= kFewestSampledRows) break;
  }
  return sample;
}

std::string separator_name(char separator) {
  for (const auto& [mark, name] : kSeparatorNames) {
    if (mark == separator) return std::string(name);
  }
  const bool usable = separator > 0 && std::ispunct(separator) != 0 && separator != '"' &&
                      !is_comment_mark(separator);
  return usable ? std::string{separator} : "";
}

char parse_separator(std::string_view name) {
  for (const auto& [mark, known] : kSeparatorNames) {
    if (known == name) return mark;
  }
  if (name == "\\t") return '\t';
  if (name.size() == 1 && !separator_name(name[0]).empty()) return name[0];
  throw UsageError(fmt::format(
      "--separator takes tab, blanks or one punctuation mark other than a quote, # or %; got {}",
      excerpt(name)));
}

bool is_number_cell(std::string_view cell) { return parse_cell(cell, ';').has_value(); }

bool holds_numbers(HeadRows rows, std::size_t column) {
  const auto is_number = [&](const HeadRow& row) { return is_number_cell(row.cell(column)); };
  return std::ranges::any_of(rows, is_number) && std::ranges::all_of(rows, [&](const auto& row) {
           return is_number(row) || is_missing_mark(row.cell(column));
         });
}

bool holds_ids(HeadRows rows, std::size_t column) {
  return !rows.empty() && std::ranges::all_of(rows, [&](const HeadRow& row) {
    return parse_whole(row.cell(column)).has_value();
  });
}

void refuse_row(const char* line, std::string_view cause, std::string_view fix) {
  throw ParseError(
      line, fmt::format("{} {}; {}", line == nullptr ? "the table" : excerpt(rest_of_line(line)),
                        cause, fix));
}

}  // namespace mmcc
