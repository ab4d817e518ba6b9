// Reading a plain edge list of integers from the page cache, to the finished graph.
#include <fmt/os.h>
#include <unistd.h>

#include <filesystem>

#include "mmcc/io.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

void read_edge_list(benchmark::State& state, const Graph& graph) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("mmcc-{}.txt", getpid());
  {
    auto file = fmt::output_file(path.string());
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      for (const Vertex v : graph.neighbours(u)) {
        if (u < v) file.print("{} {}\n", u, v);
      }
    }
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(read_graph(path, {}, {.threads = kThreads}));
  state.counters["edges/s"] = {static_cast<double>(graph.edge_count()),
                               benchmark::Counter::kIsIterationInvariantRate};
  std::filesystem::remove(path);
}

}  // namespace

void add_read_benchmarks() { add("planted-1m", "read", read_edge_list)->MinTime(1); }

}  // namespace mmcc::bench
