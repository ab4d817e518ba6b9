// A row is a header if it has usual column titles, or is words above numbers.
#include "io/tables/edge_list_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "io/common/printable.hpp"
#include "io/records/account.hpp"
#include "io/records/column_titles.hpp"
#include "io/tables/dictionaries.hpp"
#include "io/tables/lookalikes.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// Whether cells has a title that the user named; nothing if that cannot tell.
std::optional<bool> has_named_titles(std::span<const std::string> cells,
                                     const ReadOptions& options) {
  for (const std::string& column : options.columns) {
    const std::string first = column.substr(0, column.find('+'));
    if (!parse_whole(first)) return find_titled(cells, column) || find_titled(cells, first);
  }
  if (!parse_whole(options.weight) && !options.weight.empty() && cells.size() > 2 &&
      find_titled(cells, options.weight)) {
    return true;
  }
  return std::nullopt;
}

// R's write.table starts each row with its name, and gives that column no title. A header that only
// lacks its last title looks the same, so the names must be quoted or count the rows.
bool has_row_names(std::span<const std::string> titles, HeadRows rows) {
  bool quoted = true;
  bool counted = true;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].cells.size() != titles.size() + 1 || !parse_id(rows[i].cell(0))) return false;
    quoted = quoted && *rows[i].begin == '"';
    counted = counted && parse_id(rows[i].cell(0)) == i + 1 && !is_number_cell(rows[i].cell(2));
  }
  return !rows.empty() && (quoted || counted);
}

// Whether the first of rows has the titles that the user named, or else usual ones.
bool has_known_titles(HeadRows rows, const ReadOptions& options) {
  if (const auto named = has_named_titles(rows[0].cells, options)) return *named;
  const std::optional<TitlePair> ends = find_end_titles(rows[0].cells);
  if (!ends) return false;
  // A sentence may hold "from" and "to".
  if (rows.size() > 1 && rows[1].cells.size() <= std::max(ends->source, ends->target) &&
      rows[0].cells.size() > 2) {
    return false;
  }
  return ends->stem.empty() || std::ranges::none_of(rows.subspan(1), [&](const HeadRow& row) {
           return row.cells != rows[0].cells && (row.cell(ends->source).starts_with(ends->stem) ||
                                                 row.cell(ends->target).starts_with(ends->stem));
         });
}

bool is_words_above_numbers(HeadRows rows) {
  const std::vector<std::string>& cells = rows[0].cells;
  // pandas leaves the title of its index empty, and may number the other columns.
  if (cells.size() > 2 && cells[0].empty() && holds_numbers(rows.subspan(1), 0)) return true;
  if (cells.size() < 2 || std::ranges::any_of(cells, is_number_cell)) return false;
  const HeadRows below = rows.subspan(1);
  if (has_row_names(cells, below)) return true;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const bool is_extra = column >= 2 || (cells.size() > 2 && is_weight_title(cells[column]));
    if (is_extra && holds_numbers(below, column)) return true;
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
      return !(is_number_cell(row.cell(0)) && is_number_cell(row.cell(1))) &&
             (row.cells.size() != rows[header].cells.size() || options.header == true ||
              blank_line_between(row, rows[header]));
    });
  };
  for (std::size_t i = 0; i < std::min(rows.size(), kHeaderRows); ++i) {
    if (!has_known_titles(rows.subspan(i), options)) continue;
    if (is_title_of(i)) return i;
    const std::optional<TitlePair> ends = find_end_titles(rows[i].cells);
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

// The comment just above the first record, if it is split as the record is.
std::optional<HeadRow> comment_above(const TextFile& file, char separator, const HeadRow& first) {
  std::string_view above(file.begin(), first.begin);
  above = above.substr(0, above.find_last_not_of(" \t\r\n") + 1);
  above.remove_prefix(above.find_last_of("\r\n") + 1);
  if (above.empty() || !is_comment_mark(above[0])) return std::nullopt;
  RecordScanner scanner(file, {separator, Quoting::kNone}, above.data() + 1, first.begin);
  if (!scanner.next()) return std::nullopt;
  // A record's last cells may be empty, which blanks cannot show.
  const auto cells = scanner.fields();
  if (cells.size() < first.cells.size() ||
      (cells.size() > first.cells.size() && separator == kBlanks)) {
    return std::nullopt;
  }
  return HeadRow{above.data(), first.begin, {cells.begin(), cells.end()}};
}

// A comment's words are titles only if the user names them, or if some of them are usual. Returns
// whether they say no more than which column is the weight.
bool use_commented_titles(const ReadJob& job, EdgeListLayout& layout, TableHead& head) {
  constexpr std::size_t kWidestUntitled = 4;
  const auto comment = comment_above(job.file, layout.dialect.separator, head.rows[0]);
  if (!comment || std::ranges::any_of(comment->cells, is_number_cell)) return false;
  const std::vector<std::string>& words = comment->cells;
  const auto is_meant = [](const std::string& word) {
    return is_weight_title(word) || is_annotation_title(word) || is_distance_title(word) ||
           is_verdict_title(word);
  };
  const bool whole = words.size() == head.rows[0].cells.size();
  const bool strong = has_named_titles(words, job.options)
                          .value_or(words.size() > 2 && whole &&
                                    (find_end_titles(words) || words.size() > kWidestUntitled));
  const bool weak = whole && words.size() > 2 && !is_meant(words[0]) && !is_meant(words[1]) &&
                    std::ranges::any_of(words, is_meant);
  if (!strong && !weak) return false;
  layout.titles = words;
  head.title_line = comment->begin;
  return !strong;
}

// The key of the weight: the one that the user names, or the likeliest among the first rows'.
std::string dictionary_weight(HeadRows rows, const ReadOptions& options) {
  std::vector<std::string> keys;
  for (const HeadRow& row : rows) {
    if (!is_dictionary(row.cell(2))) continue;
    visit_dictionary(row.cell(2), [&](std::string_view key, std::string_view value) {
      if (key == "weight" || parse_weight(value)) keys.emplace_back(key);
    });
  }
  if (!options.weight.empty()) {
    const auto named = find_titled(keys, options.weight);
    return named ? keys[*named] : options.weight;
  }
  const auto usual = find_weight_title(keys);
  return usual && std::ranges::count(keys, "weight") == 0 ? keys[*usual] : "weight";
}

UnusedPart sampled_part(const EdgeListLayout& layout, std::size_t column) {
  UnusedPart part{layout.name_of(column)};
  for (const HeadRow& row : layout.first_rows) {
    part.tally.add(cell_value(row.cell(column), layout.dialect.separator), row.begin);
  }
  return part;
}

void watch_other_columns(const ReadOptions& options, EdgeListLayout& layout) {
  if (layout.weight) {
    const ValueTally tally = sampled_part(layout, *layout.weight).tally;
    layout.weight_is_words = tally.alike_words + tally.unlike_words.count != 0 &&
                             tally.texts + tally.positive + tally.not_positive.count == 0;
  }
  if (options.ignore_weights || !options.weight.empty() || !options.columns.empty()) return;
  for (std::size_t i = 0; i < layout.column_count(); ++i) {
    const bool is_index = i < layout.titles.size() && layout.titles[i].empty();
    if (!layout.uses(i) && !is_index &&
        may_matter(sampled_part(layout, i), layout.weight.has_value())) {
      layout.watched.push_back(i);
    }
  }
}

// Sets the header and the body, and keeps the records among the sampled rows.
void split_head(const ReadJob& job, const TableSample& sample, EdgeListLayout& layout) {
  HeadRows rows = sample.rows;
  layout.dialect = sample.dialect;
  layout.body = rows.empty() ? sample.begin : rows[0].begin;
  if (!job.options.comments) layout.dialect.marks = Marks::kOffered;
  if (const auto above = find_header(rows, job.options); above && !rows.empty()) {
    if (*above != 0) {
      job.context.warn(fmt::format("{}: {} was skipped as a title", job.file.locate(rows[0].begin),
                                   excerpt(rest_of_line(rows[0].begin))));
    }
    rows = rows.subspan(*above);
    layout.header = rows[0].begin;
    layout.header_is_guess = !job.options.header && !has_known_titles(rows, job.options);
    layout.titles = rows[0].cells;
    layout.body = rows[0].next;
    rows = rows.subspan(1);
  }
  layout.first_rows.assign(rows.begin(), rows.end());
  // Every name may start like a comment.
  if (rows.empty() && layout.header != nullptr) {
    layout.first_rows = sample_from(job.file, layout.dialect, layout.body).rows;
  }
  if (layout.first_rows.empty()) {
    // Reports the fault that ended the sample, if one did.
    RecordScanner(job.file, sample.dialect, layout.body, job.file.end()).next();
    job.file.fail(
        first_content_line(job.file).empty() && job.file.text().size() > 1
            ? "the file lists no edges; if its names start with # or %, give --no-comments"
            : "the file lists no edges");
  }
  // A first line of numbers that --header skips, such as a size, says nothing of the columns.
  if (std::ranges::all_of(layout.titles, is_number_cell)) layout.titles.clear();
  if (!layout.titles.empty() && has_row_names(layout.titles, layout.first_rows)) {
    layout.titles.emplace(layout.titles.begin());
  }
}

}  // namespace

std::size_t EdgeListLayout::last_end() const {
  std::size_t last = std::max(source.column, target.column);
  for (const EndColumns* end : {&source, &target}) {
    for (const std::size_t column : end->prefixes) last = std::max(last, column);
  }
  return last;
}

std::size_t EdgeListLayout::column_count() const {
  std::size_t count = titles.size();
  for (const HeadRow& row : first_rows) count = std::max(count, row.cells.size());
  return count;
}

EdgeListLayout detect_layout(const ReadJob& job) {
  const ReadOptions& options = job.options;
  EdgeListLayout layout;
  split_head(job, sample_table(job.file, options), layout);
  const HeadRows rows = layout.first_rows;
  TableHead head{{}, rows, layout.header};
  const bool loosely_titled = layout.header == nullptr && use_commented_titles(job, layout, head);
  const bool by_position = (layout.titles.size() < 2 || loosely_titled) && options.columns.empty();
  if (by_position) {
    layout.width = std::max<std::size_t>(2, rows[0].cells.size());
    if (rows[0].cell(2).starts_with('{')) {
      layout.weight_key = dictionary_weight(rows, options);
      return layout;
    }
    if (!loosely_titled) refuse_lookalikes(job.file, rows);
  }
  if (loosely_titled && by_position && options.weight.empty()) {
    layout.weight = find_weight_title(layout.titles);
    // Without a title of its own, the weight is where a file without titles has it.
    const std::string& third = layout.titles[2];
    if (!layout.weight && holds_numbers(rows, 2) &&
        (!is_annotation_title(third) || is_verdict_title(third))) {
      layout.weight = 2;
    }
  } else {
    if (!by_position) head.titles = layout.titles;
    static_cast<ColumnChoice&>(layout) = choose_columns(job.context, head, options);
    if (layout.by_title) layout.width = layout.titles.size();
  }
  watch_other_columns(options, layout);
  return layout;
}

EdgeListLayout ncol_layout(const ReadJob& job) {
  EdgeListLayout layout;
  layout.dialect = {kBlanks, Quoting::kNone, Marks::kOffered};
  if (job.options.comments)
    layout.dialect.marks = *job.options.comments ? Marks::kComments : Marks::kText;
  layout.body = job.file.begin();
  layout.width = 3;
  layout.weight = 2;
  layout.weight_is_optional = true;
  return layout;
}

}  // namespace mmcc
