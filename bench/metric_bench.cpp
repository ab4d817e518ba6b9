// The whole of the metric method, from a file to labels, beside the bare matrix product.
#include "workloads.hpp"

namespace mmcc::bench {

void add_metric_benchmarks() {
  const std::vector<std::string> metric{"cluster", "--method", "metric"};
  for (const char* name : {"ca-hepph", "email-Enron", "jena56", "rmat-16", "planted-1m"}) {
    add_product(name, "graphblas");
    add_command(name, "metric", metric);
  }
  add_command("planted-1m", "metric-1-thread", metric, 1);
  add_command("rmat-20", "metric", metric);
  add_command("rmat-20", "metric-1-thread", metric, 1);
  add_product("dense-8k", "openblas");
  add_command("dense-8k", "metric", metric);
  for (const char* name : {"star-1m", "k3-1m", "ring-100k", "ring-1m", "planted-10m"}) {
    add_command(name, "metric", metric);
  }
}

}  // namespace mmcc::bench
