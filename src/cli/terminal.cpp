#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <string>

#include "io/printable.hpp"

namespace mmcc::cli {
namespace {

constexpr std::chrono::milliseconds kQuietStart{500};
constexpr const char* kEraseLine = "\r\x1b[K";

std::atomic<bool> signalled = false;
bool progress_shown = false;

}  // namespace

void print_diagnostic(std::string_view kind, std::string_view message) {
  clear_progress();
  std::fputs(fmt::format("mmcc: {}: {}\n", kind, printable(message)).c_str(), stderr);
}

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A write past the file size limit then fails like one to a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

void request_stop() { signalled = true; }

bool stop_requested() { return signalled; }

bool show_progress(const Progress& progress) {
  static const auto start = std::chrono::steady_clock::now();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (elapsed > kQuietStart && isatty(STDERR_FILENO) != 0) {
    std::string line = fmt::format("{}{:.1f} s  {}", kEraseLine, elapsed.count(), progress.stage);
    if (progress.max_disagreement) {
      line += fmt::format("  max disagreement {}", *progress.max_disagreement);
    }
    if (progress.lower_bound) line += fmt::format("  lower bound {}", *progress.lower_bound);
    std::fputs(line.c_str(), stderr);
    progress_shown = true;
  }
  return !signalled;
}

void clear_progress() {
  if (progress_shown) std::fputs(kEraseLine, stderr);
  progress_shown = false;
}

}  // namespace mmcc::cli
