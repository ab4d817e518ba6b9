#include "bound/certificate/twin.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <sstream>

namespace mmcc::test {
namespace {

std::string sum_line(char kind, const TwinChecker::Terms& terms) {
  std::string line(1, kind);
  for (const checker::Term& term : terms) {
    line +=
        fmt::format(" {}*{}{}:{}", term.weight, term.inside ? 'i' : 'o', term.where, term.vertex);
  }
  return line + '\n';
}

std::istringstream next_line(std::istream& text) {
  std::string line;
  std::getline(text, line);
  return std::istringstream(line);
}

TwinChecker::Pins with_pin(TwinChecker::Pins pins, Vertex u, unsigned cluster) {
  pins.push_back({u, cluster});
  return pins;
}

}  // namespace

TwinChecker::TwinChecker(const Graph& graph, std::int64_t target)
    : graph_(graph), n_(graph.vertex_count()), target_(target), closed_(n_, std::vector<int>(n_)) {
  for (Vertex u = 0; u < n_; ++u) {
    closed_[u][u] = 1;
    for (const Vertex v : graph.neighbours(u)) closed_[u][v] = 1;
  }
}

unsigned TwinChecker::clusters(const Pins& pins) {
  unsigned count = 0;
  for (const checker::Pin& pin : pins) count = std::max(count, pin.cluster + 1);
  return count;
}

bool TwinChecker::refuted(const Table& table) {
  return std::ranges::any_of(table, [](const auto& row) { return std::ranges::max(row) == 0; });
}

TwinChecker::Table TwinChecker::with_case(Table table, Vertex u, unsigned choice, bool taken) {
  for (unsigned c = 0; c < table[u].size(); ++c) {
    if ((c == choice) != taken) table[u][c] = 0;
  }
  return table;
}

TwinChecker::Table TwinChecker::peeled(const Pins& pins) const {
  Table table(n_, std::vector<int>(clusters(pins) + 1, 1));
  for (const auto [v, c] : pins) table = with_case(std::move(table), v, c, true);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto [v, c] : pins) {
      for (Vertex u = 0; u < n_; ++u) {
        if (table[u][c] == 0) continue;
        int forced = 0;
        for (Vertex w = 0; w < n_; ++w) {
          const int ends = closed_[u][w] + closed_[v][w];
          if (ends == 1 || table[w][c] == 0) forced += ends;
        }
        if (forced <= 2 * target_) continue;
        table[u][c] = 0;
        changed = true;
      }
    }
  }
  return table;
}

bool TwinChecker::applies(const Table& table, const checker::Term& term) {
  const std::vector<int>& row = table[term.vertex];
  const std::size_t none = row.size() - 1;
  if (term.inside) {
    return term.where < none && row[term.where] == 1 && std::ranges::count(row, 1) == 1;
  }
  for (unsigned c = 0; c < none; ++c) {
    if ((term.where >> c & 1) != 0 && row[c] == 1) return false;
  }
  return true;
}

// A choice's cost is the weight of the disagreements that it gives to the terms' vertices.
TwinChecker::Table TwinChecker::narrowed(Table table, const Terms& terms) const {
  if (refuted(table)) return table;
  const std::size_t none = table[0].size() - 1;
  std::vector<std::vector<std::int64_t>> cost(n_, std::vector<std::int64_t>(none + 1));
  std::vector<std::int64_t> least(n_, std::numeric_limits<std::int64_t>::max());
  std::int64_t slack = 0;
  for (const checker::Term& term : terms) slack += term.weight * target_;
  for (Vertex u = 0; u < n_; ++u) {
    for (unsigned c = 0; c <= none; ++c) {
      for (const checker::Term& term : terms) {
        const bool alike = closed_[term.vertex][u] == 1;
        const bool disagrees = term.inside ? alike != (c == term.where)
                                           : alike && c < none && (term.where >> c & 1) != 0;
        if (disagrees) cost[u][c] += term.weight;
      }
      if (table[u][c] == 1) least[u] = std::min(least[u], cost[u][c]);
    }
    slack -= least[u];
  }
  for (Vertex u = 0; u < n_; ++u) {
    for (unsigned c = 0; c <= none; ++c) {
      if (cost[u][c] - least[u] > slack) table[u][c] = 0;
    }
  }
  return table;
}

TwinChecker::Terms TwinChecker::random_terms(const Table& table, Random& random) {
  Terms all;
  const std::size_t none = table[0].size() - 1;
  for (Vertex u = 0; u < table.size(); ++u) {
    std::uint64_t outside = 0;
    for (unsigned c = 0; c < none; ++c) {
      const checker::Term inside{1 + random.below(4), true, c, u};
      if (applies(table, inside)) all.push_back(inside);
      if (table[u][c] == 0) outside |= checker::only(c);
    }
    // Rows from outside are many and mostly weak. A bit that names no cluster has no effect.
    if (outside != 0 && random.below(4) == 0) {
      all.push_back(
          {1 + random.below(2), false, outside | std::uint64_t{random.below(2)} << none, u});
    }
  }
  random.shuffle(all);
  all.resize(std::min<std::size_t>(all.size(), 1 + random.below(3)));
  return all;
}

std::string TwinChecker::random_proof(Random& random) const {
  return fmt::format("mmcc-certificate 1 {} {}\nh {}\n", n_, graph_.edge_count(), target_) +
         outer_text({}, random);
}

// Vertex i is the pin at depth i.
std::string TwinChecker::outer_text(const Pins& pins, Random& random) const {
  constexpr int kInnerDepth = 3;
  const auto next = static_cast<Vertex>(pins.size());
  if (!pins.empty()) {
    std::string text = "k\n";
    if (write_inner(peeled(pins), kInnerDepth, random, text)) return text;
    if (next == n_) return "k\nx\n";
  }
  std::string text = fmt::format("v {}\n", next);
  for (unsigned c = 0; c <= clusters(pins); ++c)
    text += outer_text(with_pin(pins, next, c), random);
  return text;
}

bool TwinChecker::write_inner(Table table, int depth, Random& random, std::string& text) const {
  if (!refuted(table)) {
    const Terms terms = random_terms(table, random);
    table = narrowed(table, terms);
    if (refuted(table) && random.below(2) == 0) {
      text += sum_line('x', terms);
      return true;
    }
    text += sum_line('s', terms);
  }
  if (refuted(table) && (depth == 0 || random.below(8) != 0)) {
    text += "x\n";
    return true;
  }
  if (depth == 0) return false;
  const Vertex u = random.below(n_);
  const unsigned choice = random.below(table[u].size());
  const bool taken = random.below(2) == 0;
  text += fmt::format("b {}:{} {:d}\n", choice, u, taken);
  return write_inner(with_case(table, u, choice, taken), depth - 1, random, text) &&
         write_inner(with_case(table, u, choice, !taken), depth - 1, random, text);
}

std::optional<std::uint32_t> TwinChecker::verify(const Graph& graph, const std::string& text) {
  std::istringstream lines(text);
  if (next_line(lines).str() !=
      fmt::format("mmcc-certificate 1 {} {}", graph.vertex_count(), graph.edge_count())) {
    return std::nullopt;
  }
  char kind = 0;
  std::int64_t target = 0;
  next_line(lines) >> kind >> target;
  if (kind != 'h' || !TwinChecker(graph, target).reads_outer(lines, {}) || lines >> kind) {
    return std::nullopt;
  }
  return target + 1;
}

bool TwinChecker::reads_outer(std::istream& text, const Pins& pins) const {
  char kind = 0;
  Vertex u = 0;
  next_line(text) >> kind >> u;
  if (kind == 'k') return !pins.empty() && reads_inner(text, peeled(pins));
  if (kind != 'v' || u >= n_) return false;
  for (unsigned c = 0; c <= clusters(pins); ++c) {
    if (!reads_outer(text, with_pin(pins, u, c))) return false;
  }
  return true;
}

bool TwinChecker::reads_inner(std::istream& text, const Table& table) const {
  std::istringstream line = next_line(text);
  char kind = 0;
  char mark = 0;
  line >> kind;
  if (kind == 'b') {
    unsigned choice = 0;
    Vertex u = 0;
    int side = 0;
    line >> choice >> mark >> u >> side;
    return u < n_ && choice < table[u].size() && side <= 1 &&
           reads_inner(text, with_case(table, u, choice, side == 1)) &&
           reads_inner(text, with_case(table, u, choice, side == 0));
  }
  Terms terms;
  char row = 0;
  for (checker::Term term{};
       line >> term.weight >> mark >> row >> term.where >> mark >> term.vertex;) {
    term.inside = row == 'i';
    if (term.weight < 1 || term.weight >= 1 << 24 || term.vertex >= n_) return false;
    if (!refuted(table) && !applies(table, term)) return false;
    terms.push_back(term);
  }
  const Table after = narrowed(table, terms);
  return kind == 's' ? reads_inner(text, after) : kind == 'x' && refuted(after);
}

}  // namespace mmcc::test
