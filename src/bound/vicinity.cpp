#include "bound/vicinity.hpp"

#include <algorithm>
#include <utility>

namespace mmcc {

VicinityCutter::Mark& VicinityCutter::touch(Vertex v) {
  Mark& mark = marks_[v];
  if (mark.shared == 0 && mark.hits == 0 && !mark.candidate) touched_.push_back(v);
  return mark;
}

bool VicinityCutter::excluded(const Neighbourhood& around, std::uint32_t target, Vertex v) const {
  if (v == around.root()) return false;
  if (around.adjacent(v)) return !around.kept(v);
  return around.pair_cost(v, marks_[v].shared) > 2 * std::uint64_t{target};
}

// The root, its neighbours, and then the vertices two steps away that are most like it.
std::vector<Vertex> VicinityCutter::choose_candidates(const Neighbourhood& around,
                                                      std::uint32_t target, std::uint32_t limit) {
  const Graph& graph = around.graph();
  std::vector<Vertex> chosen{around.root()};
  for (const Vertex v : graph.neighbours(around.root())) {
    if (!around.kept(v)) continue;
    chosen.push_back(v);
    for (const Vertex w : graph.neighbours(v)) ++touch(w).shared;
  }
  std::vector<std::pair<std::uint64_t, Vertex>> further;
  for (const Vertex v : touched_) {
    if (v == around.root() || around.adjacent(v) || excluded(around, target, v)) continue;
    further.emplace_back(around.pair_cost(v, marks_[v].shared), v);
  }
  std::ranges::sort(further);
  for (const auto& [cost, v] : further) chosen.push_back(v);
  chosen.resize(std::min<std::size_t>(chosen.size(), limit));
  return chosen;
}

Vicinity VicinityCutter::cut(const Neighbourhood& around, std::uint32_t target, std::uint32_t limit,
                             std::uint64_t& work) {
  const Graph& graph = around.graph();
  for (const Vertex v : touched_) marks_[v] = {};
  touched_.clear();

  Vicinity vicinity;
  vicinity.vertices = choose_candidates(around, target, limit);
  std::vector<Vertex>& vertices = vicinity.vertices;
  vicinity.candidates = static_cast<std::uint32_t>(vertices.size());
  for (std::uint32_t place = 0; place < vicinity.candidates; ++place) {
    Mark& mark = touch(vertices[place]);
    mark.candidate = true;
    mark.place = place;
    for (const Vertex w : graph.neighbours(vertices[place])) ++touch(w).hits;
  }
  for (const Vertex v : touched_) {
    if (vertices.size() == std::size_t{vicinity.candidates} + limit) break;
    if (marks_[v].hits > target && excluded(around, target, v)) vertices.push_back(v);
  }

  vicinity.words = (vicinity.candidates + 63) / 64;
  vicinity.rows.assign(vertices.size() * vicinity.words, 0);
  vicinity.lost.assign(vertices.size(), 0);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const auto set = [&](std::size_t place) {
      vicinity.rows[i * vicinity.words + place / 64] |= std::uint64_t{1} << (place % 64);
    };
    if (i < vicinity.candidates) set(i);
    for (const Vertex w : graph.neighbours(vertices[i])) {
      if (marks_[w].candidate) {
        set(marks_[w].place);
      } else if (excluded(around, target, w)) {
        ++vicinity.lost[i];
      }
    }
    work += 3 * std::uint64_t{graph.degree(vertices[i])} + vicinity.words;
  }
  work += 4 * touched_.size();
  return vicinity;
}

std::vector<Vertex> VicinityCutter::rivals(const Neighbourhood& around, std::uint32_t target,
                                           std::size_t count) const {
  const Graph& graph = around.graph();
  std::vector<Vertex> found;
  for (const Vertex v : touched_) {
    if (v == around.root() || graph.degree(v) <= target) continue;
    if (marks_[v].candidate || excluded(around, target, v)) found.push_back(v);
  }
  std::ranges::stable_sort(found, std::greater{}, [&](Vertex v) { return graph.degree(v); });
  found.resize(std::min(found.size(), count));
  return found;
}

}  // namespace mmcc
