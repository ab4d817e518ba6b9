// Comments usually come before a header. So below one, a row that starts with # or % and has the
// shape of an edge is read as an edge. Elsewhere it is skipped, and noted.
#include "io/tables/edge_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/common/printable.hpp"
#include "io/tables/dictionaries.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// Why the field cannot be a name; empty if it can.
std::string_view name_fault(std::string_view name, bool quoted, bool may_be_marked) {
  if (name.empty()) return "is empty";
  // The top bit ends up set by a byte that is zero, or is not ASCII.
  unsigned char bits = 0;
  for (const char c : name) bits |= static_cast<unsigned char>(c | (c - 1));
  if (bits >= 0x80) {
    if (!is_utf8(name)) return "is not UTF-8; save the file as UTF-8";
    if (name.find('\0') != std::string_view::npos) return "holds a zero byte";
    if (name.starts_with(kByteOrderMark)) return "starts with a byte-order mark";
  }
  if (quoted) return {};
  if (is_comment_mark(name.front())) {
    if (is_spreadsheet_error(name)) return "is a spreadsheet's error; correct or remove the row";
    if (!may_be_marked) return "starts like a comment; if names may do that, give --no-comments";
  }
  const auto is_separator = [](char c) { return c == ',' || c == ';'; };
  if (is_separator(name.front()) || (is_separator(name.back()) && !has_annotations(name))) {
    return "has a stray separator; if that is part of the name, put it in double quotes";
  }
  return {};
}

std::string_view cell_in(const RecordScanner& row, std::size_t column) {
  return column < row.fields().size() ? row.fields()[column] : "";
}

}  // namespace

EdgeRows::EdgeRows(const EdgeListLayout& layout, const ReadOptions& options)
    : layout_(layout),
      options_(options),
      last_end_(layout.last_end()),
      joined_(!layout.source.prefixes.empty() || !layout.target.prefixes.empty()),
      weight_opening_("{'" + layout.weight_key.value_or("") + "': "),
      titled_(layout.header != nullptr && !options.header && layout.titles.size() > last_end_),
      reads_marked_(options.comments ? !*options.comments : layout.header != nullptr),
      numbered_(holds_ids(layout.first_rows, layout.source.column) &&
                holds_ids(layout.first_rows, layout.target.column)) {}

void EdgeRows::add(const RecordScanner& row, RecordBatch& batch) const {
  if (row.is_marked()) return add_marked(row, batch);
  add_edge(row, batch);
  if (row.has_stray_quote()) batch.notes.stray_quotes.note(row.record_begin());
  if (row.may_hide_rows()) batch.notes.hidden_rows.note(row.record_begin());
}

void EdgeRows::add_edge(const RecordScanner& row, RecordBatch& batch) const {
  check_width(row);
  const auto source_id = joined_ ? std::nullopt : parse_id(row.fields()[layout_.source.column]);
  const auto target_id = source_id ? parse_id(row.fields()[layout_.target.column]) : std::nullopt;
  std::string_view source;
  std::string_view target;
  if (!source_id || !target_id) {
    source = name_at(row, layout_.source.column);
    target = name_at(row, layout_.target.column);
    if (titled_ && source == layout_.titles[layout_.source.column] &&
        target == layout_.titles[layout_.target.column]) {
      throw ParseError(
          row.record_begin(),
          "the header is repeated here; remove this line, or give --header if it is an "
          "edge");
    }
  }
  bool has_other_keys = false;
  const std::optional<double> weight = weight_of(row, has_other_keys);
  if (source_id && target_id) {
    batch.add(*source_id, *target_id);
  } else if (joined_) {
    batch.add(joined_name(row, layout_.source), joined_name(row, layout_.target));
  } else {
    batch.add(source, target);
  }
  if (weight) batch.weigh(*weight);
  if (!layout_.watched.empty() || has_other_keys)
    note_unused(row, weight.value_or(1) > 0, batch.notes);
}

void EdgeRows::add_marked(const RecordScanner& row, RecordBatch& batch) const {
  RowNotes& notes = batch.notes;
  const std::size_t count = row.fields().size();
  const std::string_view first = row.fields()[0];
  const std::size_t needed = layout_.weight && !layout_.weight_is_optional
                                 ? std::max(last_end_, *layout_.weight)
                                 : last_end_;
  const bool shaped = count > needed && count <= layout_.width.value_or(count);
  // Among numbered vertices, a remark has words for both ends.
  const bool is_remark =
      numbered_ && layout_.target.column != 0 && !parse_whole(cell_in(row, layout_.target.column));
  // A mark before a column that is no end, or is an id, cannot be part of a name.
  const bool is_struck_out = (layout_.source.column != 0 && layout_.target.column != 0) ||
                             (numbered_ && parse_whole(first.substr(1)));
  if (shaped && !is_remark && reads_marked_ && !is_struck_out && !is_spreadsheet_error(first)) {
    try {
      add_edge(row, batch);
      notes.marked_edges.note(row.record_begin());
      return;
    } catch (const ParseError&) {
      notes.skipped_edges.note(row.record_begin());
    }
  } else if (shaped && !is_remark) {
    notes.skipped_edges.note(row.record_begin());
  }
  ++notes.comment_lines;
}

void EdgeRows::check_width(const RecordScanner& row) const {
  const std::size_t count = row.fields().size();
  const char* const line = row.record_begin();
  const char separator = layout_.dialect.separator;
  if (count <= last_end_) {
    throw ParseError(line, fmt::format("expected two names in columns {} and {} (separator: {}); "
                                       "got {}; if this is not an edge, start it with #",
                                       layout_.source.column + 1, layout_.target.column + 1,
                                       separator_name(separator), excerpt(rest_of_line(line))));
  }
  // Blanks cannot mark an empty cell, so in a short row the columns may have moved.
  const std::size_t width = layout_.width.value_or(count);
  if (count == width || (count < width && (separator != kBlanks || layout_.weight_is_optional))) {
    return;
  }
  const bool like_ncol = separator == kBlanks && layout_.titles.empty() && count + width == 5;
  refuse_row(line, fmt::format("has {} columns, but the first row has {}", count, width),
             fmt::format("quote names that hold a separator, or give --header or --columns{}",
                         like_ncol ? ", or --format ncol if only some edges have a weight" : ""));
}

std::string_view EdgeRows::name_at(const RecordScanner& row, std::size_t column) const {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  std::string_view name = row.fields()[column];
  const bool quoted = row.is_quoted(column);
  if (!quoted) {
    while (name.starts_with(kNoBreakSpace)) name.remove_prefix(kNoBreakSpace.size());
    while (name.ends_with(kNoBreakSpace)) name.remove_suffix(kNoBreakSpace.size());
  }
  if (const auto fault = name_fault(name, quoted, reads_marked_); !fault.empty()) {
    throw ParseError(row.record_begin(), fmt::format("the name {} {}", excerpt(name), fault));
  }
  return name;
}

std::string EdgeRows::joined_name(const RecordScanner& row, const EndColumns& end) const {
  std::string name;
  for (const std::size_t column : end.prefixes) name.append(name_at(row, column)) += ':';
  return name.append(name_at(row, end.column));
}

std::optional<double> EdgeRows::weight_of(const RecordScanner& row, bool& has_other_keys) const {
  if (options_.ignore_weights) {
    has_other_keys = layout_.weight_key.has_value();
    return std::nullopt;
  }
  std::optional<std::string_view> text;
  if (layout_.weight && (!layout_.weight_is_optional || *layout_.weight < row.fields().size())) {
    text = cell_in(row, *layout_.weight);
  } else if (layout_.weight_key && is_dictionary(cell_in(row, 2))) {
    const std::string_view entries = cell_in(row, 2);
    if (entries.starts_with(weight_opening_)) {
      const std::size_t begin = weight_opening_.size();
      if (const auto only = parse_weight(entries.substr(begin, entries.size() - begin - 1)))
        return only;
    }
    visit_dictionary(entries, [&](std::string_view key, std::string_view value) {
      if (key == layout_.weight_key) text = value;
      has_other_keys = has_other_keys || key != layout_.weight_key;
    });
  } else if (layout_.weight_key) {
    text = cell_in(row, 2);
  }
  if (!text) return std::nullopt;
  if (const std::optional<double> plain = parse_weight(*text)) return plain;
  const CellValue value = cell_value(*text, layout_.dialect.separator);
  if (value.kind == CellValue::Kind::kNumber ||
      (value.is_word() && (layout_.weight_is_words || layout_.weight_key))) {
    return value.number;
  }
  throw ParseError(row.record_begin(),
                   fmt::format("expected a weight such as -1 or 0.5; got {}; to read every row as "
                               "an edge, give --ignore-weights",
                               excerpt(*text)));
}

void EdgeRows::note_unused(const RecordScanner& row, bool is_positive, RowNotes& notes) const {
  const char* const line = row.record_begin();
  notes.columns.resize(layout_.watched.size());
  for (std::size_t i = 0; i < layout_.watched.size() && is_positive; ++i) {
    notes.columns[i].add(cell_value(cell_in(row, layout_.watched[i]), layout_.dialect.separator),
                         line);
  }
  const std::string_view entries = cell_in(row, 2);
  if (!layout_.weight_key || !is_dictionary(entries)) return;
  visit_dictionary(entries, [&](std::string_view key, std::string_view value) {
    if (key == layout_.weight_key && !options_.ignore_weights) return;
    ValueTally* const tally = notes.attribute(key);
    if (tally != nullptr && is_positive) tally->add(cell_value(value), line);
  });
}

}  // namespace mmcc
