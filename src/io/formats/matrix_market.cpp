// Matrix Market: a banner, a size line, then "ROW COLUMN [VALUE]" entries or a full array by
// columns. Copies in circulation have lost the banner, or shortened or commented out the size
// line. Such a size is believed only if the entries bear it out.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/formats/declared.hpp"
#include "io/formats/readers.hpp"
#include "io/records/distances.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

struct Banner {
  bool present = false;
  bool array = false;
  bool symmetric = false;
  bool skew = false;
};

struct MatrixSize {
  const char* place;
  std::uint64_t rows;
  std::uint64_t columns;
  std::uint64_t entries;
};

std::string_view comment_text(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of("%# \t"), line.size()));
}

// The words after "%%MatrixMarket", which may follow other comments.
std::optional<Words> find_banner(const TextFile& file) {
  for (Lines lines(file); lines.next();) {
    if (lines.text().empty()) continue;
    if (!is_comment_mark(lines.text()[0])) break;
    Words words(comment_text(lines.text()));
    if (!is_one_of(words.next(), {"matrixmarket"})) continue;
    if (lines.text().starts_with("%%") || is_one_of(Words(words).next(), {"matrix"})) return words;
  }
  return std::nullopt;
}

Banner read_banner(const TextFile& file) {
  std::optional<Words> words = find_banner(file);
  Banner banner{.present = words.has_value()};
  while (words && !words->empty()) {
    const std::string_view word = words->next();
    if (is_one_of(word, {"complex", "hermitian"})) {
      throw ParseError(word.data(), "a complex matrix has no signs; give a real or pattern matrix");
    }
    if (is_one_of(word, {"array"})) {
      banner.array = true;
    } else if (is_one_of(word, {"symmetric"})) {
      banner.symmetric = true;
    } else if (is_one_of(word, {"skew-symmetric", "skew"})) {
      banner.skew = true;
    } else if (!is_one_of(word, {"matrix", "coordinate", "pattern", "real", "double", "integer",
                                 "unsigned-integer", "general", "unsymmetric", "asymmetric"})) {
      fail_expecting("a banner such as '%%MatrixMarket matrix coordinate real general'", word);
    }
  }
  return banner;
}

// The last of the opening comments that reads "N N ENTRIES" or, as KONECT has it, "ENTRIES N N".
std::optional<MatrixSize> commented_size(Lines lines) {
  std::optional<MatrixSize> size;
  while (lines.next() && (lines.text().empty() || is_comment_mark(lines.text()[0]))) {
    const std::vector<std::uint64_t> n = whole_numbers(comment_text(lines.text()));
    if (n.size() != 3) continue;
    size = n[0] != n[1] && n[1] == n[2] ? MatrixSize{lines.place(), n[1], n[2], n[0]}
                                        : MatrixSize{lines.place(), n[0], n[1], n[2]};
  }
  return size;
}

std::uint64_t count_entries(Lines lines) {
  std::uint64_t count = 0;
  while (lines.next_content()) ++count;
  return count;
}

MatrixSize size_of_entries(Lines lines) {
  MatrixSize size{lines.place(), 0, 0, 0};
  for (; lines.next_content(); ++size.entries) {
    Words words(lines.text());
    for (int end = 0; end < 2; ++end) {
      size.rows = std::max(size.rows, parse_whole(words.next()).value_or(0));
    }
  }
  size.columns = size.rows;
  return size;
}

// Leaves lines before the first entry.
MatrixSize read_coordinate_size(Lines& lines, const Banner& banner, std::optional<bool> header) {
  const std::optional<MatrixSize> commented = commented_size(lines);
  if (header == false) return commented ? *commented : size_of_entries(lines);
  Lines rest = lines;
  rest.next_content();
  const std::vector<std::uint64_t> n = whole_numbers(rest.text());
  std::optional<MatrixSize> stated;
  if (n.size() == 3) stated = {rest.place(), n[0], n[1], n[2]};
  if (n.size() == 2) stated = {rest.place(), n[0], n[0], n[1]};
  const bool by_the_book = banner.present && n.size() == 3 && !commented;
  if (!header && !by_the_book) {
    const std::uint64_t entries = count_entries(rest);
    const bool fits = stated && stated->entries == entries;
    const bool agrees = commented && fits && stated->rows == commented->rows;
    // A comment may hold any numbers, so a sound size line after a banner comes first.
    const bool is_sound = banner.present && n.size() == 3 && fits && n[0] == n[1];
    if (commented && !is_sound && (commented->entries == entries + 1 || n.size() != 3)) {
      if (!agrees) return *commented;
      if (commented->entries != entries + 1) header = true;
    } else if (fits || (banner.present && n.size() == 3)) {
      header = true;
    }
    if (stated && !header) {
      throw ParseError(rest.place(),
                       fmt::format("this could be an entry or a size line that declares {} entries "
                                   "where {} follow; say which with --no-header or --header",
                                   stated->entries, entries));
    }
  }
  if (!stated) fail_expecting("the size line 'ROWS COLUMNS ENTRIES'", rest.text());
  lines = rest;
  return *stated;
}

MatrixSize read_array_size(Lines& lines, const Banner& banner) {
  lines.next_content();
  const std::vector<std::uint64_t> n = whole_numbers(lines.text());
  if (n.size() != 2) fail_expecting("the size line 'ROWS COLUMNS'", lines.text());
  std::uint64_t entries = n[0] * n[0];
  if (banner.symmetric) entries = (entries + n[0]) / 2;
  if (banner.skew) entries = n[0] * (n[0] - 1) / 2;
  return {lines.place(), n[0], n[1], entries};
}

void add_entry(GraphBuilder& builder, const Banner& banner, Edge at, std::optional<double> value) {
  builder.add_record(at.u, at.v, value);
  if (banner.skew && value) builder.add_record(at.v, at.u, -*value);
}

// These two return the number of entries.
std::uint64_t read_coordinates(Lines& lines, const Banner& banner, const MatrixSize& size,
                               GraphBuilder& builder) {
  std::uint64_t count = 0;
  // Banners are often wrong about whether there are values, so the first entry decides.
  for (bool valued = false; lines.next_content(); ++count) {
    Words words(lines.text());
    const Vertex row = numbered_vertex(words.next(), size.rows);
    const Vertex column = numbered_vertex(words.next(), size.rows);
    if (count == 0) valued = !words.empty() && !is_comment_mark(words.rest()[0]);
    add_entry(builder, banner, {row, column},
              valued ? std::optional(required_weight(words.next())) : std::nullopt);
    expect_line_end(words);
  }
  return count;
}

std::uint64_t read_array(Lines& lines, const Banner& banner, const MatrixSize& size,
                         MatrixCells& cells, GraphBuilder& builder) {
  const auto top_row = [&banner](Vertex column) -> Vertex {
    if (banner.skew) return column + 1;
    return banner.symmetric ? column : 0;
  };
  std::uint64_t count = 0;
  for (Edge at{top_row(0), 0}; lines.next_content();) {
    for (Words words(lines.text()); !words.empty();) {
      const double value = required_weight(words.next());
      if (++count > size.entries) continue;
      if (cells.admit(at.u, at.v, value)) add_entry(builder, banner, at, value);
      if (++at.u == size.rows) at = {top_row(at.v + 1), at.v + 1};
    }
  }
  return count;
}

}  // namespace

bool is_matrix_market(const TextFile& file) { return find_banner(file).has_value(); }

ParsedGraph read_matrix_market(const ReadJob& job) {
  const Banner banner = read_banner(job.file);
  if (banner.array && !job.options.header.value_or(true)) {
    throw UsageError("--no-header does not apply to a Matrix Market array");
  }
  Lines lines(job.file, &job.context);
  const MatrixSize size = banner.array ? read_array_size(lines, banner)
                                       : read_coordinate_size(lines, banner, job.options.header);
  if (size.rows != size.columns) {
    throw ParseError(size.place, fmt::format("the matrix is {} by {}; a graph needs a square one",
                                             size.rows, size.columns));
  }
  const bool has_size_line = lines.position() != job.file.begin();
  GraphBuilder builder = numbered_vertices(job, size.rows, size.place);
  if (!banner.array) {
    builder.expect_records(
        std::min<std::uint64_t>(size.entries, job.file.likely_size() / kShortestRecordBytes));
  }
  MatrixCells cells(job.options);
  lines.stream(job.tuning.window_bytes(job.context));
  const std::uint64_t count = banner.array ? read_array(lines, banner, size, cells, builder)
                                           : read_coordinates(lines, banner, size, builder);
  if (count != size.entries) {
    throw ParseError(size.place, fmt::format("{} entries are declared, but the file lists {}",
                                             size.entries, count));
  }
  if (!banner.symmetric && !banner.skew) cells.drop_padding(builder);
  return {std::move(builder), {.header = has_size_line}, cells.distance_evidence()};
}

}  // namespace mmcc
