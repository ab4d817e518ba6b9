// Checks the text of a certificate against a graph.
#pragma once

#include <cstdint>

#include "core/context.hpp"
#include "io/text/text_file.hpp"
#include "mmcc/graph.hpp"

namespace mmcc::checker {

// Returns the lower bound that the file proves. Throws ParseError at the first fault, or
// Interrupted.
std::uint32_t check_proof(Context& context, const Graph& graph, const TextFile& file);

}  // namespace mmcc::checker
