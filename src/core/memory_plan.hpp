// Keeps a memory limit: each stage checks an upper estimate of its needs, and near pairs get the
// rest.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Asking the system what is free costs more than a small graph takes to read and cluster.
inline constexpr std::uint64_t kSurelyFreeBytes = 16'000'000;

// The program itself, and each thread's buffers.
std::uint64_t fixed_memory(int threads);

// Throws ResourceError if a stated limit is below bytes and fixed_memory(). The message asks for
// likely_bytes if that is more, as when the rest of a file is still to be read.
void require_memory(const Context& context, std::string_view stage, std::uint64_t bytes,
                    std::uint64_t likely_bytes = 0);

// What a rounding needs besides fixed_memory() and the pairs, the graph included.
std::uint64_t rounding_memory(const Graph& graph, int threads);

// Throws ResourceError if a stated limit does not cover that, and extra bytes.
void require_rounding_memory(const Context& context, const Graph& graph, std::uint64_t extra = 0);

// The same for the search, the lower bound and Pivot, whose threads each hold more.
void require_search_memory(const Context& context, const Graph& graph);

// The bytes left beside a rounding that holds extra bytes more than usual. Throws ResourceError if
// the limit does not cover that.
std::uint64_t spare_memory(const Context& context, const Graph& graph, std::uint64_t extra = 0);

// Into how many blocks the join must cut its index. Under a stated limit, the index fits whole.
std::size_t index_block_count(const Context& context, const Graph& graph);

// The bytes left beside the graph, its names and so many more for each vertex, or 0.
std::uint64_t memory_beside(const Context& context, const Graph& graph,
                            std::uint64_t bytes_per_vertex);

}  // namespace mmcc
