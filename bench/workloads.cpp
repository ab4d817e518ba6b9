#include "workloads.hpp"

#include <fmt/os.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>

#include "mmcc/io.hpp"
#include "process.hpp"
#include "support/data.hpp"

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

std::optional<Graph> generate(const std::string& name) {
  if (const Generated generated = generate_named(name); generated.vertex_count != 0) {
    return graph_of(generated);
  }
  if (name == "ring-100k") return ring_lattice(100'000, 5);
  if (name == "ring-1m") return ring_lattice(1'000'000, 5);
  return std::nullopt;
}

std::optional<Graph> load(const std::string& name) {
  if (std::optional<Graph> graph = generate(name)) return graph;
  if (const auto path = test::find_data(name)) return read_graph(*path).graph;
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

// A generated graph is written once, as a plain edge list that stays in the build folder.
std::optional<std::filesystem::path> file_named(const std::string& name) {
  const auto folder =
      std::filesystem::canonical("/proc/self/exe").parent_path().parent_path() / "bench-graphs";
  const std::filesystem::path path = folder / (name + ".txt");
  if (std::filesystem::exists(path)) return path;
  const std::optional<Graph> graph = generate(name);
  if (!graph) return test::find_data(name);
  std::filesystem::create_directories(folder);
  auto file = fmt::output_file((folder / "unfinished").string());
  for (Vertex u = 0; u < graph->vertex_count(); ++u) {
    if (graph->degree(u) == 0) file.print("{0} {0}\n", u);
    for (const Vertex v : graph->neighbours(u)) {
      if (u < v) file.print("{} {}\n", u, v);
    }
  }
  file.close();
  std::filesystem::rename(folder / "unfinished", path);
  return path;
}

using FileBody = std::function<void(benchmark::State&, const std::string& path)>;

benchmark::internal::Benchmark* add_on_file(const std::string& graph, const std::string& what,
                                            const FileBody& body) {
  const auto run = [graph, body](benchmark::State& state) {
    const auto path = file_named(graph);
    if (!path) return state.SkipWithError("the graph is not in MMCC_DATA_DIR");
    try {
      body(state, *path);
    } catch (const std::runtime_error& error) {
      state.SkipWithError(error.what());
    }
  };
  return benchmark::RegisterBenchmark((graph + "/" + what).c_str(), run)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

void time_command(benchmark::State& state, const std::vector<std::string>& words) {
  double read = 0;
  double process = 0;
  while (state.KeepRunning()) {
    const Finished finished = run_process(words);
    const auto report = nlohmann::json::parse(finished.output);
    state.SetIterationTime(report.at("seconds").at("cluster").get<double>());
    read += report.at("seconds").at("read").get<double>();
    process += finished.seconds;
    const auto peak = static_cast<double>(finished.peak_bytes);
    state.counters["peak_MB"] = peak / 1e6;
    state.counters["bytes/edge"] = peak / report.at("edges").get<double>();
    std::string label;
    for (const char* key : {"max_disagreement", "lower_bound", "total_disagreement"}) {
      if (report.contains(key)) label += fmt::format("{} {} ", key, report[key].dump());
    }
    state.SetLabel(label);
  }
  state.counters["read_ms"] = {1e3 * read, benchmark::Counter::kAvgIterations};
  state.counters["process_ms"] = {1e3 * process, benchmark::Counter::kAvgIterations};
}

}  // namespace

benchmark::internal::Benchmark* add_command(const std::string& graph, const std::string& what,
                                            const std::vector<std::string>& words, int threads) {
  return add_on_file(
      graph, what, [words, threads](benchmark::State& state, const std::string& path) {
        std::vector<std::string> all{"mmcc"};
        all.insert(all.end(), words.begin(), words.end());
        all.insert(all.end(),
                   {path, "--json", "--backend", "cpu", "--threads", std::to_string(threads)});
        time_command(state, all);
      });
}

void add_product(const std::string& graph, const std::string& library) {
  add_on_file(graph, library, [library](benchmark::State& state, const std::string& path) {
    while (state.KeepRunning()) {
      state.SetIterationTime(
          std::stod(run_process({"mmcc_bench", "--product", library, path}).output));
    }
  });
}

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
