// Keeps hubs out of the sparse join's index.
//
// A hub's list would be walked once for each of its neighbours, so each class leaves out its
// heaviest tokens, though fewer than it must share with any later class. A near pair then still
// meets in the index, and the tokens left out are checked only for pairs that meet often enough.
#pragma once

#include <cstdint>

#include "metric/join.hpp"

namespace mmcc {

struct Omissions {
  // All three are empty when no vertex is heavy.
  Array<std::uint8_t> levels;  // For each vertex, its degree on a logarithmic scale.
  Array<std::uint8_t> cuts;    // For each class: it leaves out the neighbours of a higher level.
  Rows<Vertex> tokens;         // For each class, those neighbours.

  bool any() const { return !tokens.items.empty(); }
};

// The fewest tokens that x shares with a later class that is near it.
std::uint32_t min_common(const JoinTask& task, ClassId x);

// Classes outside indexed leave nothing out.
Omissions choose_omissions(Context& context, const JoinTask& task, ClassRange indexed);

}  // namespace mmcc
