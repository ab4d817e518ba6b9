// The graphs of the benchmarks, and how a benchmark on one is registered.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

#include "graph/generate.hpp"

namespace mmcc::bench {

inline constexpr int kThreads = 2;

// Registers "GRAPH/WHAT", timed by the wall clock in this process, for what the program cannot
// show. The graph is a generated one, or one that tests/reference/sources.tsv names; without its
// file the benchmark is skipped.
benchmark::internal::Benchmark* add(
    const std::string& graph, const std::string& what,
    const std::function<void(benchmark::State&, const Graph&)>& body);

// The same for a run of the program on the graph's file, in a new process each time. The time is
// that of the command's own stage. Reading, the whole process and its peak memory stand beside it.
benchmark::internal::Benchmark* add_command(const std::string& graph, const std::string& what,
                                            const std::vector<std::string>& words,
                                            int threads = kThreads);

// The same for a product of baselines.hpp, which is timed without reading.
void add_product(const std::string& graph, const std::string& library);

void add_gpu_benchmarks();
void add_host_share_benchmarks();
void add_join_work_benchmarks();
void add_popcount_benchmarks();
void add_quality_benchmarks();
void add_metric_benchmarks();
void add_sampling_benchmarks();

}  // namespace mmcc::bench
