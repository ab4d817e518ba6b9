// mmcc doctor: a report to paste into a bug report.
#include <fstream>

#include "backend/self_check.hpp"
#include "cli/commands.hpp"
#include "cli/job.hpp"

namespace mmcc::cli {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

void describe_host(Job& job, const Context& context) {
  const char* const architectures = MMCC_CUDA_ARCHITECTURES;
  job.json["build"] = {{"version", MMCC_VERSION},
                       {"compiler", __VERSION__},
                       {"cuda", static_cast<bool>(MMCC_WITH_CUDA)},
                       {"cuda_architectures", architectures}};
  job.say("build  mmcc {}, compiler {}, {}", MMCC_VERSION, __VERSION__,
          MMCC_WITH_CUDA ? fmt::format("CUDA for {}", architectures) : "without CUDA");
  const std::string_view instructions = name_of(supported_instruction_sets().back());
  job.json["cpu"] = {
      {"name", processor_name()}, {"threads", context.threads()}, {"instructions", instructions}};
  job.say("cpu    {}, {} threads, {}", processor_name(), context.threads(), instructions);
}

void describe_device(Job& job, const DeviceFacts& facts) {
  job.json["gpu"] = {{"usable", true},
                     {"name", facts.name},
                     {"compute_capability", facts.compute_capability},
                     {"multiprocessors", facts.multiprocessors},
                     {"memory_bytes", facts.memory_bytes},
                     {"driver_version", facts.driver_version},
                     {"runtime_version", facts.runtime_version}};
  job.say("gpu    {}, sm_{}, {} multiprocessors, {} MiB, driver {}, runtime {}", facts.name,
          facts.compute_capability, facts.multiprocessors, facts.memory_bytes >> 20,
          facts.driver_version, facts.runtime_version);
}

// Returns whether both back ends gave the same labels.
bool compare_throughput(Job& job, const char* name, const Generated& generated) {
  const Graph graph = graph_of(generated, job.arguments.run.threads);
  const auto time_on = [&](Backend backend) {
    RunOptions run = job.arguments.run;
    run.backend = backend;
    const auto start = std::chrono::steady_clock::now();
    const Clustering clustering = cluster(graph, {.method = Method::kMetric}, run);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    return std::pair(static_cast<double>(graph.edge_count()) / elapsed.count(), clustering.labels);
  };
  const auto [cpu_rate, cpu_labels] = time_on(Backend::kCpu);
  const auto [gpu_rate, gpu_labels] = time_on(Backend::kCuda);
  const bool same = cpu_labels == gpu_labels;
  job.json["throughput"].push_back({{"graph", name},
                                    {"cpu_edges_per_second", cpu_rate},
                                    {"gpu_edges_per_second", gpu_rate},
                                    {"same_labels", same}});
  job.say("speed  {}: CPU {:.1f}, GPU {:.1f} million edges a second{}", name, cpu_rate / 1e6,
          gpu_rate / 1e6, same ? "" : "; FAILED: the labels differ");
  return same;
}

}  // namespace

int run_doctor(Job& job) {
  const Context context(job.arguments.run);
  describe_host(job, context);
  std::unique_ptr<Device> device;
  try {
    device = open_device();
  } catch (const ResourceError& error) {
    job.json["gpu"] = {{"usable", false}, {"reason", error.what()}};
    job.say("gpu    not usable: {}", error.what());
    return job.finish();
  }
  describe_device(job, device->facts());
  bool passed = true;
  for (const auto& [name, failure] : check_device(context, *device)) {
    job.json["checks"].push_back(
        {{"name", name}, {"passed", failure.empty()}, {"failure", failure}});
    job.say("check  {}: {}", name, failure.empty() ? "ok" : "FAILED: " + failure);
    passed = passed && failure.empty();
  }
  try {
    passed = passed &&
             compare_throughput(job, "planted-1m", generate_planted({.vertices = 1'000'000})) &&
             compare_throughput(job, "dense-8k", generate_dense({}));
  } catch (const ResourceError& error) {
    job.json["checks"].push_back(
        {{"name", "throughput"}, {"passed", false}, {"failure", error.what()}});
    job.say("speed  FAILED: {}", error.what());
    passed = false;
  }
  return job.finish(passed ? kDone : kFailed);
}

}  // namespace mmcc::cli
