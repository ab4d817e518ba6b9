// Cuts out, as rows of bits, the part of the graph that decides one root's cluster.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bound/neighbourhood.hpp"

namespace mmcc {

// The first vertex is the root, and the others below candidates may share its cluster. The rest
// cannot, and are here because the cluster must not take too many of their neighbours.
struct Vicinity {
  std::vector<Vertex> vertices;
  std::uint32_t candidates = 0;
  std::size_t words = 0;            // In a row, which has a bit for each candidate.
  std::vector<std::uint64_t> rows;  // Closed neighbourhoods.
  std::vector<std::uint32_t> lost;  // Each vertex's neighbours that are known not to be candidates.

  std::uint32_t size() const { return static_cast<std::uint32_t>(lost.size()); }
  const std::uint64_t* row(std::uint32_t v) const { return rows.data() + v * words; }
};

class VicinityCutter {
 public:
  explicit VicinityCutter(Vertex vertex_count) : marks_(vertex_count) {}

  // around must just have survived peel(target). Keeps at most limit candidates, and as many other
  // vertices; a possible member that does not fit costs nobody anything. Adds its steps to work.
  Vicinity cut(const Neighbourhood& around, std::uint32_t target, std::uint32_t limit,
               std::uint64_t& work);

  // After cut(): up to count vertices whose own clusters compete most with the root's. Each is a
  // candidate or known to be outside.
  std::vector<Vertex> rivals(const Neighbourhood& around, std::uint32_t target,
                             std::size_t count) const;

 private:
  struct Mark {
    std::uint32_t shared = 0;  // Its neighbours that survived peeling.
    std::uint32_t hits = 0;    // Its neighbours among the candidates.
    bool candidate = false;
    std::uint32_t place = 0;
  };

  std::vector<Vertex> choose_candidates(const Neighbourhood& around, std::uint32_t target,
                                        std::uint32_t limit);
  bool excluded(const Neighbourhood& around, std::uint32_t target, Vertex v) const;
  Mark& touch(Vertex v);

  std::vector<Mark> marks_;
  std::vector<Vertex> touched_;
};

}  // namespace mmcc
