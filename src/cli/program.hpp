// Runs one command line, and turns each kind of error into its message and exit status.
#pragma once

#include <string>

#include "core/ranks.hpp"

namespace mmcc::cli {

enum ExitStatus {
  kDone = 0,
  kFailed = 1,  // A bug, or a failed check.
  kWrongUsage = 2,
  kBadInput = 3,
  kOutOfResources = 4,
  kCapNotMet = 5,  // The closest clustering is still written.
  kInterrupted = 130,
};

struct Failure {
  ExitStatus status = kDone;
  std::string message{};
};

// With ranks, each of them calls it; rank 0 prints, and returns the status of the whole job.
int run_program(int argc, const char* const* argv, Ranks* ranks = nullptr);

}  // namespace mmcc::cli
