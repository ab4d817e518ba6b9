// Keeps a memory limit: each stage checks an upper estimate of its needs, and near pairs get the
// rest.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// The program itself, and each thread's buffers.
std::uint64_t fixed_memory(int threads);

// Throws ResourceError if a stated limit is below bytes and fixed_memory(). The message asks for
// likely_bytes if that is more, as when the rest of a file is still to be read.
void require_memory(const Context& context, std::string_view stage, std::uint64_t bytes,
                    std::uint64_t likely_bytes = 0);

// What a rounding needs besides fixed_memory() and the pairs, the graph included.
std::uint64_t rounding_memory(const Graph& graph, int threads);

// The same for the search, the lower bound and Pivot, whose threads each hold more.
std::uint64_t search_memory(const Graph& graph, int threads);

// The bytes left beside a rounding that holds extra bytes more than usual. Throws ResourceError if
// the limit does not cover that.
std::uint64_t spare_memory(const Context& context, const Graph& graph, std::uint64_t extra = 0);

}  // namespace mmcc
