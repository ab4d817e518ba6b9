// Refutes a target by showing that the root has no possible cluster: assume a vertex in, or out,
// and propagate. The rules are argued in docs/bounds.md.
#pragma once

#include <cstdint>
#include <span>

#include "bound/vicinity.hpp"
#include "core/context.hpp"

namespace mmcc {

enum class Verdict { kRefuted, kPossible, kOutOfWork };

struct Probe {
  Verdict verdict;
  // Unless refuted: the share of the root's allowance that is proven spent, from 0 to 1.
  double progress;
};

// A rival outside the root's cluster must find its own among the vertices left. Each rival's root
// is a candidate of vicinity or known to be outside. Adds its steps to work, and gives up once that
// passes work_limit. Throws Interrupted.
Probe probe(Context& context, const Vicinity& vicinity, std::span<const Vicinity> rivals,
            std::uint32_t target, std::uint64_t work_limit, std::uint64_t& work);

}  // namespace mmcc
