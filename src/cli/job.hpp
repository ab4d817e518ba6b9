// What every command shares: its inputs and outputs, its clock, and its report in both forms.
#pragma once

#include <fmt/core.h>

#include <chrono>
#include <list>
#include <nlohmann/json.hpp>
#include <string>

#include "cli/arguments.hpp"
#include "cli/mpi_world.hpp"
#include "cli/program.hpp"
#include "io/records/graph_builder.hpp"
#include "io/text/output_file.hpp"

namespace mmcc::cli {

using Json = nlohmann::ordered_json;

class Job {
 public:
  Job(Arguments parsed, MpiWorld* joined);

  // Whether this process prints and writes.
  bool leads() const { return world == nullptr || world->leads(); }

  // Call before the work starts, so that a bad path fails at once. Null for an empty path,
  // and in a process that does not lead.
  OutputFile* open_output(const std::string& path);

  // Reads the graph, and starts the report with its size and the account of what was used.
  GraphFile read();
  // The same, for work that a GPU can do. If one is likely to be used, CUDA starts meanwhile.
  GraphFile read_and_start_gpu();
  // The same on several ranks, each of which keeps its share. Throws NeedsWholeGraph.
  SharedFile read_share();
  std::vector<Label> read_labels(const VertexNames& names) const;
  Groups read_truth(const VertexNames& names) const;

  // Runs work, and reports its time as seconds.STAGE.
  template <typename Work>
  auto timed(const char* stage, Work work) {
    const auto begin = Clock::now();
    auto result = work();
    set_seconds(stage, std::chrono::duration<double>(Clock::now() - begin).count());
    return result;
  }
  void set_seconds(const char* stage, double seconds) { seconds_[stage] = seconds; }

  // Adds a line to the summary for people.
  template <typename... Values>
  void say(fmt::format_string<Values...> format, Values&&... values) {
    (summary_ += fmt::format(format, std::forward<Values>(values)...)) += '\n';
  }

  // Commits the outputs, and prints the report.
  int finish(ExitStatus status = kDone);

  Arguments arguments;
  MpiWorld* world;  // Null for a single process.
  Json json{{"schema", 1}};

 private:
  using Clock = std::chrono::steady_clock;

  void describe_input(Vertex vertices, std::uint64_t edges, const ReadReport& report);

  BlockReuse reuse_{!arguments.run.memory_limit};  // From reading to the later stages.
  Clock::time_point start_ = Clock::now();
  Json seconds_ = Json::object();
  std::string summary_;
  std::list<OutputFile> outputs_;
  std::vector<std::string> output_paths_;
  bool standard_output_taken_ = false;
};

}  // namespace mmcc::cli
