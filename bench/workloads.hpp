// The graphs of the benchmarks, and how a benchmark on one is registered.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "generate/generate.hpp"

namespace mmcc::bench {

inline constexpr int kThreads = 2;

// Registers "GRAPH/WHAT", timed by the wall clock. The graph is a generated one, or the file in
// MMCC_DATA_DIR whose name holds the given name; without that file the benchmark is skipped.
benchmark::internal::Benchmark* add(
    const std::string& graph, const std::string& what,
    const std::function<void(benchmark::State&, const Graph&)>& body);

// Registers the metric method at its default radii, on the CPU.
benchmark::internal::Benchmark* add_metric(const std::string& name, const std::string& what,
                                           int threads);

void add_gpu_benchmarks();
void add_popcount_benchmarks();
void add_quality_benchmarks();
void add_metric_benchmarks();
void add_read_benchmarks();
void add_sampling_benchmarks();

}  // namespace mmcc::bench
