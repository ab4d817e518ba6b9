// A second pair of titles is harmless if the chosen ends determine it, as ids determine names.
#include "io/tables/rival_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/common/printable.hpp"
#include "io/records/account.hpp"
#include "io/records/column_titles.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// A year, or a date or time such as 2021-03-04, 4/3/21 or 10:30.
bool is_date(std::string_view cell) {
  if (const auto year = parse_id(cell)) return *year >= kFirstYear && *year <= kLastYear;
  constexpr std::size_t kShortestDate = 5;
  return cell.size() >= kShortestDate && is_digit(cell[0]) &&
         cell.find_first_not_of("0123456789-/.: TZ+") == std::string_view::npos &&
         (std::ranges::count(cell, '-') == 2 || std::ranges::count(cell, '/') == 2 ||
          std::ranges::count(cell, '.') == 2 || cell[2] == ':');
}

bool holds_dates(HeadRows rows, const TitlePair& pair) {
  return !rows.empty() && std::ranges::all_of(rows, [&](const HeadRow& row) {
    const std::string_view last = row.cell(pair.target);  // A period may not have ended yet.
    return is_date(row.cell(pair.source)) && (is_date(last) || is_missing_mark(last));
  });
}

bool determines(HeadRows rows, const TitlePair& ends, const TitlePair& other) {
  std::map<std::string_view, std::string_view> values;
  const auto agrees = [&](std::string_view end, std::string_view value) {
    return values.try_emplace(end, value).first->second == value;
  };
  return std::ranges::all_of(rows, [&](const HeadRow& row) {
    return agrees(row.cell(ends.source), row.cell(other.source)) &&
           agrees(row.cell(ends.target), row.cell(other.target));
  });
}

bool is_constant(HeadRows rows, std::size_t column) {
  return std::ranges::all_of(
      rows, [&](const HeadRow& row) { return row.cell(column) == rows[0].cell(column); });
}

std::string both_titles(const TableHead& head, const TitlePair& pair) {
  return excerpt(head.titles[pair.source]) + " and " + excerpt(head.titles[pair.target]);
}

std::string columns_flag(const TitlePair& pair) {
  return fmt::format("--columns {},{}", pair.source + 1, pair.target + 1);
}

bool is_free(const ColumnChoice& choice, const TitlePair& pair) {
  return !choice.uses(pair.source) && !choice.uses(pair.target);
}

// The first two columns that have no other meaning.
std::optional<TitlePair> first_free_pair(const TableHead& head, const ColumnChoice& choice) {
  std::vector<std::size_t> free;
  for (std::size_t i = 0; i < head.titles.size(); ++i) {
    if (!choice.uses(i) && !is_annotation_title(head.titles[i])) free.push_back(i);
  }
  if (free.size() < 2) return std::nullopt;
  return TitlePair{free[0], free[1]};
}

bool holds_fractions(HeadRows rows, std::size_t column) {
  return holds_numbers(rows, column) && std::ranges::any_of(rows, [&](const HeadRow& row) {
           const double value = parse_cell(row.cell(column), ';').value_or(0);
           return value != std::floor(value);
         });
}

}  // namespace

void check_titled_ends(Context& context, const TableHead& head, const ColumnChoice& choice) {
  const std::vector<TitlePair> pairs = find_title_pairs(head.titles);
  const TitlePair& ends = pairs.front();
  const auto is_rival = [&](const TitlePair& pair) {
    return is_free(choice, pair) && is_identity_subject(pair.subject) &&
           (pair.is_usual || !pair.subject.empty()) && !holds_dates(head.rows, pair);
  };
  std::optional<TitlePair> rival;
  if (const auto found = std::ranges::find_if(pairs, is_rival); found != pairs.end())
    rival = *found;
  const bool dates =
      title_word(head.titles[ends.source]).starts_with("from") && holds_dates(head.rows, ends);
  if (dates && !rival) rival = first_free_pair(head, choice);
  if (!rival) return;
  const bool tables = is_table_subject(ends.subject);
  if (!dates && !tables && determines(head.rows, ends, *rival)) return;
  const bool constant = is_constant(head.rows, ends.source) && is_constant(head.rows, ends.target);
  if (dates || tables || constant || !is_identity_subject(ends.subject)) {
    refuse_row(head.title_line,
               fmt::format("has two pairs of columns that could be the ends: {}, or {}",
                           both_titles(head, *rival), both_titles(head, ends)),
               fmt::format("give {} or {}, and --weight if there is one", columns_flag(*rival),
                           columns_flag(ends)));
  }
  context.warn(fmt::format("{} were read as the ends; if {} are, give {}", both_titles(head, ends),
                           both_titles(head, *rival), columns_flag(*rival)));
}

void check_leading_ends(const TableHead& head, const ColumnChoice& choice) {
  const std::vector<TitlePair> pairs = find_title_pairs(head.titles);
  const auto shared = [&](const TitlePair& pair) {
    return (choice.is_end(pair.source) ? 1 : 0) + (choice.is_end(pair.target) ? 1 : 0);
  };
  if (std::ranges::count(pairs, 2, shared) != 0) return;
  const std::size_t next = choice.target.column + 1;
  const bool starts_with_scores = holds_fractions(head.rows, choice.source.column) &&
                                  !holds_fractions(head.rows, choice.target.column) &&
                                  !holds_fractions(head.rows, next);
  if (starts_with_scores || std::ranges::count(pairs, 1, shared) != 0) refuse_unknown_ends(head);
}

void warn_of_linked_tables(Context& context, const TableHead& head, const ColumnChoice& choice) {
  if (!choice.source.prefixes.empty()) return;
  const std::size_t source = choice.source.column;
  const std::size_t target = choice.target.column;
  for (const TitlePair& pair : find_title_pairs(head.titles)) {
    const auto differs = [&](const HeadRow& row) {
      return row.cell(pair.source) != row.cell(pair.target);
    };
    if (is_free(choice, pair) && is_table_subject(pair.subject) &&
        std::ranges::any_of(head.rows, differs)) {
      context.warn(fmt::format(
          "{} say which table each id is from, but equal ids were read as one vertex; to keep the "
          "tables apart, give --columns {}+{},{}+{}",
          both_titles(head, pair), pair.source + 1, source + 1, pair.target + 1, target + 1));
      return;
    }
    const bool names_tables =
        title_word(head.titles[pair.source]).find("table") != std::string::npos;
    if (names_tables && pair.source == source && holds_ids(head.rows, source)) {
      context.warn(
          fmt::format("{} may number two tables, but equal ids were read as one vertex; if "
                      "so, give each table's ids a prefix",
                      both_titles(head, pair)));
      return;
    }
  }
}

void refuse_unknown_ends(const TableHead& head) {
  std::vector<TitlePair> pairs = find_title_pairs(head.titles);
  std::stable_partition(pairs.begin(), pairs.end(),
                        [](const auto& pair) { return is_identity_subject(pair.subject); });
  refuse_row(
      head.title_line, "does not say which columns are the ends of an edge",
      fmt::format("name them with --columns SOURCE,TARGET[,WEIGHT]{}, or give --format matrix",
                  pairs.empty() ? ""
                                : fmt::format(" (for {}, {})", both_titles(head, pairs[0]),
                                              columns_flag(pairs[0]))));
}

}  // namespace mmcc
