// Edge lists: two names on each line, among any other columns. Whatever could mean something else
// is refused.
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/edge_list_doubts.hpp"
#include "io/edge_list_layout.hpp"
#include "io/formats.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

// Why the field cannot be a name; empty if it can.
std::string_view name_fault(std::string_view name, bool quoted) {
  if (name.empty()) return "is empty";
  const auto is_plain = [](char c) { return static_cast<signed char>(c) > 0; };
  if (!std::ranges::all_of(name, is_plain)) {
    if (!is_utf8(name)) return "is not UTF-8; save the file as UTF-8";
    if (name.find('\0') != std::string_view::npos) return "holds a zero byte";
    if (name.starts_with(kByteOrderMark)) return "starts with a byte-order mark";
  }
  if (quoted) return {};
  if (is_comment_mark(name.front())) {
    return "starts like a comment; put such names in double quotes throughout the file";
  }
  const auto is_separator = [](char c) { return c == ',' || c == ';'; };
  if (is_separator(name.front()) || is_separator(name.back())) {
    return "has a stray separator; if that is part of the name, put it in double quotes";
  }
  return {};
}

std::string_view checked_name(const RecordScanner& record, std::size_t column) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  std::string_view name = record.fields()[column];
  if (!record.is_quoted(column)) {
    while (name.starts_with(kNoBreakSpace)) name.remove_prefix(kNoBreakSpace.size());
    while (name.ends_with(kNoBreakSpace)) name.remove_suffix(kNoBreakSpace.size());
  }
  if (const auto fault = name_fault(name, record.is_quoted(column)); !fault.empty()) {
    throw ParseError(record.record_begin(), fmt::format("the name {} {}", excerpt(name), fault));
  }
  return name;
}

void check_width(const EdgeListLayout& layout, const RecordScanner& record) {
  const std::size_t count = record.fields().size();
  const char* const line = record.record_begin();
  if (count <= std::max(layout.source, layout.target)) {
    throw ParseError(
        line, fmt::format("expected two names in columns {} and {} (separator: {}); "
                          "got {}; if this is not an edge, start it with #",
                          layout.source + 1, layout.target + 1, separator_name(layout.separator),
                          excerpt(rest_of_line(line))));
  }
  // Blanks cannot mark an empty cell, so in a short row the columns may have moved.
  if (layout.width &&
      (count > *layout.width || (count < *layout.width && layout.separator == kBlanks))) {
    throw ParseError(line, fmt::format("{} has {} columns, but the first row has {}; quote names "
                                       "that hold a separator, or give --header or --columns",
                                       excerpt(rest_of_line(line)), count, *layout.width));
  }
}

// The text of the weight in "{'weight': 2, 'kind': 'x'}", if it has one.
std::optional<std::string_view> weight_attribute(std::string_view attributes) {
  constexpr std::string_view kKey = "'weight':";
  const std::size_t key = attributes.find(kKey);
  if (key == std::string_view::npos) return std::nullopt;
  std::string_view value = attributes.substr(key + kKey.size());
  while (value.starts_with(' ')) value.remove_prefix(1);
  if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);
  return value.substr(0, value.find_first_of(",})"));
}

std::optional<double> record_weight(const EdgeListLayout& layout, const RecordScanner& record) {
  const auto cell = [fields = record.fields()](std::size_t column) {
    return column < fields.size() ? fields[column] : "";
  };
  const char* const line = record.record_begin();
  for (const std::size_t column : layout.unknown) {
    if (parse_cell(cell(column), layout.separator).value_or(1) > 0) continue;
    throw ParseError(
        line, fmt::format("this pair is negative if the column {} is a weight; give "
                          "--columns {},{},{} if it is, or --columns {},{} if not",
                          excerpt(layout.column_name(column)), layout.source + 1, layout.target + 1,
                          column + 1, layout.source + 1, layout.target + 1));
  }
  std::optional<std::string_view> text;
  if (layout.weight) text = cell(*layout.weight);
  if (layout.attributes) {
    text = cell(2).starts_with('{') && cell(2).ends_with('}') ? weight_attribute(cell(2)) : cell(2);
  }
  if (!text) return std::nullopt;
  if (const std::optional<double> weight = parse_cell(*text, layout.separator)) return weight;
  throw ParseError(line, fmt::format("expected a weight such as -1 or 0.5; got {}; to ignore "
                                     "weights, give --columns {},{}",
                                     excerpt(*text), layout.source + 1, layout.target + 1));
}

GraphBuilder read_edges(const ReadJob& job, const EdgeListLayout& layout) {
  const std::vector<std::string>& titles = layout.titles;
  const bool titled = layout.header != nullptr && !job.options.header &&
                      titles.size() > std::max(layout.source, layout.target);
  const auto add_record = [&](const RecordScanner& record, RecordBatch& batch) {
    check_width(layout, record);
    const std::string_view source = checked_name(record, layout.source);
    const std::string_view target = checked_name(record, layout.target);
    if (titled && source == titles[layout.source] && target == titles[layout.target]) {
      throw ParseError(record.record_begin(),
                       "the header is repeated here; remove this line, or give --header if it is "
                       "an edge");
    }
    batch.add(source, target);
    if (const std::optional<double> weight = record_weight(layout, record)) batch.weigh(*weight);
  };
  const bool plain_pairs =
      layout.source == 0 && layout.target == 1 && !layout.weight && layout.width.value_or(2) == 2;
  GraphBuilder builder(job.context, job.file.text().size());
  parse_pair_lines(job.context, job.file,
                   {.begin = layout.body, .separator = layout.separator, .add_record = add_record},
                   {job.tuning.piece_bytes, job.tuning.fast_ids && plain_pairs}, builder);
  return builder;
}

}  // namespace

ParsedGraph read_edge_list(const ReadJob& job) {
  const EdgeListLayout layout = detect_layout(job);
  GraphBuilder builder = read_edges(job, layout);
  check_edge_list(job, layout, builder);
  for (const std::size_t column : layout.unknown) {
    job.context.warn(fmt::format("the column {} was ignored; if it is a weight, give --columns",
                                 excerpt(layout.column_name(column))));
  }
  std::vector columns{layout.column_name(layout.source), layout.column_name(layout.target)};
  if (layout.weight || layout.attributes) {
    columns.push_back(layout.column_name(layout.weight.value_or(2)));
  }
  builder.set_layout(separator_name(layout.separator), std::move(columns));
  return {std::move(builder), layout.header != nullptr};
}

}  // namespace mmcc
