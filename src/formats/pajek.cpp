// Pajek: "*Vertices N" and their labels, then any number of sections of edges, arcs, lists of
// either, or matrices. The partitions and vectors of a project file are passed over.
#include <fmt/core.h>

#include <map>
#include <string>
#include <utility>

#include "formats/declared.hpp"
#include "formats/entities.hpp"
#include "formats/readers.hpp"
#include "formats/words.hpp"
#include "io/numbers.hpp"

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

class PajekReader {
 public:
  explicit PajekReader(const ReadJob& job) : job_(job), lines_(job.file, &job.context) {}

  GraphBuilder read() && {
    advance();
    if (is_one_of(keyword(), {"*network"})) advance();
    while (is_one_of(keyword(), {"*description"})) advance();
    GraphBuilder builder = read_vertices();
    while (more_) read_section(builder);
    return builder;
  }

 private:
  void advance() { more_ = lines_.next_content(); }
  std::string_view keyword() const { return Words(lines_.text()).next(); }
  std::string_view arguments() const { return lines_.text().substr(keyword().size()); }
  bool next_in_section() {
    advance();
    return more_ && lines_.text()[0] != '*';
  }

  GraphBuilder read_vertices() {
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
    if (labels.empty()) return numbered_vertices(job_, count_, place);
    VertexNames names;
    for (Vertex u = 0; u < count_; ++u) {
      const auto found = labels.find(u);
      const bool labelled = found != labels.end() && !found->second.empty();
      names.push_back(labelled ? found->second : std::to_string(u + 1));
    }
    std::optional<GraphBuilder> builder = named_vertices(job_, names);
    return builder ? std::move(*builder) : numbered_vertices(job_, count_, place);
  }

  void read_section(GraphBuilder& builder) {
    const std::string_view word = keyword().substr(0, keyword().find(':'));
    if (is_one_of(word, {"*edges", "*arcs", "*links"})) {
      read_pairs(builder);
    } else if (is_one_of(word, {"*edgeslist", "*arcslist"})) {
      read_lists(builder);
    } else if (is_one_of(word, {"*matrix"})) {
      read_cells(builder);
    } else if (is_one_of(word, {"*partition", "*vector", "*permutation", "*cluster"})) {
      if (!next_in_section() && !(more_ && is_one_of(keyword(), {"*vertices"}))) return;
      while (next_in_section()) {
      }
    } else if (is_one_of(word, {"*network", "*vertices"})) {
      throw ParseError(lines_.place(), "a second network starts here; save each in its own file");
    } else {
      fail_expecting("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", word);
    }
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
        if (count >= rows * columns || !is_matrix_record(cell, job_.options)) continue;
        builder.add_record(static_cast<Vertex>(count / columns),
                           static_cast<Vertex>(first_mode_ + count % columns), cell);
      }
    }
    if (count != rows * columns) {
      throw ParseError(place, fmt::format("a matrix of {} by {} is declared, but {} cells follow",
                                          rows, columns, count));
    }
  }

  const ReadJob& job_;
  Lines lines_;
  bool more_ = false;
  Vertex count_ = 0;
  Vertex first_mode_ = 0;  // Zero unless the network has two modes.
};

}  // namespace

bool is_pajek(const TextFile& file) {
  return is_one_of(Words(first_content_line(file)).next(), {"*vertices", "*network"});
}

ParsedGraph read_pajek(const ReadJob& job) { return {PajekReader(job).read(), true}; }

}  // namespace mmcc
