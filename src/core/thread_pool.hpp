// The threads of one computation. They start when first needed, sleep when idle, and end with it,
// so a process that forks between computations has no thread to lose.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace mmcc {

// The cores that this process may use, or OMP_NUM_THREADS, which job schedulers and joblib set.
int default_thread_count();

class ThreadPool {
 public:
  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // Runs work(0) here, and work(i) for each other i below threads whose thread turns up before
  // that ends. So a thread that the system keeps waiting holds nobody up. Calls idle() now and then
  // while the others finish. Neither function may throw.
  void run(int threads, const std::function<void(int)>& work, const std::function<void()>& idle);

  bool running() const { return running_; }

 private:
  void serve(int worker);

  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  // These change under the mutex. The atomic ones are also read without it.
  const std::function<void(int)>* work_ = nullptr;  // Null once it is too late to join in.
  int wanted_ = 0;
  bool closing_ = false;
  std::atomic<std::uint64_t> generation_ = 0;
  std::atomic<int> busy_ = 0;
  std::atomic<bool> running_ = false;
};

}  // namespace mmcc
