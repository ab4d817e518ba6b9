// Threads, cancellation and forking.
#include "core/context.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <numeric>
#include <stdexcept>

#include "mmcc/error.hpp"

namespace mmcc::test {
namespace {

bool runs_each_task_once(Context& context, std::size_t count) {
  std::vector<int> runs(count, 0);
  std::vector<std::size_t> by_worker(context.threads(), 0);
  context.run_tasks(count, [&](std::size_t task, int worker) {
    ++runs[task];
    ++by_worker.at(worker);
  });
  return runs == std::vector(count, 1) && std::reduce(by_worker.begin(), by_worker.end()) == count;
}

// The calling thread ends its task, and the other's lasts until the context is cancelled.
void leave_the_caller_idle(Context& context, std::atomic<bool>& caller_done) {
  std::atomic<bool> other_started = false;
  context.run_tasks(2, [&](std::size_t, int worker) {
    if (worker == 0) {
      while (!other_started) std::this_thread::yield();
      caller_done = true;
    } else {
      other_started = true;
      while (!context.cancelled()) std::this_thread::yield();
    }
  });
}

TEST(Threads, RunEachTaskOnce) {
  for (const int threads : {1, 2, 9}) {
    Context context({.threads = threads});
    for (std::size_t count = 0; count < 300; ++count) {
      ASSERT_TRUE(runs_each_task_once(context, count));
    }
  }
}

TEST(Threads, GoOnAfterATaskThrows) {
  Context context({.threads = 4});
  const auto fail_once = [](std::size_t task, int) {
    if (task == 17) throw std::runtime_error("task");
  };
  EXPECT_THROW(context.run_tasks(100, fail_once), std::runtime_error);
  EXPECT_TRUE(runs_each_task_once(context, 100));
}

TEST(Threads, RunNestedTasks) {
  Context context({.threads = 3});
  std::atomic<int> runs = 0;
  context.run_tasks(
      8, [&](std::size_t, int) { context.run_tasks(8, [&](std::size_t, int) { ++runs; }); });
  EXPECT_EQ(runs, 64);
}

TEST(Threads, WorkInAForkedChild) {
  const auto compute = [] {
    Context context({.threads = 3});
    return runs_each_task_once(context, 1000);
  };
  ASSERT_TRUE(compute());
  const pid_t child = fork();
  if (child == 0) _exit(compute() ? 0 : 1);
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Threads, AnIdleCallerHearsAStop) {
  std::atomic<bool> idle = false;
  Context context({.threads = 2, .on_progress = [&](const Progress&) { return !idle; }});
  leave_the_caller_idle(context, idle);
  EXPECT_TRUE(context.cancelled());
}

TEST(Threads, AnIdleCallerPassesOnWhatItsCallbackThrows) {
  std::atomic<bool> idle = false;
  Context context({.threads = 2, .on_progress = [](const Progress&) -> bool {
                     throw std::runtime_error("callback");
                   }});
  EXPECT_THROW(leave_the_caller_idle(context, idle), std::runtime_error);
}

TEST(Threads, ASteadyStepEndsAfterAStop) {
  Context context({.threads = 2, .on_progress = [](const Progress&) { return false; }});
  ASSERT_TRUE(context.cancelled());
  {
    const Context::Steady steady(context);
    EXPECT_NO_THROW(context.run_ranges(10, 1, [](std::size_t, std::size_t, int) {}));
  }
  EXPECT_THROW(context.throw_if_cancelled(), Interrupted);
}

}  // namespace
}  // namespace mmcc::test
