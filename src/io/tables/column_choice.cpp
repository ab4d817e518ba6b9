// The options come first, then usual titles, and last the position of a column.
#include "io/tables/column_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/common/printable.hpp"
#include "io/records/column_titles.hpp"
#include "io/tables/rival_columns.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kMaxUntitledColumns = 4;  // Source, target, weight, time.

std::size_t named_column(const TableHead& head, std::string_view name, std::string_view flag,
                         ColumnChoice& choice) {
  const std::optional<std::size_t> column = find_column(head.titles, name, flag);
  if (!column) {
    const char* const line = head.titles.empty() ? head.rows[0].begin : head.title_line;
    throw ParseError(
        line, fmt::format("no column has the title {} given in {}{}{}", excerpt(name), flag,
                          head.titles.empty() ? "" : "; the titles are ", excerpts(head.titles)));
  }
  choice.by_title = choice.by_title || !parse_whole(name);
  return *column;
}

// One column, or several joined by "+".
EndColumns named_end(const TableHead& head, std::string_view name, ColumnChoice& choice) {
  EndColumns end{0};
  while (!find_titled(head.titles, name) && name.find('+') != std::string_view::npos) {
    const std::size_t plus = name.find('+');
    end.prefixes.push_back(named_column(head, name.substr(0, plus), "--columns", choice));
    name.remove_prefix(plus + 1);
  }
  end.column = named_column(head, name, "--columns", choice);
  return end;
}

void use_named_columns(const TableHead& head, std::span<const std::string> names,
                       ColumnChoice& choice) {
  choice.source = named_end(head, names[0], choice);
  choice.target = named_end(head, names[1], choice);
  if (names.size() == 3) choice.weight = named_column(head, names[2], "--columns", choice);
  if (choice.source.column == choice.target.column ||
      (names.size() == 3 && choice.is_end(choice.weight.value_or(0)))) {
    throw UsageError("--columns names a column twice");
  }
}

// The index that pandas or R puts before the columns. After a filter it has gaps, and only its
// title tells it from the ids of vertices.
bool starts_with_row_numbers(const TableHead& head) {
  if (!is_row_number_title(head.titles[0])) return false;
  const bool is_index = title_word(head.titles[0]) != "id" && title_word(head.titles[0]) != "row";
  std::set<std::string_view> seen;
  const std::uint64_t first = head.rows.empty() ? 0 : parse_id(head.rows[0].cell(0)).value_or(0);
  for (std::size_t i = 0; i < head.rows.size(); ++i) {
    const std::optional<std::uint64_t> number = parse_id(head.rows[i].cell(0));
    if (!number || !seen.insert(head.rows[i].cell(0)).second) return false;
    if (!is_index && (first > 1 || number != first + i)) return false;
  }
  return true;
}

void use_leading_columns(const TableHead& head, std::optional<std::size_t> weight,
                         ColumnChoice& choice) {
  const std::span<const std::string> titles = head.titles;
  const auto is_meant = [&](std::size_t column) {
    return column >= titles.size() || column == weight || is_annotation_title(titles[column]) ||
           is_weight_title(titles[column]);
  };
  if (titles.size() == 3 && weight.value_or(3) < 3) {
    choice.source.column = weight == 0U ? 1 : 0;
    choice.target.column = weight == 2U ? 1 : 2;
    // A file's first column is often only an index. A frame keeps its index apart.
    const bool is_frame = head.title_line == nullptr;
    if (is_frame) return;
    if (is_meant(choice.source.column) || is_meant(choice.target.column)) refuse_unknown_ends(head);
    return;
  }
  if (starts_with_row_numbers(head) && !is_meant(2)) choice = {{1}, {2}};
  const std::size_t source = choice.source.column;
  const std::size_t target = choice.target.column;
  // Three plain titles could be anything, such as a protein, a relation and a protein.
  const std::size_t next = target + 1;
  const bool numbered = holds_numbers(head.rows, source) && holds_numbers(head.rows, target);
  // Numbers beside names, or text beside numbers, are not an end. A square may be a matrix.
  const bool is_extra =
      next + 1 == titles.size() &&
      (holds_numbers(head.rows, next) ? !numbered || head.rows.size() != titles.size() : numbered);
  if (is_meant(source) || is_meant(target) || !(is_meant(next) || is_extra)) {
    refuse_unknown_ends(head);
  }
  check_leading_ends(head, choice);
}

void use_titled_columns(Context& context, const TableHead& head, ColumnChoice& choice) {
  const std::optional<std::size_t> stated = choice.weight;
  std::optional<std::size_t> weight = stated ? stated : find_weight_title(head.titles);
  const std::optional<TitlePair> ends = find_end_titles(head.titles);
  if (ends) {
    choice = {{ends->source}, {ends->target}};
    // pandas gives this title to the values of a matrix that it has stacked into pairs.
    if (!weight && head.titles.back() == "0") weight = head.titles.size() - 1;
  } else if (head.titles.size() > 2) {
    use_leading_columns(head, weight, choice);
  }
  if (stated || (weight && !choice.is_end(*weight))) choice.weight = weight;
  choice.by_title = true;
  if (ends) check_titled_ends(context, head, choice);
}

void use_untitled_columns(const TableHead& head, ColumnChoice& choice) {
  constexpr std::string_view kNameThem = "name them with --columns SOURCE,TARGET[,WEIGHT]";
  const HeadRow& first = head.rows[0];
  if (first.cells.size() <= 2 || choice.weight) return;
  if (first.cells[0].empty()) refuse_row(first.begin, "starts with an empty cell", kNameThem);
  if (first.cells.size() > kMaxUntitledColumns || !is_number_cell(first.cells[2])) {
    const bool numbers = std::ranges::all_of(std::span(first.cells).subspan(1), is_number_cell);
    refuse_row(
        first.begin, fmt::format("has {} columns of unknown meaning", first.cells.size()),
        fmt::format("{}, or {}", kNameThem,
                    numbers ? "give --format matrix"
                            : "start the line with # if it is a title, or give --format sif"));
  }
  choice.weight = 2;
}

}  // namespace

bool ColumnChoice::is_end(std::size_t column) const {
  return column == source.column || column == target.column ||
         std::ranges::count(source.prefixes, column) + std::ranges::count(target.prefixes, column) >
             0;
}

std::string column_name(std::span<const std::string> titles, std::size_t column) {
  return column < titles.size() && !titles[column].empty() ? titles[column]
                                                           : std::to_string(column + 1);
}

ColumnChoice choose_columns(Context& context, const TableHead& head, const ReadOptions& options) {
  ColumnChoice choice;
  if (!options.weight.empty()) {
    // A title may be a number, such as a year.
    const auto titled = find_titled(head.titles, options.weight);
    choice.weight = titled ? *titled : named_column(head, options.weight, "--weight", choice);
  }
  if (!options.columns.empty()) {
    use_named_columns(head, options.columns, choice);
  } else if (head.titles.size() < 2) {
    use_untitled_columns(head, choice);
  } else {
    use_titled_columns(context, head, choice);
  }
  if (choice.weight && choice.is_end(*choice.weight)) {
    throw UsageError(fmt::format("the column {} cannot be both an end and the weight",
                                 excerpt(column_name(head.titles, *choice.weight))));
  }
  warn_of_linked_tables(context, head, choice);
  return choice;
}

}  // namespace mmcc
