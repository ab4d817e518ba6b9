// What the default method reaches and how long it takes, and what a sweep costs.
#include <ctime>

#include "core/names.hpp"
#include "mmcc/mmcc.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

void add_best(const std::string& name, Effort effort) {
  std::vector<std::string> words{"cluster", "--effort", choice_name(effort)};
  if (effort == Effort::kExact) words.insert(words.end(), {"--time-limit", "600"});
  add_command(name, "best-" + choice_name(effort), words)->Iterations(1);
}

double cpu_seconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// An idle thread sleeps, so the calling thread's CPU time exceeds the other's by the serial work.
void add_serial_share(const std::string& name) {
  static_assert(kThreads == 2);
  add(name, "best-serial-share", [](benchmark::State& state, const Graph& graph) {
    double caller = -cpu_seconds(CLOCK_THREAD_CPUTIME_ID);
    double both = -cpu_seconds(CLOCK_PROCESS_CPUTIME_ID);
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(cluster(graph, {}, {.threads = kThreads, .backend = Backend::kCpu}));
    }
    caller += cpu_seconds(CLOCK_THREAD_CPUTIME_ID);
    both += cpu_seconds(CLOCK_PROCESS_CPUTIME_ID);
    state.counters["serial_percent"] = 100 * (2 * caller - both) / both;
  })->Iterations(1);
}

}  // namespace

void add_quality_benchmarks() {
  for (const char* name : {"fb348", "fb414", "fb686", "fb698", "fb3980", "fb0", "fb107", "fb1684",
                           "fb1912", "fb3437", "lastfm", "ca-hepth", "ca-hepph", "email-Enron",
                           "jena56", "facebook_combined", "ca-GrQc", "musae_git"}) {
    add_best(name, Effort::kDefault);
    add_best(name, Effort::kHigh);
    add_best(name, Effort::kExact);
    add_command(name, "sweep", {"sweep"});
    add_command(name, "single-run", {"cluster", "--method", "metric"});
  }
  for (const char* name : {"planted-1m", "star-1m", "k3-1m"}) add_best(name, Effort::kDefault);
  add_serial_share("planted-1m");
}

}  // namespace mmcc::bench
