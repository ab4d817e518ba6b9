#include "core/memory_plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/memory.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// The program with its libraries, and a thread's stack and buffers.
constexpr std::uint64_t kFixedBytes = 24'000'000;
constexpr std::uint64_t kFixedBytesPerThread = 12'000'000;

// The index; and names, classes, scores and labels.
constexpr std::uint64_t kWorkingBytesPerEdge = 12;
constexpr std::uint64_t kWorkingBytesPerVertex = 110;
constexpr std::uint64_t kBytesPerVertexAndThread = 14;

// Beyond that: the bound's marks, and an annealing run, whose budget limits its region.
constexpr std::uint64_t kBoundBytesPerVertex = 14;
constexpr std::uint64_t kAnnealBytesPerVertex = 40;
constexpr std::uint64_t kMaxAnnealedVertices = 1'000'000;

// A graph is that small if n² times this fits. It allows for each pair being near.
constexpr std::uint64_t kBytesPerMatrixCell = 16;

// Without a stated limit, a block of the index takes at most this part of what is free. Each block
// costs a pass over the edges, so there are never very many.
constexpr std::uint64_t kIndexShareOfFree = 3;
constexpr std::uint64_t kMaxIndexBlocks = 16;

constexpr std::uint64_t kNameBytesPerVertex = 32;

// Without a stated limit, the pairs leave a tenth of what is free to other programs.
constexpr std::uint64_t kUsedTenths = 9;

std::uint64_t graph_bytes(const Graph& graph) {
  return 2 * sizeof(Vertex) * graph.edge_count() + sizeof(std::uint64_t) * graph.vertex_count();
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

void require_rounding_memory(const Context& context, const Graph& graph, std::uint64_t extra) {
  require_memory(context, "this graph", rounding_memory(graph, context.threads()) + extra);
}

void require_search_memory(const Context& context, const Graph& graph) {
  const std::uint64_t n = graph.vertex_count();
  const std::uint64_t per_thread =
      std::max(kBoundBytesPerVertex * n, kAnnealBytesPerVertex * std::min(n, kMaxAnnealedVertices));
  // The first thread has the room that the rounding gave up.
  require_rounding_memory(context, graph, (context.threads() - 1) * per_thread);
}

std::uint64_t spare_memory(const Context& context, const Graph& graph, std::uint64_t extra) {
  require_rounding_memory(context, graph, extra);
  const std::uint64_t needed =
      fixed_memory(context.threads()) + rounding_memory(graph, context.threads()) + extra;
  if (const auto limit = context.memory_budget()) return *limit - needed;
  const std::uint64_t n = graph.vertex_count();
  if (n * n < kSurelyFreeBytes / kBytesPerMatrixCell) return kSurelyFreeBytes;
  // The estimate is generous, so without a stated limit a tight run is still tried.
  const std::uint64_t available = available_memory();
  const std::uint64_t index = kWorkingBytesPerEdge * graph.edge_count();
  const std::uint64_t to_come =
      needed - graph_bytes(graph) - index + index / index_block_count(context, graph);
  return available > to_come + kSurelyFreeBytes ? (available - to_come) / 10 * kUsedTenths
                                                : kSurelyFreeBytes;
}

std::size_t index_block_count(const Context& context, const Graph& graph) {
  if (context.memory_budget() || graph_bytes(graph) < kSurelyFreeBytes) return 1;
  const std::uint64_t room = available_memory() / kIndexShareOfFree + 1;
  return std::min(graph_bytes(graph) / room + 1, kMaxIndexBlocks);
}

std::uint64_t memory_beside(const Context& context, const Graph& graph,
                            std::uint64_t bytes_per_vertex) {
  std::uint64_t needed = bytes_per_vertex * graph.vertex_count();
  if (context.memory_budget()) {
    needed += fixed_memory(context.threads()) + graph_bytes(graph) +
              kNameBytesPerVertex * graph.vertex_count();
  }
  const std::uint64_t all =
      context.memory_budget() ? *context.memory_budget() : available_memory() / 10 * kUsedTenths;
  return all - std::min(all, needed);
}

}  // namespace mmcc
