// The prefix filter, which keeps hubs out of the sparse join's index.
//
// A hub's list would be walked once for each of its neighbours, so each class leaves out its
// heaviest tokens, though fewer than it must share with any later class. A near pair then still
// overlaps in the index, and the tokens left out are checked only for pairs that overlap enough.
#pragma once

#include <cstdint>

#include "metric/join/cut_rule.hpp"
#include "metric/join/join.hpp"

namespace mmcc {

struct PrefixFilter {
  // All three are empty when no vertex is heavy.
  Array<std::uint8_t> levels;  // For each vertex, its degree on a logarithmic scale.
  Array<std::uint8_t> cuts;    // For each class: it leaves out the neighbours of a higher level.
  Rows<Vertex> tokens;         // For each class, those neighbours. A rank has only its own.
  std::uint64_t left_out = 0;  // On all ranks together.

  bool any() const { return left_out != 0; }
};

CutRule cut_rule(const JoinTask& task);

// Classes outside indexed leave nothing out. Under the sampled metric, the tokens are the samples.
PrefixFilter choose_prefix_filter(Context& context, const JoinTask& task, ClassRange indexed);

}  // namespace mmcc
