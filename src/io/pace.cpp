// The format of the PACE challenges: "c" comments, "p cep N M", then M pairs of vertices 1 to N.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "io/formats.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"

namespace mmcc {
namespace {

// The problems whose input is a plain undirected graph.
constexpr std::array<std::string_view, 5> kPaceProblems{"cep", "tw", "td", "tdp", "ds"};

// A declared vertex costs memory even if no record names it, so a small file cannot declare more
// than this many beyond its size in bytes.
constexpr std::uint64_t kMaxUnlistedVertices = 10'000'000;

bool starts_with_word(std::string_view line, char word) {
  return line.starts_with(word) && (line.size() == 1 || is_blank(line[1]));
}

// The first line that is not a comment.
std::string_view problem_line(const TextFile& file) {
  for (const char* at = file.begin(); at < file.end(); ++at) {
    if (is_blank(*at) || is_line_end(*at)) continue;
    const std::string_view line = rest_of_line(at);
    if (!starts_with_word(line, 'c') && !is_comment_mark(*at)) return line;
    at += line.size();
  }
  return {};
}

std::uint64_t pace_vertex(const RecordScanner& record, std::size_t field, std::uint64_t vertices) {
  const std::optional<std::uint64_t> id = parse_whole(record.fields()[field]);
  if (!id || *id == 0 || *id > vertices) {
    throw ParseError(record.record_begin(), fmt::format("expected a vertex from 1 to {}; got {}",
                                                        vertices, excerpt(record.fields()[field])));
  }
  return *id;
}

}  // namespace

bool is_pace(const TextFile& file) {
  const std::string_view line = problem_line(file);
  // Without its "p" line, a .gr file that has "c" comments would pass for an edge list.
  if (file.extension() == ".gr" && !line.empty() && starts_with_word(first_content_line(file), 'c'))
    return true;
  if (!starts_with_word(line, 'p')) return false;
  // "p q" alone is an edge.
  std::size_t words = 1;
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (is_blank(line[i - 1]) && !is_blank(line[i])) ++words;
  }
  return file.extension() == ".gr" || (words > 2 && is_digit(line[line.find_last_not_of(" \t")]));
}

ParsedGraph read_pace(const ReadJob& job) {
  const std::string_view line = problem_line(job.file);
  RecordScanner problem(job.file, kBlanks, line.data(), job.file.end(), Quoting::kNone);
  problem.next();
  const auto words = problem.fields();
  const auto vertices = words.size() == 4 ? parse_whole(words[2]) : std::nullopt;
  const auto records = words.size() == 4 ? parse_whole(words[3]) : std::nullopt;
  if (!vertices || !records || words[0] != "p" ||
      std::ranges::find(kPaceProblems, words[1]) == kPaceProblems.end()) {
    throw ParseError(line.data(), "expected 'p cep VERTICES EDGES'; got " + excerpt(line));
  }
  const std::uint64_t limit = std::min<std::uint64_t>(kMaxUnlistedVertices + job.file.text().size(),
                                                      std::numeric_limits<std::int32_t>::max());
  if (*vertices > limit) {
    throw ParseError(
        line.data(),
        fmt::format("{} vertices are declared; the limit for a file of this size is {}", *vertices,
                    limit));
  }

  const auto add_record = [count = *vertices](const RecordScanner& record, RecordBatch& batch) {
    if (record.fields()[0] == "c") return;
    if (record.fields().size() != 2) {
      throw ParseError(record.record_begin(), "expected two vertices; got " +
                                                  excerpt(rest_of_line(record.record_begin())));
    }
    const std::uint64_t first = pace_vertex(record, 0, count);
    batch.add(first, pace_vertex(record, 1, count));
  };
  GraphBuilder builder(job.context, job.file.text().size());
  builder.declare_numbered(static_cast<Vertex>(*vertices));
  parse_pair_lines(job.context, job.file,
                   {.begin = problem.position(),
                    .quoting = Quoting::kNone,
                    .lowest_id = 1,
                    .highest_id = *vertices,
                    .add_record = add_record},
                   job.tuning, builder);
  if (builder.records().size() != *records) {
    throw ParseError(line.data(), fmt::format("{} edges are declared, but the file lists {}",
                                              *records, builder.records().size()));
  }
  return {std::move(builder), true};
}

}  // namespace mmcc
