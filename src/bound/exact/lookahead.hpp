// Chooses hubs to pin, by trying each of their choices for a short while.
#pragma once

#include "bound/exact/inner_tree.hpp"

namespace mmcc::exact {

struct HubTrial {
  Vertex vertex;
  // For each cluster and then a new one: the proof that refutes pinning it there, or none.
  std::vector<std::optional<std::string>> proofs;
};

// They are to be pinned in this order. All but the last have just one choice left, which is an open
// cluster. Throws Interrupted.
std::vector<HubTrial> choose_pins(Workers& workers, const InnerTree& tree, std::uint64_t work,
                                  bool writes_proof);

}  // namespace mmcc::exact
