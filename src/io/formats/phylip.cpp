// PHYLIP's distance matrix: the number of vertices, then a name and its distances for each. The
// matrix is square or a triangle, and a long row may go on in further lines.
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "io/common/printable.hpp"
#include "io/formats/declared.hpp"
#include "io/formats/readers.hpp"
#include "io/records/distances.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

struct PhylipRow {
  const char* place = nullptr;
  std::string_view name{};
  std::vector<double> distances{};
};

// The columns that a row gives.
enum class Shape { kSquare, kLower, kLowerWithDiagonal, kUpper };

class PhylipRows {
 public:
  PhylipRows(const TextFile& file, Context* context) : lines_(file, context) {}

  std::optional<std::uint64_t> read_count() {
    if (!lines_.next_content()) return std::nullopt;
    return parse_whole(lines_.text());
  }
  const char* place() const { return lines_.place(); }

  // A name runs to a tab, or else to the first number after its first word.
  std::optional<PhylipRow> next() {
    if (!next_filled(lines_)) return std::nullopt;
    const std::string_view line = lines_.text();
    PhylipRow row{line.data()};
    Words words(line.substr(std::min(line.find('\t'), line.size())));
    if (words.empty() || std::ranges::any_of(line.substr(0, line.find('\t')), is_blank)) {
      words = Words(line);
      words.next();
      while (!words.empty() && !starts_numbers(words)) words.next();
    }
    row.name = {line.data(), words.rest().data()};
    while (is_blank(row.name.back())) row.name.remove_suffix(1);
    for (;;) {
      while (!words.empty()) row.distances.push_back(required_weight(words.next()));
      Lines ahead = lines_;
      if (!next_filled(ahead) || !continues_row(ahead.text())) return row;
      lines_ = ahead;
      words = Words(lines_.text());
    }
  }

 private:
  static bool next_filled(Lines& lines) {
    while (lines.next()) {
      if (!lines.text().empty()) return true;
    }
    return false;
  }

  // In "strain 12  0.1 0.2", the 12 belongs to the name.
  static bool starts_numbers(Words words) {
    const std::string_view first = words.next();
    const bool ends_name = parse_id(first) && first != "0" && !words.empty() &&
                           words.rest().data() > first.data() + first.size() + 1 &&
                           !is_blank(*(first.data() - 2));
    return parse_weight(first) && !ends_name;
  }

  // Such a line is indented, and never the file's first.
  static bool continues_row(std::string_view line) {
    return is_blank(*(line.data() - 1)) && parse_weight(Words(line).next());
  }

  Lines lines_;
};

std::optional<Shape> shape_of(const PhylipRow& first, std::uint64_t count) {
  const std::size_t size = first.distances.size();
  if (size == count) return Shape::kSquare;
  if (size == 0) return Shape::kLower;
  if (size == 1 && first.distances[0] == 0) return Shape::kLowerWithDiagonal;
  if (size + 1 == count) return Shape::kUpper;
  return std::nullopt;
}

std::uint64_t row_length(Shape shape, std::uint64_t row, std::uint64_t count) {
  if (shape == Shape::kSquare) return count;
  if (shape == Shape::kUpper) return count - 1 - row;
  return shape == Shape::kLower ? row : row + 1;
}

}  // namespace

bool is_phylip(const TextFile& file) {
  constexpr std::uint64_t kSampledRows = 4;
  PhylipRows rows(file, nullptr);
  const std::uint64_t count = rows.read_count().value_or(0);
  if (count < 2) return false;
  try {
    std::optional<Shape> shape;
    for (std::uint64_t i = 0; i < std::min(count, kSampledRows); ++i) {
      const std::optional<PhylipRow> row = rows.next();
      if (row && i == 0) shape = shape_of(*row, count);
      if (!row || !shape || row->distances.size() != row_length(*shape, i, count)) return false;
    }
    return count > kSampledRows || !rows.next();
  } catch (const ParseError&) {
    return false;
  }
}

ParsedGraph read_phylip(const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!options.max_weight && !options.min_weight && !options.weighting) {
    job.file.fail(
        "a PHYLIP matrix holds distances; say up to which distance a pair is alike, with "
        "--max-weight, or keep them as costs, with --threshold and --distances");
  }
  PhylipRows rows(job.file, &job.context);
  const std::optional<std::uint64_t> declared = rows.read_count();
  const char* const size_line = rows.place();
  if (!declared) throw ParseError(size_line, "expected the number of vertices, alone on a line");
  const Vertex count = checked_vertex_count(job.file, *declared, size_line);
  GraphBuilder builder(job.context, job.file);
  MatrixCells cells(options);
  std::optional<Shape> shape;
  Vertex u = 0;
  for (; const std::optional<PhylipRow> row = rows.next(); ++u) {
    job.context.throw_if_cancelled();
    if (u == count)
      throw ParseError(row->place, fmt::format("{} rows are declared, but more follow", count));
    if (u == 0) shape = shape_of(*row, count);
    const std::uint64_t length = shape ? row_length(*shape, u, count) : count;
    if (row->distances.size() != length) {
      throw ParseError(row->place, fmt::format("expected {} distances for {}; got {}", length,
                                               excerpt(row->name), row->distances.size()));
    }
    if (!is_utf8(row->name) || builder.declare(row->name) != u) {
      throw ParseError(row->place, "the name " + excerpt(row->name) + " is damaged or repeated");
    }
    Vertex v = shape == Shape::kUpper ? u + 1 : 0;
    for (const double distance : row->distances) {
      // Unlike a table's, every zero here is a distance, unless a whole triangle is padding.
      cells.admit(u, v, distance);
      builder.add_record(u, v++, distance);
    }
  }
  if (u < count) {
    throw ParseError(size_line, fmt::format("{} rows are declared, but the file has {}", count, u));
  }
  if (shape == Shape::kSquare) cells.drop_padding(builder);
  return {std::move(builder), {.header = true}, "a PHYLIP matrix holds distances"};
}

}  // namespace mmcc
