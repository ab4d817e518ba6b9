#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <string>

#include "io/common/printable.hpp"

namespace mmcc::cli {
namespace {

constexpr std::chrono::milliseconds kQuietStart{500};
constexpr const char* kEraseLine = "\r\x1b[K";

std::atomic<bool> signalled = false;
bool progress_shown = false;

// `timeout` signals both the program and its group, so only a later Ctrl-C means "end at once".
void on_interrupt(int /*signal*/) {
  constexpr std::int64_t kRepeatMilliseconds = 1000;
  static std::atomic<std::int64_t> first = -1;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  signalled = true;
  std::int64_t earlier = -1;
  if (first.compare_exchange_strong(earlier, now) || now - earlier < kRepeatMilliseconds) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

void print_diagnostic(std::string_view kind, std::string_view message) {
  clear_progress();
  std::fputs(fmt::format("mmcc: {}: {}\n", kind, printable(message)).c_str(), stderr);
}

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = on_interrupt;
  sigaction(SIGINT, &action, nullptr);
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
    if (progress.max_disagreement && progress.lower_bound && *progress.lower_bound != 0) {
      line += fmt::format("  gap {:.1f}%",
                          gap_percent(*progress.max_disagreement, *progress.lower_bound));
    }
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
