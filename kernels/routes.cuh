// The three routes to the near pairs over one index, and the choice between them.
#pragma once

#include <array>

#include "blocks.cuh"
#include "fused.cuh"

namespace mmcc::gpu {

// What a route sets up is kept for its next use.
class Routes {
 public:
  // Refers to the stream, and copies what it needs of the input.
  Routes(const Stream& stream, const GraphView& graph, const DeviceInput& input);

  // The input's route, or else the cheapest for its rows.
  DeviceRoute preferred();
  JoinWork work();

  // Each pair whose later class is in rows, once.
  void lower_triangle(DeviceRoute route, Span rows, const PairRequest& request,
                      PairCollector& collector);
  // Each pair of each of these classes, with that class as its row.
  void whole_balls(std::span<const std::uint32_t> classes, const PairRequest& request,
                   PairCollector& collector);

 private:
  DeviceRoute cheapest();
  DeviceRoute usable(DeviceRoute route) const;
  PairJob job(DeviceRoute route, const PairRequest& request);
  const Wedges& wedges(Side side);
  Product& product(DeviceRoute route, Side side);
  // Calls run(route, pending), and again with cuSPARSE for the blocks that cuBLAS does not support.
  template <typename Run>
  void by_library(DeviceRoute route, std::vector<Block> pending, Run run);

  JoinIndex index_;
  std::vector<std::uint32_t> sizes_;
  std::vector<std::uint32_t> window_begins_;
  Span rows_;
  Estimator estimator_;
  StepLimits limits_;
  std::optional<DeviceRoute> preferred_;
  bool floats_are_exact_;
  bool dense_supported_ = true;
  // Each for the earlier side and the later one.
  std::array<std::optional<Wedges>, 2> wedges_;
  std::array<std::unique_ptr<Product>, 2> sparse_;
  std::array<std::unique_ptr<Product>, 2> dense_;
};

}  // namespace mmcc::gpu
