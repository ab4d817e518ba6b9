// Edge lists: two names on each line. Whatever could mean something else is refused.
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/edge_list_layout.hpp"
#include "io/formats.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"

namespace mmcc {
namespace {

// Why the field cannot be a name; empty if it can.
std::string_view name_fault(std::string_view name, bool quoted) {
  if (name.empty()) return "is empty";
  const auto is_ascii = [](char c) { return static_cast<signed char>(c) > 0; };
  if (!std::ranges::all_of(name, is_ascii)) {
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

NamePair checked_names(const RecordScanner& record) {
  const auto fields = record.fields();
  const char* const line = record.record_begin();
  if (fields.size() == 1) {
    throw ParseError(line,
                     "expected two names, separated by spaces, a tab or a comma as on every "
                     "line; got " +
                         excerpt(rest_of_line(line)));
  }
  if (fields.size() > 2) {
    throw ParseError(line, fmt::format("expected two names, but {} has {} columns; weights and "
                                       "other columns are not supported",
                                       excerpt(rest_of_line(line)), fields.size()));
  }
  for (std::size_t i = 0; i < 2; ++i) {
    if (const auto fault = name_fault(fields[i], record.is_quoted(i)); !fault.empty()) {
      throw ParseError(line, fmt::format("the name {} {}", excerpt(fields[i]), fault));
    }
  }
  return {fields[0], fields[1]};
}

GraphBuilder read_edges(const ReadJob& job, char separator, const char* begin,
                        std::optional<NamePair> header) {
  const auto add_record = [&](const RecordScanner& record, RecordBatch& batch) {
    const NamePair names = checked_names(record);
    if (header && names.first == header->first && names.second == header->second) {
      throw ParseError(record.record_begin(), "the header is repeated here; remove this line");
    }
    batch.add(names.first, names.second);
  };
  GraphBuilder builder(job.context, job.file.text().size());
  parse_pair_lines(job.context, job.file,
                   {.begin = begin, .separator = separator, .add_record = add_record}, job.tuning,
                   builder);
  return builder;
}

// The id that a name such as "007", "+7" or "7.0" is another spelling of.
std::optional<std::uint64_t> respelled_id(std::string_view name) {
  if (parse_id(name)) return std::nullopt;
  if (name.starts_with('+')) name.remove_prefix(1);
  const std::size_t point = name.find('.');
  if (point != std::string_view::npos &&
      name.find_first_not_of('0', point + 1) != std::string_view::npos) {
    return std::nullopt;
  }
  return parse_whole(name.substr(0, point));
}

void refuse_two_spellings(const TextFile& file, const NameIndex& index) {
  if (!index.has_text_names()) return;
  for (Vertex u = 0; u < index.names().size(); ++u) {
    const std::optional<std::uint64_t> id = respelled_id(index.names()[u]);
    const Vertex twin = id ? index.find(std::to_string(*id)) : kNoVertex;
    if (twin != kNoVertex && twin != u) {
      file.fail(fmt::format("{} and {} may be one vertex or two; spell each number in one way",
                            excerpt(index.names()[twin]), excerpt(index.names()[u])));
    }
  }
}

// Only the rest of the file can confirm a header, so a likely one is left out on trial.
std::optional<GraphBuilder> read_below_header(const ReadJob& job, char separator, NamePair titles,
                                              const char* body) {
  if (!could_be_header(titles)) return std::nullopt;
  RecordScanner second(job.file, separator, body, job.file.end());
  const bool numbers_follow = second.next() && std::ranges::all_of(second.fields(), looks_numeric);
  if (!numbers_follow && !has_header_words(titles)) return std::nullopt;
  const bool certain = are_role_titles(titles) || (numbers_follow && has_header_words(titles));
  GraphBuilder builder =
      read_edges(job, separator, body, certain ? std::optional(titles) : std::nullopt);
  if (is_header(titles, builder.index())) return builder;
  return std::nullopt;
}

GraphBuilder read_without_header(const ReadJob& job, char separator, NamePair names,
                                 const char* line) {
  GraphBuilder builder = read_edges(job, separator, line, std::nullopt);
  if (starts_with_size_line(builder)) {
    throw ParseError(line,
                     fmt::format("{} could be an edge or the size of the graph; start it with "
                                 "# if it is the size, or else put a header above it",
                                 excerpt(rest_of_line(line))));
  }
  if (could_be_header(names) && first_record_stands_alone(builder)) {
    job.context.warn(fmt::format("{}: {} was read as an edge; if it is a header, start it with #",
                                 job.file.locate(line), excerpt(rest_of_line(line))));
  }
  return builder;
}

}  // namespace

ParsedGraph read_edge_list(const ReadJob& job) {
  const char separator = detect_separator(job.file);
  RecordScanner first(job.file, separator, job.file.begin(), job.file.end());
  if (!first.next()) job.file.fail("the file lists no edges");
  const NamePair names = checked_names(first);
  std::optional<GraphBuilder> below = read_below_header(job, separator, names, first.position());
  ParsedGraph parsed{
      below ? std::move(*below) : read_without_header(job, separator, names, first.record_begin()),
      below.has_value()};
  if (parsed.builder.records().empty()) job.file.fail("the file lists no edges");
  refuse_two_spellings(job.file, parsed.builder.index());
  return parsed;
}

}  // namespace mmcc
