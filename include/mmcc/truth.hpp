// Compares a clustering with known communities.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "mmcc/evaluate.hpp"

namespace mmcc {

// How much of a cluster lies in the group that holds most of it.
struct Containment {
  Vertex first_vertex;  // The cluster's earliest.
  std::uint32_t size;
  std::uint32_t shared;
  std::optional<std::uint32_t> group;  // The first on a tie; none if nothing is shared.
};

struct Agreement {
  std::vector<Containment> containment;  // For each cluster of 10 or more, by first vertex.
  // Only if no two different groups overlap, and over the vertices that are in one.
  std::optional<double> adjusted_rand_index;
  std::optional<double> normalized_mutual_information;  // By the mean of the two entropies.
};

Agreement compare_with_truth(std::span<const Label> labels,
                             const std::vector<std::vector<Vertex>>& groups);

}  // namespace mmcc
