#include "cli/mpi_world.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <bit>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "core/names.hpp"
#include "core/random.hpp"

namespace mmcc::cli {
namespace {

std::uint64_t peak_resident_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

// Costs show only through clusterings: here one cluster, a random halving, and every vertex alone.
std::uint64_t fingerprint_of_costs(const Costs& costs) {
  const Vertex count = costs.graph().vertex_count();
  std::uint64_t hash = 0;
  std::vector<Label> labels(count);
  const auto add = [&](auto label_of) {
    for (Vertex u = 0; u < count; ++u) labels[u] = label_of(u);
    const Objective objective = evaluate_objective(costs.graph(), labels, 1, costs, {.threads = 1});
    for (const double cost : objective.costs) hash = mix(hash + std::bit_cast<std::uint64_t>(cost));
  };
  add([](Vertex) { return Label{0}; });
  add([](Vertex u) { return std::min(u, static_cast<Label>(mix(u) % 2)); });
  add([](Vertex u) { return u; });
  return hash;
}

std::uint64_t fingerprint_of_inputs(const Graph& graph, const ClusterOptions& options) {
  std::uint64_t hash = graph.vertex_count();
  const auto add = [&hash](std::span<const std::uint32_t> values) {
    std::uint64_t sum = values.size();
    for (const std::uint32_t value : values) sum = sum * 0x9e3779b97f4a7c15 + value;
    hash = mix(hash + sum);
  };
  for (Vertex u = 0; u < graph.vertex_count(); ++u) add(graph.neighbours(u));
  if (options.start) add(*options.start);
  if (options.costs) hash = mix(hash + fingerprint_of_costs(*options.costs));
  return hash;
}

}  // namespace

void MpiWorld::check(const Arguments& arguments) {
  if (arguments.command != run_cluster)
    throw UsageError("mmcc-mpi runs only the command cluster; use mmcc for the others");
  if (arguments.graph == "-" || arguments.labels == "-")
    throw UsageError("mmcc-mpi cannot read standard input; give a file that every rank can open");
  if (const auto method = arguments.cluster.method;
      method == Method::kLp || method == Method::kPivot) {
    throw UsageError(
        fmt::format("the method {} runs in one process; use mmcc", choice_name(*method)));
  }
}

void MpiWorld::meet() { ranks_.gather(std::vector<char>()); }

void MpiWorld::compare_inputs(const std::string& path, const Graph& graph,
                              const ClusterOptions& options) {
  const auto hashes = ranks_.gather(std::vector{fingerprint_of_inputs(graph, options)});
  for (std::size_t rank = 1; rank < hashes.size(); ++rank) {
    if (hashes[rank] == hashes[0]) continue;
    throw InputError(fmt::format("{}: ranks 0 and {} read different graphs{}{}", path, rank,
                                 options.costs ? " or weights" : "",
                                 options.start ? " or starts" : ""));
  }
}

nlohmann::ordered_json MpiWorld::finish() {
  nlohmann::ordered_json usages = leave({});
  if (cause_) throw Interrupted();
  return usages;
}

Failure MpiWorld::fail(const Failure& own) {
  if (!left_) leave(own);
  return cause_.value_or(own);
}

// A note is a byte for the status, one for whether a signal came, and the message or the usage.
nlohmann::ordered_json MpiWorld::leave(const Failure& own) {
  left_ = true;
  const RankUsage& usage = ranks_.usage();
  const nlohmann::ordered_json used{{"peak_memory_bytes", peak_resident_bytes()},
                                    {"stored_pairs", usage.near_pairs},
                                    {"join_seconds", usage.join_seconds},
                                    {"collectives", usage.collectives},
                                    {"bytes_sent", usage.bytes_sent},
                                    {"bytes_received", usage.bytes_received}};
  const std::vector<std::string> notes =
      ranks_.leave(std::string{static_cast<char>(own.status), stop_requested() ? '1' : '0'} +
                   (own.status == kDone ? used.dump() : own.message));
  auto usages = nlohmann::ordered_json::array();
  for (std::size_t rank = 0; rank < notes.size(); ++rank) {
    const auto status = static_cast<ExitStatus>(static_cast<unsigned char>(notes[rank].front()));
    const std::string text = notes[rank].substr(2);
    if (notes[rank][1] == '1') request_stop();
    if (status == kDone) {
      usages.push_back(nlohmann::ordered_json::parse(text));
    } else if (!cause_ || (cause_->status == kInterrupted && status != kInterrupted)) {
      cause_ = {status, rank == 0 ? text : fmt::format("rank {}: {}", rank, text)};
    }
  }
  return usages;
}

}  // namespace mmcc::cli
