#include "core/memory_plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/memory.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::uint64_t kFixedBytes = 24'000'000;
constexpr std::uint64_t kFixedBytesPerThread = 12'000'000;

// The index; and names, classes, scores and labels.
constexpr std::uint64_t kWorkingBytesPerEdge = 12;
constexpr std::uint64_t kWorkingBytesPerVertex = 110;
constexpr std::uint64_t kBytesPerVertexAndThread = 14;

// Beyond that: the bound's marks, and an annealing run, whose budget limits its region.
constexpr std::uint64_t kBoundBytesPerVertex = 6;
constexpr std::uint64_t kAnnealBytesPerVertex = 40;
constexpr std::uint64_t kMaxAnnealedVertices = 1'000'000;

// Asking the system costs more than a small graph takes to cluster.
constexpr std::uint64_t kSurelyFreeBytes = 16'000'000;

std::uint64_t graph_bytes(const Graph& graph) {
  return 8 * (graph.edge_count() + graph.vertex_count());
}

}  // namespace

std::uint64_t fixed_memory(int threads) { return kFixedBytes + kFixedBytesPerThread * threads; }

void require_memory(const Context& context, std::string_view stage, std::uint64_t bytes,
                    std::uint64_t likely_bytes) {
  const std::uint64_t fixed = fixed_memory(context.threads());
  if (!context.memory_budget() || *context.memory_budget() >= fixed + bytes) return;
  throw ResourceError(
      fmt::format("the memory limit is too low: {} needs about {} MB with --threads {}", stage,
                  (fixed + std::max(bytes, likely_bytes)) / 1'000'000 + 1, context.threads()));
}

std::uint64_t rounding_memory(const Graph& graph, int threads) {
  return graph_bytes(graph) + kWorkingBytesPerEdge * graph.edge_count() +
         (kWorkingBytesPerVertex + kBytesPerVertexAndThread * threads) * graph.vertex_count();
}

std::uint64_t search_memory(const Graph& graph, int threads) {
  const std::uint64_t n = graph.vertex_count();
  // The first thread has the room that the rounding gave up.
  return rounding_memory(graph, threads) +
         (threads - 1) * std::max(kBoundBytesPerVertex * n,
                                  kAnnealBytesPerVertex * std::min(n, kMaxAnnealedVertices));
}

std::uint64_t spare_memory(const Context& context, const Graph& graph, std::uint64_t extra) {
  const std::uint64_t rounding = rounding_memory(graph, context.threads()) + extra;
  require_memory(context, "this graph", rounding);
  const std::uint64_t needed = fixed_memory(context.threads()) + rounding;
  if (const auto limit = context.memory_budget()) return *limit - needed;
  const std::uint64_t n = graph.vertex_count();
  if (n * n < kSurelyFreeBytes / 16) return kSurelyFreeBytes;
  // The estimate is generous, so without a stated limit a tight run is still tried.
  const std::uint64_t available = available_memory();
  const std::uint64_t to_come = needed - graph_bytes(graph);
  return available > to_come + kSurelyFreeBytes ? (available - to_come) / 10 * 9 : kSurelyFreeBytes;
}

}  // namespace mmcc
