// The product A·A alone, by the best general libraries. A has its diagonal set.
#pragma once

#include "mmcc/graph.hpp"

namespace mmcc::bench {

// Each returns its seconds, without those of making the matrix.
double graphblas_product(const Graph& graph);
double openblas_product(const Graph& graph);

}  // namespace mmcc::bench
