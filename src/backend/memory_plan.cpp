#include "backend/memory_plan.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Upper estimates of what the stages hold at once, besides the graph and the pairs: the program and
// the bit routes' buffers; the index; and names, classes, scores and labels.
constexpr std::uint64_t kFixedBytes = 24'000'000;
constexpr std::uint64_t kFixedBytesPerThread = 12'000'000;
constexpr std::uint64_t kWorkingBytesPerEdge = 12;
constexpr std::uint64_t kWorkingBytesPerVertex = 110;
constexpr std::uint64_t kBytesPerVertexAndThread = 14;

// Asking the system costs more than a small graph takes to cluster.
constexpr std::uint64_t kSurelyFreeBytes = 16'000'000;

std::uint64_t working_bytes(const Graph& graph, std::uint64_t threads) {
  return kFixedBytes + kFixedBytesPerThread * threads + kWorkingBytesPerEdge * graph.edge_count() +
         (kWorkingBytesPerVertex + kBytesPerVertexAndThread * threads) * graph.vertex_count();
}

}  // namespace

std::uint64_t memory_without_pairs(const Graph& graph, int threads) {
  return working_bytes(graph, threads) + 8 * (graph.edge_count() + graph.vertex_count());
}

std::uint64_t room_for_pairs(const Context& context, const Graph& graph) {
  const std::uint64_t n = graph.vertex_count();
  const int threads = context.threads();
  const std::uint64_t working = working_bytes(graph, threads);
  if (const auto limit = context.memory_budget()) {
    const std::uint64_t needed = memory_without_pairs(graph, threads);
    if (*limit >= needed) return *limit - needed;
    throw ResourceError(
        fmt::format("the memory limit is too low: this graph needs about {} MB on {} threads",
                    needed / 1'000'000 + 1, threads));
  }
  if (n * n * 16 < kSurelyFreeBytes) return kSurelyFreeBytes;
  // The estimate is generous, so without a stated limit a tight run is still tried.
  const std::uint64_t available = available_memory();
  return available > working + kSurelyFreeBytes ? (available - working) / 10 * 9 : kSurelyFreeBytes;
}

}  // namespace mmcc
