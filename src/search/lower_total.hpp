// A maximum says nothing about most vertices, so this serves the rest.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/partition.hpp"

namespace mmcc {

// Moves single vertices while that lowers the total without raising the maximum, until no such move
// is left. The partition is whole even if this throws Interrupted.
void lower_total(Context& context, const Graph& graph, Partition& partition);

// The same, if only the given clusters have changed since the total was last lowered. No vertex
// gets more disagreements than the cap, which by default is the maximum.
void lower_total(Context& context, const Graph& graph, Partition& partition,
                 std::span<const Label> changed, std::optional<std::uint32_t> cap = {});

// The parts of lowering the total, for a caller that shares the work with a device.

// Gives each vertex of the queue its best move, one after another. Appends the clusters that
// change.
void move_in_turn(const Graph& graph, Partition& partition, std::uint32_t cap,
                  std::span<const Vertex> queue, std::vector<Label>& changed);

struct Pause {
  std::vector<Label> changed;  // By the last round.
  std::vector<Vertex> queue;   // To move in turn.
};

// The device's part, on the CPU: the rounds up to a queue, or up to one of few_moves or fewer.
Pause lower_total_until_pause(Context& context, const Graph& graph, Partition& partition,
                              std::uint32_t cap, std::uint32_t few_moves);

}  // namespace mmcc
