#include "core/thread_pool.hpp"

#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <system_error>

namespace mmcc {
namespace {

// About what it costs to sleep and be woken, so short steps in a row pay for neither.
constexpr std::chrono::microseconds kLinger{50};

constexpr std::chrono::milliseconds kIdleInterval{10};

template <typename Ready>
void linger_until(Ready ready) {
  const auto end = std::chrono::steady_clock::now() + kLinger;
  while (!ready() && std::chrono::steady_clock::now() < end) {
#ifdef __x86_64__
    __builtin_ia32_pause();  // Leaves the core to its other hardware thread.
#endif
  }
}

}  // namespace

int default_thread_count() {
  constexpr long kLargest = 1024;
  if (const char* text = std::getenv("OMP_NUM_THREADS"); text != nullptr) {
    const long asked = std::strtol(text, nullptr, 10);
    if (asked > 0) return static_cast<int>(std::min(asked, kLargest));
  }
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return CPU_COUNT(&allowed);
  }
#endif
  return static_cast<int>(std::clamp<long>(std::thread::hardware_concurrency(), 1, kLargest));
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    ++generation_;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(int threads, const std::function<void(int)>& work,
                     const std::function<void()>& idle) {
  try {
    for (int worker = static_cast<int>(threads_.size()) + 1; worker < threads; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::system_error&) {
    // The system allows no more threads, and fewer give the same result.
  }
  std::unique_lock lock(mutex_);
  work_ = &work;
  wanted_ = threads;
  running_ = true;
  ++generation_;
  lock.unlock();
  posted_.notify_all();
  work(0);

  lock.lock();
  work_ = nullptr;
  lock.unlock();
  const auto all_done = [this] { return busy_ == 0; };
  linger_until(all_done);
  while (!all_done()) {
    lock.lock();
    const bool done = finished_.wait_for(lock, kIdleInterval, all_done);
    lock.unlock();
    if (!done) idle();
  }
  running_ = false;
}

void ThreadPool::serve(int worker) {
  for (std::uint64_t seen = 0;;) {
    const auto has_news = [&] { return generation_ != seen; };
    linger_until(has_news);
    std::unique_lock lock(mutex_);
    posted_.wait(lock, has_news);
    if (closing_) return;
    seen = generation_;
    if (work_ == nullptr || worker >= wanted_) continue;
    const std::function<void(int)>& work = *work_;
    ++busy_;
    lock.unlock();
    work(worker);
    lock.lock();
    if (--busy_ == 0) finished_.notify_one();
  }
}

}  // namespace mmcc
