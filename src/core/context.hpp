// One computation's threads, progress and cancellation.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <string_view>
#include <thread>
#include <utility>

#include "core/array.hpp"
#include "core/thread_pool.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

class Ranks;

class Context {
 public:
  explicit Context(RunOptions options = {},
                   std::chrono::milliseconds report_interval = std::chrono::milliseconds(50));

  int threads() const { return threads_; }
  Backend backend() const { return options_.backend; }
  GpuRoute gpu_route() const { return options_.gpu_route; }
  std::optional<std::uint64_t> memory_budget() const { return options_.memory_limit; }

  // The processes that share the work; null for one.
  Ranks* ranks() const { return ranks_; }
  void set_ranks(Ranks* ranks) { ranks_ = ranks; }

  void warn(std::string_view message) const;

  // What the next progress report says. For the thread that made the context.
  Progress& progress() { return progress_; }

  // Counted from when the context was made. Throws UsageError unless it is above 0.
  void set_time_limit(std::optional<double> seconds);

  // Whether the user asked to stop, or time is up. Any thread may ask; the thread that made the
  // context also reports progress when it does.
  bool cancelled();
  void throw_if_cancelled();

  // While one lives, cancelled() is false. For short steps that must end even after a stop.
  class Steady {
   public:
    explicit Steady(Context& context)
        : context_(context), before_(std::exchange(context.steady_, true)) {}
    Steady(const Steady&) = delete;
    Steady& operator=(const Steady&) = delete;
    ~Steady() { context_.steady_ = before_; }

   private:
    Context& context_;
    bool before_;
  };

  // Runs body(task, worker) for each task below count, handing tasks out in increasing order.
  // worker is below threads(). The first exception is rethrown once the running tasks end.
  void run_tasks(std::size_t count, const std::function<void(std::size_t, int)>& body);

  // Runs body(begin, end, worker) over [0, count) in pieces of grain. Throws Interrupted.
  void run_ranges(std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t, int)>& body);

 private:
  RunOptions options_;
  BlockReuse reuse_{!options_.memory_limit};
  int threads_;
  Ranks* ranks_ = nullptr;
  std::chrono::milliseconds report_interval_;
  Progress progress_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point next_report_;
  std::optional<double> time_limit_;
  std::atomic<bool> cancelled_ = false;
  bool steady_ = false;
  ThreadPool pool_;
};

}  // namespace mmcc
