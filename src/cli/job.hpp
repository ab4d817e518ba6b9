// What every command shares: its inputs and outputs, its clock, and its report in both forms.
#pragma once

#include <fmt/core.h>

#include <chrono>
#include <list>
#include <nlohmann/json.hpp>
#include <string>

#include "cli/arguments.hpp"
#include "cli/program.hpp"
#include "cli/team.hpp"
#include "io/output_file.hpp"

namespace mmcc::cli {

using Json = nlohmann::ordered_json;

class Job {
 public:
  Job(Arguments parsed, Team* joined);

  // Whether this process prints and writes.
  bool leads() const { return team == nullptr || team->leads(); }

  // Call before the work starts, so that a bad path fails at once. Null for an empty path,
  // and in a process that does not lead.
  OutputFile* open_output(const std::string& path);

  // Reads the graph, and starts the report with its size.
  GraphFile read();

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
  Team* team;  // Null for a single process.
  Json json{{"schema", 1}};

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  Json seconds_ = Json::object();
  std::string summary_;
  std::list<OutputFile> outputs_;
  std::vector<std::string> output_paths_;
  bool standard_output_taken_ = false;
};

}  // namespace mmcc::cli
