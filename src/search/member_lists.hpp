// The members of each cluster, as a list that a vertex joins or leaves in constant time.
#pragma once

#include <span>

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

class MemberLists {
 public:
  MemberLists() = default;

  // Empty lists, for the labels up to count.
  explicit MemberLists(std::size_t count) : links_(count), heads_(count + 1, kEnd) {}

  // Filled in parallel, so the order within a list is left to chance.
  MemberLists(Context& context, std::span<const Label> labels);

  template <typename Visit>
  void for_each(Label label, Visit visit) const {
    for (Vertex u = heads_[label]; u != kEnd; u = links_[u].next) visit(u);
  }

  void add(Vertex u, Label label) {
    Vertex& head = heads_[label];
    links_[u] = {kEnd, head};
    if (head != kEnd) links_[head].previous = u;
    head = u;
  }

  void remove(Vertex u, Label label) {
    const auto [previous, next] = links_[u];
    (previous == kEnd ? heads_[label] : links_[previous].next) = next;
    if (next != kEnd) links_[next].previous = previous;
  }

 private:
  static constexpr Vertex kEnd = ~Vertex{0};

  struct Link {
    Vertex previous;
    Vertex next;
  };

  Array<Link> links_;
  Array<Vertex> heads_;
};

}  // namespace mmcc
