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

struct NearClass {
  ClassId id;
  std::uint32_t difference;  // |N[u] Δ N[v]|, or see stored_distance().

  friend bool operator==(NearClass, NearClass) = default;
};

// Receives some pairs of class x. Calls come in no fixed order, from several threads at once.
using PairSink = std::function<void(ClassId x, std::span<const NearClass>, int worker)>;

enum class Route { kSparse, kDense, kSliced };

// Choices that never change the result. Tests and benchmarks force them.
struct JoinTuning {
  std::optional<Route> route{};
  ClassId sparse_below = 0;  // With a forced route: the classes that go by the sparse one anyway.
  InstructionSet instructions = supported_instruction_sets().back();
};

struct ClassRange {
  ClassId begin;
  ClassId end;
};

struct Sampling;

struct JoinTask {
  const Graph& graph;
  const Classes& classes;
  Fraction radius;
  JoinTuning tuning{};
  const Sampling* sampling = nullptr;  // Null for the exact metric.
  std::optional<ClassRange> rows{};    // Only the pairs whose later class is one of these.
};

// Splits the classes between the routes by predicted work.
void join(Context& context, const JoinTask& task, const PairSink& sink);

// Each route finds the pairs whose later class is in rows, which must not be empty.
void sparse_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void dense_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void sampled_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void sliced_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);

}  // namespace mmcc
