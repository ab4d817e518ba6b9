// mmcc generate
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/terminal.hpp"
#include "io/formats/format_table.hpp"

namespace mmcc::cli {
namespace {

struct Generator {
  Generated operator()(const PlantedOptions& options) const { return generate_planted(options); }
  Generated operator()(const RmatOptions& options) const { return generate_rmat(options); }
  Generated operator()(const DenseOptions& options) const { return generate_dense(options); }
};

// Vertices are named from 1 in every format.
void write_row(OutputFile& output, Vertex u, char separator, Vertex value) {
  if (stop_requested()) throw Interrupted();
  const fmt::format_int left(u + 1);
  const fmt::format_int right(value);
  output.write({left.data(), left.size()});
  output.write({&separator, 1});
  output.write({right.data(), right.size()});
  output.write("\n");
}

void write_generated(OutputFile& output, std::string_view path, const Generated& graph) {
  const bool pace = path.ends_with(".gr");
  const char separator = path.ends_with(".csv") ? ',' : ' ';
  if (pace) output.write(fmt::format("p cep {} {}\n", graph.vertex_count, graph.edges.size()));
  if (separator == ',') output.write("source,target\n");
  std::vector<bool> listed(graph.vertex_count, pace);
  for (const auto [u, v] : graph.edges) {
    write_row(output, u, separator, v + 1);
    listed[u] = listed[v] = true;
  }
  // An edge list can name an isolated vertex only in a self-loop.
  for (Vertex u = 0; u < graph.vertex_count; ++u) {
    if (!listed[u]) write_row(output, u, separator, u + 1);
  }
}

}  // namespace

int run_generate(Job& job) {
  const std::string extension = std::filesystem::path(job.arguments.output).extension();
  if (!promised_format(lower_case(extension)).empty()) {
    throw UsageError(
        fmt::format("generate does not write {} files; use .gr, .csv or .txt", extension));
  }
  OutputFile& output = *job.open_output(job.arguments.output);
  OutputFile* truth = job.open_output(job.arguments.truth_output);
  const Generated graph = std::visit(Generator{}, job.arguments.generator);
  if (truth != nullptr) {
    truth->write("vertex,cluster\n");
    for (Vertex u = 0; u < graph.vertex_count; ++u) write_row(*truth, u, ',', graph.truth[u]);
  }
  write_generated(output, job.arguments.output, graph);
  job.json["vertices"] = graph.vertex_count;
  job.json["edges"] = graph.edges.size();
  job.say("{} vertices, {} edges", graph.vertex_count, graph.edges.size());
  return job.finish();
}

}  // namespace mmcc::cli
