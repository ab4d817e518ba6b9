// mmcc doctor: describes the build and the machine, and checks a GPU against the CPU.
#include <fstream>

#include "backend/cuda/rates.hpp"
#include "backend/cuda/self_check.hpp"
#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "core/names.hpp"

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

void describe_join_rates(Job& job, Json& entry, const std::vector<JoinRate>& rates) {
  std::string line;
  for (const auto& [where, rate] : rates) {
    entry["join_edges_per_second"][where] = rate ? Json(*rate) : Json();
    line += fmt::format("{}{} {}", line.empty() ? "" : ", ", where,
                        rate ? fmt::format("{:.1f}", *rate / 1e6) : "not tried");
  }
  job.say("speed  {}, the join: {} million edges a second", entry["graph"].get<std::string>(),
          line);
}

// Returns whether both back ends gave the same labels.
bool compare_throughput(Job& job, Json& entry, const Graph& graph, Method method) {
  const auto time_on = [&](Backend backend) {
    RunOptions run = job.arguments.run;
    run.backend = backend;
    const auto start = std::chrono::steady_clock::now();
    const Clustering clustering = cluster(graph, {.method = method}, run);
    if (clustering.stopped_early) throw Interrupted();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    return std::pair(static_cast<double>(graph.edge_count()) / elapsed.count(), clustering.labels);
  };
  const auto [cpu_rate, cpu_labels] = time_on(Backend::kCpu);
  const auto [gpu_rate, gpu_labels] = time_on(Backend::kCuda);
  const bool same = cpu_labels == gpu_labels;
  entry["cpu_edges_per_second"] = cpu_rate;
  entry["gpu_edges_per_second"] = gpu_rate;
  entry["same_labels"] = same;
  job.say("speed  method {}: CPU {:.1f}, GPU {:.1f} million edges a second{}", choice_name(method),
          cpu_rate / 1e6, gpu_rate / 1e6, same ? "" : "; FAILED: the labels differ");
  return same;
}

bool compare_speeds(Job& job, Device& device, const char* name, const Generated& generated) {
  Context context(job.arguments.run);
  const Graph graph = graph_of(generated, context.threads());
  Json entry{{"graph", name}};
  describe_join_rates(job, entry, measure_join_rates(context, device, graph));
  const bool same = compare_throughput(job, entry, graph, Method::kMetric) &&
                    compare_throughput(job, entry["default_method"], graph, Method::kBest);
  job.json["throughput"].push_back(entry);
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
    passed =
        passed &&
        compare_speeds(job, *device, "planted-1m", generate_planted({.vertices = 1'000'000})) &&
        compare_speeds(job, *device, "rmat-16", generate_rmat({.scale = 16})) &&
        compare_speeds(job, *device, "dense-8k", generate_dense({}));
  } catch (const ResourceError& error) {
    job.json["checks"].push_back(
        {{"name", "throughput"}, {"passed", false}, {"failure", error.what()}});
    job.say("speed  FAILED: {}", error.what());
    passed = false;
  }
  return job.finish(passed ? kDone : kFailed);
}

}  // namespace mmcc::cli
