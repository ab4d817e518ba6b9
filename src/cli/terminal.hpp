// Standard error and signals: diagnostics, the progress line and Ctrl-C.
#pragma once

#include <string_view>

#include "mmcc/run.hpp"

namespace mmcc::cli {

// Prints "mmcc: KIND: MESSAGE" as one line, with control characters escaped.
void print_diagnostic(std::string_view kind, std::string_view message);

// After this, the first SIGINT or SIGTERM asks the work to stop, and the second ends the process.
void catch_signals();
void request_stop();
bool stop_requested();

// Shows progress on a terminal once a run has taken a while. Returns false after Ctrl-C.
bool show_progress(const Progress& progress);
void clear_progress();

}  // namespace mmcc::cli
