#include "workloads.hpp"

#include <cstdlib>
#include <filesystem>
#include <optional>

#include "mmcc/io.hpp"

namespace mmcc::bench {
namespace {

// Empty unless the name is one of those in docs/benchmarks.md.
Generated generate_named(const std::string& name) {
  if (name == "planted-1m") return generate_planted({.vertices = 1'000'000});
  if (name == "planted-10m") return generate_planted({.vertices = 10'000'000});
  if (name == "rmat-16") return generate_rmat({.scale = 16});
  if (name == "rmat-20") return generate_rmat({.scale = 20});
  if (name == "dense-8k") return generate_dense({});
  constexpr Vertex kMillion = 1'000'000;
  Generated shape;
  if (name == "star-1m" || name == "k3-1m") {
    shape.vertex_count = kMillion + (name == "star-1m" ? 1 : 3);
    for (Vertex u = 0; u < kMillion; ++u) {
      for (Vertex hub = kMillion; hub < shape.vertex_count; ++hub) shape.edges.push_back({u, hub});
    }
  }
  return shape;
}

std::optional<Graph> load(const std::string& name) {
  if (const Generated generated = generate_named(name); generated.vertex_count != 0) {
    return graph_of(generated);
  }
  if (name == "ring-100k") return ring_lattice(100'000, 5);
  if (name == "ring-1m") return ring_lattice(1'000'000, 5);
  const char* chosen = std::getenv("MMCC_DATA_DIR");
  const std::filesystem::path data = chosen != nullptr ? chosen : MMCC_SOURCE_DIR "/../shared/data";
  for (const char* folder : {"paper", "large"}) {
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(data / folder, absent)) {
      const std::string file = entry.path().filename();
      if (file.find(name) != std::string::npos && file.find("circles") == std::string::npos) {
        return read_graph(entry.path()).graph;
      }
    }
  }
  return std::nullopt;
}

// Only the latest graph is kept, so benchmarks on one graph should be registered together.
const std::optional<Graph>& graph_named(const std::string& name) {
  static std::string held_name;
  static std::optional<Graph> held;
  if (name != held_name) {
    held.reset();
    held = load(name);
    held_name = name;
  }
  return held;
}

}  // namespace

benchmark::internal::Benchmark* add(
    const std::string& graph, const std::string& what,
    const std::function<void(benchmark::State&, const Graph&)>& body) {
  const auto run = [graph, body](benchmark::State& state) {
    if (const auto& loaded = graph_named(graph)) {
      body(state, *loaded);
    } else {
      state.SkipWithError("the graph is not in MMCC_DATA_DIR");
    }
  };
  return benchmark::RegisterBenchmark((graph + "/" + what).c_str(), run)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace mmcc::bench
