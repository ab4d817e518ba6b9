// Peeling. A neighbour that shares too little with the root cannot be in its cluster, and once it
// is dropped the others share less. The common neighbours are counted once for each root and only
// lowered after that, as in a k-core decomposition, so a target costs at most one pass over the
// neighbours' edges.
#include "bound/peeling/neighbourhood.hpp"

#include <cassert>
#include <utility>

namespace mmcc {

Neighbourhood::Neighbourhood(Graph graph)
    : graph_(std::move(graph)),
      marks_(graph_.vertex_count() / kWordBits + 1),
      place_(graph_.vertex_count()) {}

std::uint64_t Neighbourhood::cost(const Graph& graph, Vertex root) {
  std::uint64_t edges = graph.degree(root);
  for (const Vertex v : graph.neighbours(root)) edges += graph.degree(v);
  return edges;
}

void Neighbourhood::centre_on(Vertex root) {
  for (const Vertex v : graph_.neighbours(root_)) marks_[v / kWordBits] = 0;
  root_ = root;
  const auto neighbours = graph_.neighbours(root);
  // Far enough for a row to arrive from memory while those before it are counted.
  constexpr std::size_t kRowsAhead = 16;
  const auto request_row = [&](std::size_t i) __attribute__((always_inline)) {
    if (i >= neighbours.size()) return;
    const auto row = graph_.neighbours(neighbours[i]);
    __builtin_prefetch(row.data());
    __builtin_prefetch(row.data() + row.size());
  };
  for (std::size_t i = 0; i < kRowsAhead; ++i) request_row(i);
  for (std::uint32_t i = 0; i < neighbours.size(); ++i) {
    marks_[neighbours[i] / kWordBits] |= std::uint64_t{1} << (neighbours[i] % kWordBits);
    place_[neighbours[i]] = i;
  }
  common_.clear();
  for (const Vertex v : neighbours) {
    request_row(common_.size() + kRowsAhead);
    std::uint32_t common = 2;  // The root and v.
    for (const Vertex w : graph_.neighbours(v)) common += adjacent(w) ? 1 : 0;
    common_.push_back(common);
  }
}

bool Neighbourhood::peel(std::uint32_t target) {
  const auto neighbours = graph_.neighbours(root_);
  assert(common_.size() == neighbours.size() && "centre_on() comes first");
  shared_ = common_;
  dropped_.assign(neighbours.size(), 0);
  queue_.clear();
  const auto check = [&](std::uint32_t place) {
    if (pair_cost(neighbours[place], shared_[place]) <= 2 * std::uint64_t{target}) return;
    dropped_[place] = 1;
    queue_.push_back(neighbours[place]);
  };
  for (std::uint32_t place = 0; place < neighbours.size(); ++place) check(place);
  for (std::size_t next = 0; next < queue_.size() && queue_.size() <= target; ++next) {
    for (const Vertex w : graph_.neighbours(queue_[next])) {
      if (!kept(w)) continue;
      assert(shared_[place_[w]] > 2 && "the root and w itself are always shared");
      --shared_[place_[w]];
      check(place_[w]);
    }
  }
  return queue_.size() <= target;
}

std::uint32_t Neighbourhood::bound(Context& context, std::uint32_t lower, std::uint32_t upper) {
  if (lower >= upper || peel(lower)) return lower;
  for (++lower; lower < upper;) {
    context.throw_if_cancelled();
    const std::uint32_t middle = lower + (upper - lower) / 2;
    if (peel(middle)) {
      upper = middle;
    } else {
      lower = middle + 1;
    }
  }
  return lower;
}

}  // namespace mmcc
