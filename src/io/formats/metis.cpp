// METIS: "N M [FMT [NCON]]", then one line for each vertex that lists its neighbours. An empty line
// is a vertex, so one stray line shifts the rest; that every edge is listed at both ends shows
// that none did.
#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/random.hpp"
#include "io/formats/declared.hpp"
#include "io/formats/readers.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

struct MetisHeader {
  const char* place;
  std::uint64_t vertices;
  std::uint64_t edges;
  std::uint64_t vertex_fields;  // The size and weights that start each line.
  bool weighted;
};

// The digits of FMT stand for vertex sizes, vertex weights and edge weights.
std::optional<MetisHeader> read_metis_header(Lines& lines) {
  if (!lines.next_content()) return std::nullopt;
  const std::vector<std::uint64_t> numbers = whole_numbers(lines.text());
  if (numbers.size() < 2) return std::nullopt;
  const std::uint64_t code = numbers.size() > 2 ? numbers[2] : 0;
  if (code > 111 || code / 10 % 10 > 1 || code % 10 > 1) return std::nullopt;
  const std::uint64_t ncon = numbers.size() > 3 ? numbers[3] : 0;
  if (ncon >= kNoVertex) return std::nullopt;
  const std::uint64_t weights = code / 10 % 10 == 1 ? std::max<std::uint64_t>(ncon, 1) : 0;
  return MetisHeader{lines.place(), numbers[0], numbers[1], code / 100 + weights, code % 10 == 1};
}

bool next_vertex_line(Lines& lines) {
  while (lines.next()) {
    if (lines.text().empty() || !is_comment_mark(lines.text()[0])) return true;
  }
  return false;
}

// Calls visit(u, v, weight) for each neighbour, and throws ParseError if the file is unsound.
template <typename Visit>
void walk_metis(Lines lines, const MetisHeader& header, Visit visit) {
  std::uint64_t arcs = 0;
  std::uint64_t loops = 0;
  std::uint64_t imbalance = 0;  // An arc's hash cancels that of its reverse.
  for (Vertex u = 0; u < header.vertices; ++u) {
    if (!next_vertex_line(lines)) {
      throw ParseError(header.place, fmt::format("{} vertices are declared, but the file has too "
                                                 "few lines for them",
                                                 header.vertices));
    }
    Words words(lines.text());
    for (std::uint64_t i = 0; i < header.vertex_fields; ++i) required_weight(words.next());
    while (!words.empty()) {
      const Vertex v = numbered_vertex(words.next(), header.vertices);
      visit(u, v, header.weighted ? std::optional(required_weight(words.next())) : std::nullopt);
      ++(u == v ? loops : arcs);
      imbalance += mix(std::uint64_t{u} << 32 | v) - mix(std::uint64_t{v} << 32 | u);
    }
  }
  if (lines.next_content()) {
    throw ParseError(lines.place(), fmt::format("{} vertices are declared, but more lines follow; "
                                                "in METIS an empty line is a vertex",
                                                header.vertices));
  }
  // Writers differ on whether a self-loop counts, and some count both ends of an edge.
  const std::uint64_t edges = header.edges;
  if ((edges < arcs / 2 || edges > arcs / 2 + loops) && edges != arcs + loops) {
    throw ParseError(header.place, fmt::format("{} edges are declared, but the file lists {}",
                                               edges, arcs / 2 + loops));
  }
  if (imbalance != 0) {
    throw ParseError(header.place, "METIS lists each edge at both ends, and this file does not");
  }
}

// The lengths of the first lines, in numbers; none if they hold anything else.
std::set<std::size_t> sampled_widths(Lines lines) {
  // Enough to show whether the lines are ragged, without reading a large file twice.
  constexpr int kSampledLines = 200;
  std::set<std::size_t> widths;
  for (int i = 0; i < kSampledLines && lines.next_content(); ++i) {
    std::size_t width = 0;
    for (Words words(lines.text()); !words.empty(); ++width) {
      if (!looks_numeric(words.next())) return {};
    }
    widths.insert(width);
  }
  return widths;
}

}  // namespace

bool is_metis(const TextFile& file) {
  constexpr std::size_t kWidestEdgeRecord = 4;  // Source, target, weight, time.
  Lines lines(file);
  const std::optional<MetisHeader> header = read_metis_header(lines);
  if (!header || header->edges == 0) return false;
  const std::set<std::size_t> widths = sampled_widths(lines);
  // No table is this ragged, so a damaged file is still reported as METIS.
  if (widths.size() > 2 && *widths.rbegin() > kWidestEdgeRecord) return true;
  // Lines of pairs could as well be a size line and an edge list, whose reader asks.
  const bool pairs = widths == std::set<std::size_t>{2} && header->edges == header->vertices;
  if (widths.empty() || pairs) return false;
  if (file.knows_size() && header->vertices > file.least_size()) return false;
  bool has_loops = false;
  try {
    walk_metis(lines, *header,
               [&](Vertex u, Vertex v, std::optional<double>) { has_loops = has_loops || u == v; });
  } catch (const ParseError&) {
    return false;
  }
  // With self-loops, a short edge list can pass by chance.
  return !has_loops || widths.size() > 1;
}

ParsedGraph read_metis(const ReadJob& job) {
  Lines lines(job.file, &job.context);
  const std::optional<MetisHeader> header = read_metis_header(lines);
  if (!header) fail_expecting("the METIS header 'VERTICES EDGES [FMT [NCON]]'", lines.text());
  GraphBuilder builder = numbered_vertices(job, header->vertices, header->place);
  builder.expect_records(
      2 * std::min<std::uint64_t>(header->edges, job.file.likely_size() / kShortestRecordBytes));
  lines.stream(job.tuning.window_bytes(job.context));
  walk_metis(lines, *header, [&builder](Vertex u, Vertex v, std::optional<double> weight) {
    builder.add_record(u, v, weight);
  });
  return {std::move(builder), {.header = true}};
}

}  // namespace mmcc
