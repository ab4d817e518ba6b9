// A cluster with a vertex above the target takes a vertex from another, which may then be in need
// itself and take one from a third, and so on until a cluster can spare one. No move but the last
// lowers the number of vertices in need, so annealing finds long chains only by chance. A
// breadth-first search finds the shortest. Where the clusters are pairs, as on a lattice, these are
// the augmenting paths of a matching.
#include "search/chains.hpp"

#include <algorithm>

#include "core/counting.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

constexpr Vertex kNobody = ~Vertex{0};

// In a larger cluster one vertex seldom stands in for another.
constexpr std::int32_t kMaxChainedSize = 8;

// What testing one pair for an edge costs, in neighbours looked at.
constexpr std::uint64_t kPairWork = 4;

}  // namespace

Patch ChainFinder::find(Vertex root, std::uint32_t target, std::uint64_t max_work,
                        std::uint64_t& work) {
  const Label first = partition_.label(root);
  if (partition_.size(first) > kMaxChainedSize) return {};
  reached_.resize(std::size_t{partition_.count()} + 1, false);
  links_ = {{first, kNobody, 0}};
  reached_[first] = true;
  const std::uint64_t limit = work + max_work;
  bool found = false;
  for (std::uint32_t next = 0; !found && next < links_.size() && work < limit; ++next) {
    found = extend(next, target, work);
  }
  for (const Link& link : links_) reached_[link.label] = false;
  return found ? trace_back() : Patch();
}

void ChainFinder::list_members(const Link& link, std::vector<Member>& members) const {
  members.clear();
  partition_.for_each_member(link.label, [&](Vertex u) {
    if (u == link.lost) return;
    std::uint32_t count = partition_.disagreements(u);
    if (link.lost != kNobody) count = adjacent(graph_, u, link.lost) ? count + 1 : count - 1;
    members.push_back({u, count});
  });
}

bool ChainFinder::can_take(Vertex v, std::uint32_t target) const {
  std::uint32_t own = graph_.degree(v);
  for (const auto [u, count] : members_) {
    const bool alike = adjacent(graph_, u, v);
    if ((alike ? count - 1 : count + 1) > target) return false;
    own = alike ? own - 1 : own + 1;
  }
  return own <= target;
}

// Adds a link for each vertex that would satisfy the cluster. True if the latest ends the chain.
bool ChainFinder::extend(std::uint32_t last, std::uint32_t target, std::uint64_t& work) {
  list_members(links_[last], members_);
  const Member worst = std::ranges::min(members_, [](Member a, Member b) {
    return outranks({a.disagreements, a.vertex}, {b.disagreements, b.vertex});
  });
  if (worst.disagreements > target + 1) return false;
  for (const Vertex v : graph_.neighbours(worst.vertex)) {
    const Label label = partition_.label(v);
    work += kPairWork * (members_.size() + 1);
    if (reached_[label] || partition_.size(label) > kMaxChainedSize || !can_take(v, target))
      continue;
    reached_[label] = true;
    links_.push_back({label, v, last});
    list_members(links_.back(), left_behind_);
    if (std::ranges::all_of(left_behind_, [&](Member u) { return u.disagreements <= target; })) {
      return true;
    }
  }
  return false;
}

Patch ChainFinder::trace_back() {
  Patch patch;
  Vertex taken = kNobody;
  for (Link link = links_.back();; link = links_[link.earlier]) {
    std::vector<Vertex> cluster;
    partition_.for_each_member(link.label, [&](Vertex u) {
      if (u != link.lost) cluster.push_back(u);
    });
    if (taken != kNobody) cluster.push_back(taken);
    if (!cluster.empty()) patch.push_back(std::move(cluster));
    taken = link.lost;
    if (taken == kNobody) return patch;
  }
}

}  // namespace mmcc
