// DIMACS and PACE: "c" comments, "p PROBLEM N M", then M edges between the vertices 1 to N.
// DIMACS starts each edge with "e" or "a" and may end it with a weight; PACE gives the bare pair.
#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "io/formats/declared.hpp"
#include "io/formats/readers.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

struct Problem {
  const char* place;
  std::uint64_t vertices;
  std::uint64_t edges;
};

// Moves to the next line that is not a comment. Rules such as "c-----" are comments too.
bool next_statement(Lines& lines, std::size_t most_rules = kWholeText) {
  for (std::size_t rules = 0; rules <= most_rules && lines.next_content();) {
    if (lines.text()[0] != 'c' && lines.text()[0] != 'C') return true;
    if (lines.text().size() > 1 && !is_blank(lines.text()[1])) ++rules;
  }
  return false;
}

// A file that opens with more is an edge list whose names start with "c".
constexpr std::size_t kMostOpeningRules = 10'000;

// Stops after the "p" line, if the file starts with one. "p q" and "p q 1" are edges.
bool skip_problem_line(Lines& lines) {
  if (!next_statement(lines, kMostOpeningRules)) return false;
  Words words(lines.text());
  if (!is_one_of(words.next(), {"p"}) || parse_whole(words.next())) return false;
  return whole_numbers(words.rest()).size() >= 2;
}

// Without its "p" line, a DIMACS file would pass for weighted edges at a vertex called "e".
bool starts_with_marked_edges(const TextFile& file) {
  // An edge list is unlikely to start with so many edges at one vertex called "e".
  constexpr int kSampledEdges = 100;
  Lines lines(file);
  int count = 0;
  for (; count < kSampledEdges && next_statement(lines, kMostOpeningRules); ++count) {
    Words words(lines.text());
    if (words.next() != "e" || whole_numbers(words.rest()).size() < 2) return false;
  }
  return count > 1;
}

Problem read_problem(Lines& lines, std::string_view example) {
  next_statement(lines);
  Words words(lines.text());
  const bool marked = is_one_of(words.next(), {"p"});
  const std::string_view kind = words.next();
  const std::vector<std::uint64_t> sizes = whole_numbers(words.rest());
  if (marked && is_one_of(kind, {"cnf", "wcnf", "sat", "hs", "htd", "aux", "min"})) {
    fail_expecting("a problem whose input is a plain graph", kind);
  }
  // The two sides of a crossing problem are numbered in one sequence, and a cutwidth may follow.
  if (marked && kind == "ocr" && sizes.size() >= 3) {
    return {lines.place(), std::max(sizes[0] + sizes[1], std::max(sizes[0], sizes[1])), sizes[2]};
  }
  if (!marked || sizes.size() != 2) {
    fail_expecting(fmt::format("'p {} VERTICES EDGES'", example), lines.text());
  }
  return {lines.place(), sizes[0], sizes[1]};
}

[[noreturn]] void fail_edge_count(const Problem& problem, std::size_t listed) {
  throw ParseError(problem.place, fmt::format("{} edges are declared, but the file lists {}",
                                              problem.edges, listed));
}

// Whether the header counts each edge twice and the file lists it once, or the other way round.
bool differ_by_direction(std::uint64_t declared, std::span<const Edge> records) {
  if (declared != 2 * records.size() && 2 * declared != records.size()) return false;
  std::vector<std::pair<Vertex, Vertex>> pairs;
  pairs.reserve(records.size());
  for (const auto [u, v] : records) pairs.emplace_back(std::min(u, v), std::max(u, v));
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs.size() == std::min<std::uint64_t>(declared, records.size());
}

}  // namespace

bool is_dimacs(const TextFile& file) {
  Lines lines(file);
  if (!skip_problem_line(lines)) return starts_with_marked_edges(file);
  if (is_one_of(Words(lines.text().substr(1)).next(), {"cep", "tw"})) return false;
  return !next_statement(lines) || !is_digit(lines.text()[0]);
}

bool is_pace(const TextFile& file) {
  Lines lines(file);
  return skip_problem_line(lines) && !is_dimacs(file);
}

ParsedGraph read_dimacs(const ReadJob& job) {
  Lines lines(job.file, &job.context);
  const Problem problem = read_problem(lines, "edge");
  GraphBuilder builder = numbered_vertices(job, problem.vertices, problem.place);
  bool has_arcs = false;
  lines.stream(job.tuning.window_bytes(job.context));
  while (next_statement(lines)) {
    Words words(lines.text());
    const std::string_view mark = words.next();
    if (!is_one_of(mark, {"e", "a"})) {
      // Values and coordinates of vertices, and a generator's parameters.
      if (is_one_of(mark, {"n", "v", "d", "x"})) continue;
      fail_expecting("'e VERTEX VERTEX' or 'a VERTEX VERTEX WEIGHT'", lines.text());
    }
    has_arcs = has_arcs || mark == "a" || mark == "A";
    const Vertex u = numbered_vertex(words.next(), problem.vertices);
    const Vertex v = numbered_vertex(words.next(), problem.vertices);
    std::optional<double> weight;
    if (!words.empty() && !is_comment_mark(words.rest()[0])) weight = required_weight(words.next());
    expect_line_end(words);
    builder.add_record(u, v, weight);
  }
  const std::span<const Edge> records = builder.records();
  if (records.size() != problem.edges &&
      (has_arcs || !differ_by_direction(problem.edges, records))) {
    fail_edge_count(problem, records.size());
  }
  return {std::move(builder), {.header = true}};
}

ParsedGraph read_pace(const ReadJob& job) {
  Lines lines(job.file);
  const Problem problem = read_problem(lines, "cep");
  const auto add_record = [&problem](const RecordScanner& record, RecordBatch& batch) {
    const auto fields = record.fields();
    if (fields[0].starts_with('c') || fields[0].starts_with('C')) return;
    if (fields.size() != 2) fail_expecting("two vertices", rest_of_line(record.record_begin()));
    const std::uint64_t first = numbered_vertex(fields[0], problem.vertices);
    const std::uint64_t second = numbered_vertex(fields[1], problem.vertices);
    batch.add(first + 1, second + 1);
  };
  GraphBuilder builder = numbered_vertices(job, problem.vertices, problem.place);
  parse_pair_lines(job.context, job.file,
                   {.begin = lines.position(),
                    .dialect = {kBlanks, Quoting::kNone},
                    .lowest_id = 1,
                    .highest_id = problem.vertices,
                    .add_record = add_record},
                   job.tuning, builder);
  if (const std::uint64_t listed = builder.record_count(); listed != problem.edges) {
    fail_edge_count(problem, listed);
  }
  return {std::move(builder), {.header = true}};
}

}  // namespace mmcc
