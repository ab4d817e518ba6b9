// Thrown by any back end, and caught by whatever can recompute the pairs instead.
#pragma once

#include "mmcc/error.hpp"

namespace mmcc {

class TooManyPairs : public ResourceError {
 public:
  TooManyPairs() : ResourceError("the near pairs do not fit in memory; use a smaller radius") {}
};

// A task has more pairs than it allows. Unlike a lack of memory, that depends on the graph alone.
class OverBudget : public std::exception {};

}  // namespace mmcc
