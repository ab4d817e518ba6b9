// The product A·A alone, by the best general libraries. A has its diagonal set.
#pragma once

#include <benchmark/benchmark.h>

#include "mmcc/graph.hpp"

namespace mmcc::bench {

void graphblas_product(benchmark::State& state, const Graph& graph);
void openblas_product(benchmark::State& state, const Graph& graph);

}  // namespace mmcc::bench
