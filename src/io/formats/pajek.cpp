// Pajek: "*Vertices N" and their labels, then any number of sections of edges, arcs, lists of
// either, or matrices. The partitions and vectors of a project file are passed over.
#include <fmt/core.h>

#include <map>
#include <string>
#include <utility>

#include "io/common/printable.hpp"
#include "io/formats/declared.hpp"
#include "io/formats/entities.hpp"
#include "io/formats/readers.hpp"
#include "io/records/distances.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// Takes a word, or the text in quotes. Not every writer escapes a quote inside a label, so only
// one that ends a word, and no quotation, closes it.
std::string take_label(Words& words) {
  const std::string_view rest = words.rest();
  if (!rest.starts_with('"')) return decode_entities(words.next());
  bool in_quotation = false;
  for (std::size_t i = 1; i < rest.size(); ++i) {
    if (rest[i] != '"') continue;
    const bool ends_word = i + 1 == rest.size() || is_blank(rest[i + 1]);
    const bool starts_word = !ends_word && (i == 1 || is_blank(rest[i - 1]));
    const bool inner = std::exchange(in_quotation, starts_word) || rest[i - 1] == '\\';
    if (!ends_word || (inner && rest.find('"', i + 1) != std::string_view::npos)) continue;
    words = Words(rest.substr(i + 1));
    std::string label;
    for (std::size_t j = 1; j < i; ++j) {
      if (rest[j] != '\\' || rest[j + 1] != '"' || j + 1 == i) label += rest[j];
    }
    return decode_entities(label);
  }
  throw ParseError(rest.data(), "a quote opens here and never closes");
}

// Drawing options such as "c Blue", or times in brackets, may stand where the weight would.
std::optional<double> pajek_weight(std::string_view word) {
  if (word.empty() || word[0] == '[' || is_comment_mark(word[0]) ||
      is_one_of(word, {"w",  "c",  "p",   "s",    "a",  "ap", "l",  "lp", "lr", "lphi",
                       "lc", "la", "fos", "font", "h1", "h2", "a1", "a2", "k1", "k2"})) {
    return std::nullopt;
  }
  return required_weight(word);
}

bool is_vertex_data(std::string_view keyword) {
  return is_one_of(keyword, {"*partition", "*vector", "*permutation", "*cluster"});
}

class PajekReader {
 public:
  explicit PajekReader(const ReadJob& job)
      : job_(job), lines_(job.file, &job.context), cells_(job.options) {}

  ParsedGraph read() && {
    skip_opening();
    ParsedGraph parsed = read_vertices();
    while (more_) read_section(parsed.builder);
    if (!has_lists_) cells_.drop_padding(parsed.builder);
    parsed.report.header = true;
    parsed.report.unused = std::move(unused_);
    parsed.distance_evidence = cells_.distance_evidence();
    return parsed;
  }

 private:
  void advance() { more_ = lines_.next_content(); }
  std::string_view keyword() const { return Words(lines_.text()).next(); }
  std::string_view arguments() const { return lines_.text().substr(keyword().size()); }
  bool next_in_section() {
    advance();
    return more_ && lines_.text()[0] != '*';
  }

  // Titles, dates and the like, and the partitions that a project may have before its network.
  void skip_opening() {
    advance();
    while (more_ && !is_one_of(keyword(), {"*vertices", "*edges", "*arcs", "*matrix"})) {
      if (is_vertex_data(keyword())) {
        skip_vertex_data();
        continue;
      }
      if (lines_.text()[0] != '*' && !std::exchange(has_title_, true)) {
        job_.context.warn(fmt::format("{}: {} was skipped as a title",
                                      job_.file.locate(lines_.place()), excerpt(lines_.text())));
      }
      advance();
    }
  }

  void skip_vertex_data() {
    unused_.emplace_back(lines_.text());
    if (!next_in_section() && !(more_ && is_one_of(keyword(), {"*vertices"}))) return;
    while (next_in_section()) {
    }
  }

  ParsedGraph read_vertices() {
    const char* const place = lines_.place();
    const std::vector<std::uint64_t> sizes =
        whole_numbers(arguments().substr(0, arguments().find('%')));
    if (!is_one_of(keyword(), {"*vertices"}) || sizes.empty() || sizes.size() > 2 ||
        sizes.back() > sizes[0]) {
      fail_expecting("'*Vertices COUNT'", lines_.text());
    }
    count_ = checked_vertex_count(job_.file, sizes[0], place);
    if (sizes.size() == 2) first_mode_ = static_cast<Vertex>(sizes[1]);
    std::map<Vertex, std::string> labels;
    while (next_in_section()) {
      Words words(lines_.text());
      const Vertex u = numbered_vertex(words.next(), count_);
      if (!labels.emplace(u, take_label(words)).second) {
        throw ParseError(lines_.place(), fmt::format("the vertex {} is declared twice", u + 1));
      }
    }
    if (!more_ && !labels.empty() && labels.size() < count_) {
      throw ParseError(place, fmt::format("{} vertices are declared, but the file ends after {}",
                                          count_, labels.size()));
    }
    const std::string& wanted = job_.options.names;
    if (!is_one_of(wanted, {"", "label"}) && wanted != "id") {
      throw UsageError("--names takes 'label' or 'id' for a Pajek file; got " + excerpt(wanted));
    }
    if (labels.empty()) return {numbered_vertices(job_, count_, place)};
    VertexNames names;
    VertexNames numbers;
    for (Vertex u = 0; u < count_; ++u) {
      numbers.push_back(std::to_string(u + 1));
      const auto found = labels.find(u);
      const bool labelled = found != labels.end() && !found->second.empty();
      names.push_back(labelled ? found->second : numbers[u]);
    }
    return labelled_vertices(job_, "label", names, numbers);
  }

  void read_section(GraphBuilder& builder) {
    const std::string_view word = keyword().substr(0, keyword().find(':'));
    const std::size_t records_before = builder.records().size();
    if (is_one_of(word, {"*edges", "*arcs", "*links"})) {
      read_pairs(builder);
    } else if (is_one_of(word, {"*edgeslist", "*arcslist"})) {
      read_lists(builder);
    } else if (is_one_of(word, {"*matrix"})) {
      return read_cells(builder);
    } else if (is_vertex_data(word)) {
      skip_vertex_data();
    } else if (is_one_of(word, {"*network", "*vertices"})) {
      throw ParseError(lines_.place(), "a second network starts here; save each in its own file");
    } else {
      fail_expecting("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", word);
    }
    has_lists_ = has_lists_ || builder.records().size() != records_before;
  }

  // A line may start with the number of its relation, as in "2: 1 3".
  Words record_words() const {
    Words words(lines_.text());
    if (keyword().ends_with(':')) words.next();
    return words;
  }

  void read_pairs(GraphBuilder& builder) {
    const char* const place = lines_.place();
    const std::vector<std::uint64_t> promised = whole_numbers(arguments());
    std::uint64_t count = 0;
    for (; next_in_section(); ++count) {
      Words words = record_words();
      const Vertex u = numbered_vertex(words.next(), count_);
      const Vertex v = numbered_vertex(words.next(), count_);
      builder.add_record(u, v, pajek_weight(words.next()));
    }
    if (promised.size() == 1 && count < promised[0]) {
      throw ParseError(
          place, fmt::format("{} edges are declared, but the file lists {}", promised[0], count));
    }
  }

  void read_lists(GraphBuilder& builder) {
    while (next_in_section()) {
      Words words = record_words();
      const Vertex u = numbered_vertex(words.next(), count_);
      while (!words.empty()) builder.add_record(u, numbered_vertex(words.next(), count_));
    }
  }

  // Rows may wrap. In a two-mode network they are the first mode, and the columns the second.
  void read_cells(GraphBuilder& builder) {
    const char* const place = lines_.place();
    const std::uint64_t rows = first_mode_ == 0 ? count_ : first_mode_;
    const std::uint64_t columns = count_ - first_mode_;
    std::uint64_t count = 0;
    while (next_in_section()) {
      for (Words words(lines_.text()); !words.empty(); ++count) {
        const double cell = required_weight(words.next());
        if (count >= rows * columns) continue;
        const auto u = static_cast<Vertex>(count / columns);
        const auto v = static_cast<Vertex>(first_mode_ + count % columns);
        if (cells_.admit(u, v, cell)) builder.add_record(u, v, cell);
      }
    }
    if (count != rows * columns) {
      throw ParseError(place, fmt::format("a matrix of {} by {} is declared, but {} cells follow",
                                          rows, columns, count));
    }
  }

  const ReadJob& job_;
  Lines lines_;
  MatrixCells cells_;
  std::vector<std::string> unused_;
  bool has_title_ = false;
  bool has_lists_ = false;  // Some record is not a cell of a matrix.
  bool more_ = false;
  Vertex count_ = 0;
  Vertex first_mode_ = 0;  // Zero unless the network has two modes.
};

}  // namespace

bool is_pajek(const TextFile& file) {
  // A title, a date and the like may come first.
  constexpr int kOpeningLines = 8;
  Lines lines(file);
  for (int i = 0; i < kOpeningLines && lines.next_content(); ++i) {
    Words words(lines.text());
    const std::string_view word = words.next();
    if (is_one_of(word, {"*vertices", "*network"}) && (i == 0 || parse_whole(words.next())))
      return true;
  }
  return false;
}

ParsedGraph read_pajek(const ReadJob& job) { return PajekReader(job).read(); }

}  // namespace mmcc
