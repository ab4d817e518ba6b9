// KONECT: "% sym|asym|bip WEIGHTS", perhaps "% EDGES LEFT RIGHT", then "u v [weight [time]]".
#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "io/common/printable.hpp"
#include "io/tables/tables.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

struct KonectHeader {
  bool found = false;
  bool bipartite = false;
  const char* size_line = nullptr;
  std::uint64_t records = 0;
  std::optional<std::uint64_t> left{};
  std::optional<std::uint64_t> right{};
};

KonectHeader konect_header(const TextFile& file) {
  KonectHeader header;
  const char* at = file.begin();
  for (const bool is_banner : {true, false}) {
    while (at < file.end() && (is_blank(*at) || is_line_end(*at))) ++at;
    if (at == file.end() || *at != '%') break;
    const std::string_view line = rest_of_line(at);
    at += line.size();
    RecordScanner scanner(file, {kBlanks, Quoting::kNone}, line.data() + 1, at);
    if (!scanner.next()) break;
    const auto words = scanner.fields();
    if (is_banner) {
      const std::string kind = lower_case(words[0]);
      header.bipartite = kind == "bip";
      header.found = header.bipartite || kind == "sym" || kind == "asym";
    } else if (const auto records = parse_whole(words[0]); records && words.size() <= 3) {
      header.size_line = line.data();
      header.records = *records;
      if (words.size() > 1) header.left = parse_whole(words[1]);
      if (words.size() > 2) header.right = parse_whole(words[2]);
    }
  }
  return header;
}

void declare_konect_vertices(const TextFile& file, const KonectHeader& header,
                             GraphBuilder& builder) {
  const std::uint64_t left = header.left.value_or(0);
  const std::uint64_t right = header.right.value_or(0);
  const std::uint64_t declared = std::max({left, right, header.bipartite ? left + right : 0});
  if (const std::uint64_t limit = declared_vertex_limit(file, declared); declared > limit) {
    throw ParseError(
        header.size_line,
        fmt::format("too many vertices are declared; the limit for a file of this size is {}",
                    limit));
  }
  if (header.bipartite) {
    for (std::uint64_t id = 1; id <= left; ++id) builder.declare(fmt::format("L{}", id));
    for (std::uint64_t id = 1; id <= right; ++id) builder.declare(fmt::format("R{}", id));
  } else if (left != 0) {
    builder.declare_numbered(static_cast<Vertex>(left));
  }
}

std::uint64_t konect_vertex(const RecordScanner& record, std::size_t field,
                            std::optional<std::uint64_t> count) {
  const std::optional<std::uint64_t> id = parse_id(record.fields()[field]);
  if (id && (!count || (*id >= 1 && *id <= *count))) return *id;
  throw ParseError(record.record_begin(),
                   fmt::format("expected a vertex number{}; got {}; --format edge-list takes any "
                               "names",
                               count ? fmt::format(" from 1 to {}", *count) : "",
                               excerpt(record.fields()[field])));
}

}  // namespace

bool is_konect(const TextFile& file) { return konect_header(file).found; }

ParsedGraph read_konect(const ReadJob& job) {
  KonectHeader header = konect_header(job.file);
  if (!header.bipartite) header.left = header.right = std::max(header.left, header.right);
  GraphBuilder builder(job.context, job.file);
  declare_konect_vertices(job.file, header, builder);
  const auto add_record = [&](const RecordScanner& record, RecordBatch& batch) {
    const auto fields = record.fields();
    const char* const line = record.record_begin();
    const std::optional<double> weight =
        fields.size() > 2 ? parse_weight(fields[2]) : std::optional(1.0);
    if (fields.size() < 2 || fields.size() > 4 || !weight) {
      throw ParseError(line, "expected two vertices, then perhaps a weight and a time; got " +
                                 excerpt(rest_of_line(line)));
    }
    const std::uint64_t u = konect_vertex(record, 0, header.left);
    const std::uint64_t v = konect_vertex(record, 1, header.right);
    if (header.bipartite) {
      batch.add(fmt::format("L{}", u), fmt::format("R{}", v));
    } else {
      batch.add(u, v);
    }
    if (fields.size() > 2) batch.weigh(*weight);
  };
  // Network Repository keeps KONECT's comments, but may put commas between the columns.
  const bool has_commas = first_content_line(job.file).find(',') != std::string_view::npos;
  const Dialect dialect{has_commas ? ',' : kBlanks, Quoting::kNone};
  RecordScanner first(job.file, dialect, job.file.begin(), job.file.end());
  const bool has_times = first.next() && first.fields().size() == 4;
  const RowNotes notes = parse_pair_lines(
      job.context, job.file,
      {.begin = job.file.begin(),
       .dialect = dialect,
       .lowest_id = header.left ? 1U : 0U,
       .highest_id = header.left.value_or(std::numeric_limits<std::uint64_t>::max()),
       .add_record = add_record},
      {job.tuning.piece_bytes, job.tuning.fast_ids && !header.bipartite}, builder);
  check_promised_records(header.size_line, header.records, builder);
  if (builder.index().size() == 0) job.file.fail("the file lists no edges");
  ReadReport report{.separator = has_commas ? "comma" : "blanks",
                    .header = header.found,
                    .comment_lines = notes.comment_lines};
  if (has_times) report.unused = {"time"};
  return {std::move(builder), std::move(report)};
}

}  // namespace mmcc
