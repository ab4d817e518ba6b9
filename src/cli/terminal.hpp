// Standard error and signals: diagnostics, the progress line and Ctrl-C.
#pragma once

#include <cstdint>
#include <string_view>

#include "mmcc/run.hpp"

namespace mmcc::cli {

// Prints "mmcc: KIND: MESSAGE" as one line, with control characters escaped.
void print_diagnostic(std::string_view kind, std::string_view message);

// After this, SIGINT and SIGTERM ask the work to stop. A second SIGINT, a second or more after the
// first, ends the process.
void catch_signals();
void request_stop();
bool stop_requested();

// How far the objective is above a bound that is not 0.
inline double gap_percent(std::uint32_t objective, std::uint32_t lower_bound) {
  return 100.0 * (static_cast<double>(objective) - lower_bound) / lower_bound;
}

// Shows progress on a terminal once a run has taken a while. Returns false after Ctrl-C.
bool show_progress(const Progress& progress);
void clear_progress();

}  // namespace mmcc::cli
