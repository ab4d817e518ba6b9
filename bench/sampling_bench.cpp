// The sampled metric beside the exact one, on dense graphs.
#include "workloads.hpp"

namespace mmcc::bench {

void add_sampling_benchmarks() {
  for (const char* name : {"fb1912", "jena56", "dense-8k"}) {
    add_command(name, "samples-all", {"cluster", "--method", "metric"});
    for (const std::string samples : {"8", "32", "128"}) {
      add_command(name, "samples-" + samples,
                  {"cluster", "--method", "sampled", "--samples", samples});
    }
  }
}

}  // namespace mmcc::bench
