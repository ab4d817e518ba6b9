// The inverted index of the sparse join: for each vertex w (a token), the classes whose closed
// neighbourhood holds w.
//
// A hub's list would be walked once for each of its neighbours, so each class leaves out its
// heaviest tokens, though fewer than it must share with any partner. A near pair then still meets
// in the index, and the tokens left out are checked only for the pairs that meet often enough.
#pragma once

#include <cstdint>

#include "metric/join.hpp"

namespace mmcc {

struct TokenIndex {
  Rows<ClassId> holders;  // For each token, in increasing order.
  Rows<Vertex> omitted;   // For each class, the tokens it left out.
  // For each class, how often at least a later class meets it in the index when they are near.
  Array<std::uint8_t> min_meetings;
};

TokenIndex build_token_index(Context& context, const JoinTask& task);

}  // namespace mmcc
