// Mends a vertex by a chain of moves along a plateau.
#pragma once

#include "search/partition.hpp"

namespace mmcc {

// One thread's scratch space.
class ChainFinder {
 public:
  ChainFinder(const Graph& graph, const Partition& partition)
      : graph_(graph), partition_(partition) {}

  // A patch that holds root and leaves none of its vertices above target; empty if none is found
  // within max_work. Adds its steps to work.
  Patch find(Vertex root, std::uint32_t target, std::uint64_t max_work, std::uint64_t& work);

 private:
  // A cluster that has lost a vertex to the cluster of an earlier link. The first has lost none.
  struct Link {
    Label label;
    Vertex lost;
    std::uint32_t earlier;
  };

  struct Member {
    Vertex vertex;
    std::uint32_t disagreements;
  };

  void list_members(const Link& link, std::vector<Member>& members) const;
  bool can_take(Vertex v, std::uint32_t target) const;
  bool extend(std::uint32_t last, std::uint32_t target, std::uint64_t& work);
  Patch trace_back();

  const Graph& graph_;
  const Partition& partition_;
  std::vector<bool> reached_;  // For each cluster; false between calls.
  std::vector<Link> links_;
  std::vector<Member> members_;
  std::vector<Member> left_behind_;
};

}  // namespace mmcc
