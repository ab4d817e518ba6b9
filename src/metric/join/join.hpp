// The similarity join: finds every pair of classes within a radius, each once, without ever
// holding the common-neighbour counts of all pairs.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "core/context.hpp"
#include "metric/classes/classes.hpp"
#include "metric/simd/kernel.hpp"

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
  std::optional<std::size_t> index_blocks{};  // The sparse route holds one at a time.
};

struct ClassRange {
  ClassId begin;
  ClassId end;
};

struct Sampling;

// Makes a join time an even sample of its rows, after setting up for all of them.
struct RowSample {
  std::size_t stride;
  double seconds_left_out = 0;  // What the other rows would have taken.
};

struct JoinTask {
  const Graph& graph;
  const Classes& classes;
  Fraction radius;
  JoinTuning tuning{};
  const Sampling* sampling = nullptr;        // Null for the exact metric.
  std::optional<ClassRange> rows{};          // Only the pairs whose later class is one of these.
  std::optional<std::uint64_t> max_pairs{};  // A store throws OverBudget if all rows have more.
  RowSample* sample = nullptr;
  // If set, graph is its rows, and the join is collective: each rank finds the pairs whose later
  // class has a leader that it holds, by the sparse route.
  const GraphShare* share = nullptr;

  Vertex degree(Vertex u) const { return share == nullptr ? graph.degree(u) : share->degree(u); }
  bool holds(Vertex u) const { return share == nullptr || share->holds(u); }
};

// Splits the classes between the routes by predicted work.
void join(Context& context, const JoinTask& task, const PairSink& sink);

// Whether the routes on bits could serve a graph of this size at all.
bool may_use_bits(Vertex vertex_count, std::uint64_t edge_count);

// A route's main loop: Context::run_ranges(), or the task's sample of its pieces.
void run_rows(Context& context, const JoinTask& task, std::size_t count, std::size_t grain,
              const std::function<void(std::size_t, std::size_t, int)>& body);

// Each route finds the pairs whose later class is in rows, which must not be empty.
void sparse_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void dense_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void sampled_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);
void sliced_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink);

}  // namespace mmcc
