// Runs one command line, and turns each kind of error into its message and exit status.
#pragma once

namespace mmcc::cli {

enum ExitStatus {
  kDone = 0,
  kFailed = 1,  // A bug, or a failed check.
  kWrongUsage = 2,
  kBadInput = 3,
  kOutOfResources = 4,
  kInterrupted = 130,
};

int run_program(int argc, const char* const* argv);

}  // namespace mmcc::cli
