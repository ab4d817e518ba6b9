// How the ranks of one command start together, and end with one report or one error.
#pragma once

#include <nlohmann/json.hpp>

#include "cli/arguments.hpp"
#include "cli/program.hpp"
#include "core/ranks.hpp"

namespace mmcc::cli {

class MpiWorld {
 public:
  explicit MpiWorld(Ranks& ranks) : ranks_(ranks) {}

  Ranks& ranks() { return ranks_; }

  // Only the leader prints and writes.
  bool leads() const { return ranks_.rank() == 0; }

  // Throws UsageError for what several ranks cannot do.
  static void check(const Arguments& arguments);

  // Waits for the others, so that an error so far ends the job before any long step.
  void meet();

  // Throws InputError unless all ranks hold the same graph, costs and start.
  void compare_inputs(const std::string& path, const Graph& graph, const ClusterOptions& options);

  // Ends the shared work, and returns what each rank used. Throws Interrupted if one failed.
  nlohmann::ordered_json finish();

  // The failure to report in place of this rank's own, which may only be the echo of another's.
  Failure fail(const Failure& own);

 private:
  nlohmann::ordered_json leave(const Failure& own);

  Ranks& ranks_;
  bool left_ = false;
  std::optional<Failure> cause_;
};

}  // namespace mmcc::cli
