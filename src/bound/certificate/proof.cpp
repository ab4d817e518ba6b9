// Walks a certificate, whose format is in docs/certificates.md. It is a tree of cases in preorder.
// The cases of each split cover every clustering, and the walk makes them itself, so a file cannot
// leave one out. Each leaf must be refuted by the rules. Then no clustering meets the target.
#include "bound/certificate/proof.hpp"

#include <fmt/core.h>

#include <limits>
#include <vector>

#include "bound/certificate/rules.hpp"
#include "io/common/printable.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc::checker {
namespace {

// Of each of the two trees. Real proofs are some hundreds deep.
constexpr std::size_t kMaxDepth = 100'000;
// So that the bound, which is one more, fits its type.
constexpr std::int64_t kMaxTarget = std::numeric_limits<std::uint32_t>::max() - 1;
constexpr std::uint64_t kMaxWhole = std::numeric_limits<std::uint64_t>::max();

template <typename Number>
Number number_in(std::string_view word, std::string_view what, Number low, Number high) {
  const std::optional<Number> number = parse_whole<Number>(word);
  if (number && low <= *number && *number <= high) return *number;
  fail_expecting(fmt::format("{} from {} to {}", what, low, high), word);
}

// Removes the part of word up to the mark, and returns it without the mark.
std::string_view cut_at(std::string_view& word, char mark, std::string_view form) {
  const std::size_t at = word.find(mark);
  if (at == std::string_view::npos) fail_expecting(form, word);
  const std::string_view head = word.substr(0, at);
  word.remove_prefix(at + 1);
  return head;
}

class Proof {
 public:
  Proof(Context& context, const Graph& graph, const TextFile& file)
      : context_(context), graph_(graph), lines_(file, &context), domains_(graph) {}

  std::uint32_t check() {
    check_header();
    if (const std::string_view kind = start_line(); kind != "h") fail_expecting("'h'", kind);
    // An empty graph has no vertex to split on, and its optimum is 0.
    const bool empty = graph_.vertex_count() == 0;
    const auto target =
        number_in<std::int64_t>(words_.next(), "a target", -1, empty ? -1 : kMaxTarget);
    end_line();
    Rules rules(context_, graph_, target, domains_);
    if (!empty) check_outer_tree(rules);
    if (find_line()) fail("there is text after the end of the proof");
    return static_cast<std::uint32_t>(target + 1);
  }

 private:
  void check_header() {
    if (!find_line() || words_.next() != "mmcc-certificate") {
      fail("this is not a certificate: it does not start with 'mmcc-certificate'");
    }
    if (const auto version = number_in<std::uint64_t>(words_.next(), "a version", 0, kMaxWhole);
        version != 1) {
      fail(fmt::format("the certificate has version {}, and this mmcc reads version 1", version));
    }
    const auto vertices = number_in<std::uint64_t>(words_.next(), "a vertex count", 0, kMaxWhole);
    const auto edges = number_in<std::uint64_t>(words_.next(), "an edge count", 0, kMaxWhole);
    end_line();
    if (vertices != graph_.vertex_count() || edges != graph_.edge_count()) {
      fail(
          fmt::format("the certificate is for a graph of {} vertices and {} edges, but this one "
                      "has {} and {}",
                      vertices, edges, graph_.vertex_count(), graph_.edge_count()));
    }
  }

  // A vertex is in one of the open clusters, or opens the next.
  void check_outer_tree(Rules& rules) {
    std::vector<Pin> pins;
    std::vector<Domains::Mark> before;  // Each pin.
    while (true) {
      const std::string_view kind = start_line();
      if (kind == "v") {
        if (domains_.clusters() == kMaxClusters) {
          fail(fmt::format("the proof opens more than {} clusters", kMaxClusters));
        }
        check_depth(pins.size());
        pins.push_back({vertex(words_.next()), 0});
        before.push_back(domains_.mark());
        end_line();
      } else if (kind == "k" && !pins.empty()) {
        end_line();
        check_inner_tree(rules);
        while (pins.back().cluster == before.back().clusters) {
          pins.pop_back();
          before.pop_back();
          if (pins.empty()) return;
        }
        ++pins.back().cluster;
        domains_.undo(before.back());
      } else {
        fail_expecting(pins.empty() ? "'v'" : "'v' or 'k'", kind);
      }
      if (pins.back().cluster == domains_.clusters()) domains_.open_cluster();
      rules.add_pin(pins);
    }
  }

  // A vertex takes one choice, or does not.
  void check_inner_tree(Rules& rules) {
    struct Case {
      Domains::Mark before;
      Vertex vertex;
      Choices kept;
    };
    std::vector<Case> waiting;
    while (true) {
      const std::string_view kind = start_line();
      if (kind == "b") {
        check_depth(waiting.size());
        std::string_view word = words_.next();
        const Choices choice = only(
            number_in(cut_at(word, ':', "CHOICE:VERTEX"), "a choice", 0U, domains_.clusters()));
        const Vertex u = vertex(word);
        const Choices first = number_in(words_.next(), "a side", 0, 1) == 1 ? choice : ~choice;
        end_line();
        waiting.push_back({domains_.mark(), u, ~first});
        domains_.keep(u, first);
      } else if (kind == "s") {
        add_terms(rules, true);
      } else if (kind == "x") {
        add_terms(rules, false);
        if (!domains_.refuted()) fail_step("this line is not a contradiction");
        if (waiting.empty()) return;
        domains_.undo(waiting.back().before);
        domains_.keep(waiting.back().vertex, waiting.back().kept);
        waiting.pop_back();
      } else {
        fail_expecting("'b', 's' or 'x'", kind);
      }
    }
  }

  // Below a refuted node, terms need only be well formed.
  void add_terms(Rules& rules, bool narrow) {
    terms_.clear();
    while (!words_.empty()) {
      if (terms_.size() == kMaxTerms) fail(fmt::format("a sum has over {} terms", kMaxTerms));
      const std::string_view word = words_.next();
      terms_.push_back(term(word));
      if (!domains_.refuted() && !rules.applies(terms_.back())) {
        fail_step(fmt::format("the vertex of {} is not known to be there", excerpt(word)));
      }
    }
    if (!domains_.refuted()) rules.add_up(terms_, narrow);
  }

  Term term(std::string_view word) const {
    const auto weight = number_in<std::int64_t>(cut_at(word, '*', "a term such as 2*i0:5"),
                                                "a weight", 1, kMaxWeight);
    const bool inside = word.starts_with('i');
    if (!inside && !word.starts_with('o')) fail_expecting("a row that starts with i or o", word);
    const auto where = number_in<std::uint64_t>(cut_at(word, ':', "a row such as i0:5").substr(1),
                                                inside ? "a cluster" : "a set of clusters", 0,
                                                inside ? kMaxClusters - 1 : kMaxWhole);
    return {weight, inside, where, vertex(word)};
  }

  Vertex vertex(std::string_view word) const {
    return number_in<Vertex>(word, "a vertex", 0, graph_.vertex_count() - 1);
  }

  void check_depth(std::size_t depth) const {
    if (depth == kMaxDepth) fail(fmt::format("the proof is over {} cases deep", kMaxDepth));
  }

  // Moves to the next line that is not empty, if there is one.
  bool find_line() {
    context_.throw_if_cancelled();
    while (lines_.next()) {
      words_ = Words(lines_.text());
      if (!words_.empty()) return true;
    }
    return false;
  }

  std::string_view start_line() {
    if (!find_line()) fail("the file ends before the proof does, so it may have been cut short");
    return words_.next();
  }

  void end_line() const {
    if (!words_.empty()) fail_expecting("the end of the line", words_.rest());
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw ParseError(lines_.place(), cause);
  }

  [[noreturn]] void fail_step(std::string_view cause) const {
    fail(
        fmt::format("the proof fails: {}; it is damaged, or is for another graph or another order "
                    "of the vertices",
                    cause));
  }

  Context& context_;
  const Graph& graph_;
  Lines lines_;
  Words words_{lines_.text()};
  Domains domains_;
  std::vector<Term> terms_;
};

}  // namespace

std::uint32_t check_proof(Context& context, const Graph& graph, const TextFile& file) {
  return Proof(context, graph, file).check();
}

}  // namespace mmcc::checker
