// The stages of a run that touch every edge, on the GPU if the run has one and otherwise on the
// CPU.
#pragma once

#include "backend/cuda/device_store.hpp"
#include "search/partition.hpp"

namespace mmcc {

// It refers to the context and the graph, and its stores refer to it.
class Stages {
 public:
  // Throws ResourceError if the context asks for a GPU by name and there is none.
  Stages(Context& context, const Graph& graph, DevicePolicy policy = {});
  Stages(const Stages&) = delete;
  Stages& operator=(const Stages&) = delete;

  Context& context() const { return context_; }
  const Graph& graph() const { return graph_; }

  // Where the stages so far have run. After a failure of the device, that is the CPU.
  Backend backend() const { return resident_ ? Backend::kCuda : Backend::kCpu; }

  // One rounding, if it is the CPU's to do and the graph is one of small communities. Otherwise,
  // or if more than max_pairs pairs of vertices are near, it is left to classes() and store().
  std::optional<Clustering> round_by_groups(Radii radii, std::uint64_t max_pairs = kNoPairLimit);

  Classes classes();

  // For a task on this graph. r1 is the first radius that will be scored.
  std::unique_ptr<MetricStore> store(const JoinTask& task, Radius r1);

  // Every label must be below the vertex count.
  Clustering evaluate(std::vector<Label> labels);

  // See search/lower_total.hpp. A stop either throws Interrupted or leaves the moves made so far.
  Partition lower_total(const Clustering& start);

 private:
  class GuardedStore;

  void open();
  template <typename OnDevice, typename OnCpu>
  auto run(OnDevice on_device, OnCpu on_cpu);
  void give_up(const ResourceError& error);

  Context& context_;
  const Graph& graph_;
  DevicePolicy policy_;
  bool chosen_ = false;                      // Whether choose_device() has been asked.
  std::unique_ptr<ResidentGraph> resident_;  // Null for the CPU.
  Array<Vertex> groups_;                     // From round_by_groups(), if it did not use them.
};

}  // namespace mmcc
