// mmcc frontier
#include <algorithm>
#include <array>

#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "cli/describe_objective.hpp"

namespace mmcc::cli {
namespace {

// Caps are written in full, so that each can be given to --cap.
void write_frontier(OutputFile& output, const Frontier& result) {
  output.write("cap,total,clusters\n");
  for (const auto& [cap, total, clusters] : result.points) {
    output.write(fmt::format("{},{},{}\n", cap, total, clusters));
  }
}

void say_frontier(Job& job, const Frontier& result) {
  std::vector<std::array<std::string, 3>> rows{{"cap", "total", "clusters"}};
  for (const auto& [cap, total, clusters] : result.points) {
    rows.push_back({fmt::format("{}", cap), cost_text(total), std::to_string(clusters)});
  }
  std::array<std::size_t, 3> widths{};
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const auto& row : rows) {
    job.say("{:>{}}  {:>{}}  {:>{}}", row[0], widths[0], row[1], widths[1], row[2], widths[2]);
  }
}

}  // namespace

int run_frontier(Job& job) {
  const Arguments& arguments = job.arguments;
  OutputFile* output = job.open_output(arguments.output);
  const GraphFile file = job.read_and_start_gpu();
  FrontierOptions options = arguments.frontier;
  options.costs = file.costs;
  const Frontier result =
      job.timed("cluster", [&] { return frontier(file.graph, options, arguments.run); });
  job.json["points"] = Json::array();
  for (const auto& [cap, total, clusters] : result.points) {
    job.json["points"].push_back({{"cap", cap}, {"total", total}, {"clusters", clusters}});
  }
  if (output != nullptr) {
    write_frontier(*output, result);
  } else {
    say_frontier(job, result);
  }
  job.say("to cluster within one of the caps, run mmcc cluster with --norm 1 --cap K");
  return finish_anytime(job, result.stopped_early);
}

}  // namespace mmcc::cli
