#include "core/context.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr int kMaxThreads = 1024;

}  // namespace

Context::Context(RunOptions options, std::chrono::milliseconds report_interval)
    : options_(std::move(options)),
      threads_(options_.threads == 0 ? default_thread_count() : options_.threads),
      report_interval_(report_interval) {
  if (options_.threads < 0 || options_.threads > kMaxThreads) {
    throw UsageError(fmt::format("threads must be from 1 to {}, or 0 for every core; got {}",
                                 kMaxThreads, options_.threads));
  }
}

void Context::warn(std::string_view message) const {
  if (options_.on_warning) options_.on_warning(message);
}

void Context::set_time_limit(std::optional<double> seconds) {
  if (seconds && !(*seconds > 0)) {
    throw UsageError(fmt::format("the time limit must be above 0 seconds; got {}", *seconds));
  }
  time_limit_ = seconds;
}

bool Context::cancelled() {
  const bool reports = options_.on_progress && std::this_thread::get_id() == owner_;
  if (cancelled_ || !(reports || time_limit_)) return cancelled_ && !steady_;
  const auto now = std::chrono::steady_clock::now();
  if (time_limit_ && std::chrono::duration<double>(now - start_).count() >= *time_limit_) {
    cancelled_ = true;
  } else if (reports && now >= next_report_) {
    next_report_ = now + report_interval_;
    if (!options_.on_progress(progress_)) cancelled_ = true;
  }
  return cancelled_ && !steady_;
}

void Context::throw_if_cancelled() {
  if (cancelled()) throw Interrupted();
}

void Context::run_tasks(std::size_t count, const std::function<void(std::size_t, int)>& body) {
  if (count <= 1 || threads_ == 1 || pool_.running()) {
    for (std::size_t task = 0; task < count; ++task) body(task, 0);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto keep_failure = [&] {
    if (!failed.exchange(true)) failure = std::current_exception();
  };
  const auto work = [&](int worker) {
    try {
      for (std::size_t task = next++; task < count && !failed; task = next++) body(task, worker);
    } catch (...) {
      keep_failure();
    }
  };
  // Only this thread can hear that the user wants to stop, so it listens while it waits.
  const auto listen = [&] {
    try {
      cancelled();
    } catch (...) {
      cancelled_ = true;
      keep_failure();
    }
  };
  pool_.run(static_cast<int>(std::min<std::size_t>(threads_, count)), work, listen);
  if (failure) std::rethrow_exception(failure);
}

void Context::run_ranges(std::size_t count, std::size_t grain,
                         const std::function<void(std::size_t, std::size_t, int)>& body) {
  run_tasks((count + grain - 1) / grain, [&](std::size_t task, int worker) {
    throw_if_cancelled();
    body(task * grain, std::min(count, (task + 1) * grain), worker);
  });
}

}  // namespace mmcc
