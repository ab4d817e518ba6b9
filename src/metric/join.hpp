// The similarity join: finds every pair of classes within a radius, each once, without ever
// holding the common-neighbour counts of all pairs.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "core/context.hpp"
#include "metric/classes.hpp"
#include "popcount/kernel.hpp"

namespace mmcc {

struct ClassPair {
  ClassId later;
  ClassId earlier;
  std::uint32_t difference;  // |N[u] Δ N[v]|
};

// Receives pairs in batches, in no fixed order, from several threads at once.
using PairSink = std::function<void(std::span<const ClassPair>, int worker)>;

enum class Route { kSparse, kDense };

// Choices that never change the result. Tests and benchmarks force them.
struct JoinTuning {
  std::optional<Route> route{};
  InstructionSet instructions = supported_instruction_sets().back();
};

struct JoinTask {
  const Graph& graph;
  const Classes& classes;
  Fraction radius;
  JoinTuning tuning{};
};

// Takes the route with less predicted work.
void join(Context& context, const JoinTask& task, const PairSink& sink);

// Counts wedges through an inverted index.
void sparse_join(Context& context, const JoinTask& task, const PairSink& sink);

// Counts with AND and popcount over bit rows.
void dense_join(Context& context, const JoinTask& task, const PairSink& sink);

struct JoinWork {
  double wedges;        // An upper estimate for the sparse route.
  double window_pairs;  // Pairs of classes that the dense route compares.
};

JoinWork predict_work(const JoinTask& task);

}  // namespace mmcc
