#include "bound/neighbourhood.hpp"

#include <utility>

namespace mmcc {

Neighbourhood::Neighbourhood(Graph graph)
    : graph_(std::move(graph)), place_(graph_.vertex_count(), kElsewhere) {}

std::uint64_t Neighbourhood::cost(const Graph& graph, Vertex root) {
  std::uint64_t edges = graph.degree(root);
  for (const Vertex v : graph.neighbours(root)) edges += graph.degree(v);
  return edges;
}

void Neighbourhood::centre_on(Vertex root) {
  for (const Vertex v : graph_.neighbours(root_)) place_[v] = kElsewhere;
  root_ = root;
  const auto neighbours = graph_.neighbours(root);
  for (std::uint32_t i = 0; i < neighbours.size(); ++i) place_[neighbours[i]] = i;
  common_.clear();
  for (const Vertex v : neighbours) {
    std::uint32_t common = 2;  // The root and v.
    for (const Vertex w : graph_.neighbours(v)) common += adjacent(w) ? 1 : 0;
    common_.push_back(common);
  }
}

bool Neighbourhood::peel(std::uint32_t target) {
  const auto neighbours = graph_.neighbours(root_);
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
