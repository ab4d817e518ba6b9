// Totals, batches of balls and measures of work, all over one index of the graph.
#include "search.cuh"

#include <algorithm>

#include "routes.cuh"

namespace mmcc::gpu {
namespace {

// A block's pairs come to the host in pieces, since it may have far less memory to spare.
constexpr std::uint64_t kPairsPerDownload = std::uint64_t{1} << 18;

struct MarkForgotten {
  const std::uint32_t* classes;
  std::uint8_t* forgotten;

  __device__ void operator()(std::uint64_t i) const { forgotten[classes[i]] = 1; }
};

class CudaSearch final : public DeviceSearch {
 public:
  CudaSearch(std::shared_ptr<const DeviceGraph> graph, const DeviceInput& input)
      : graph_(std::move(graph)),
        stream_(graph_->stream()),
        rows_{input.rows_begin, input.rows_end},
        radius_(input.radius),
        routes_(stream_, graph_->view(), input),
        forgotten_(stream_.zeros<std::uint8_t>(input.sizes.size())) {}

  PairTotals total(Fraction r1, Fraction radius) override {
    const TraceRange trace("mmcc: scores alone");
    const auto gains = stream_.zeros<std::int64_t>(forgotten_.size());
    const auto ball_sizes = stream_.zeros<std::uint32_t>(forgotten_.size());
    PairCollector collector;
    routes_.lower_triangle(routes_.preferred(), rows_,
                           {radius, scaled(r1), gains.data(), ball_sizes.data(), nullptr},
                           collector);
    return {stream_.download(gains), stream_.download(ball_sizes)};
  }

  void find(std::span<const std::uint32_t> classes, Fraction radius,
            const Consume& consume) override {
    if (classes.empty()) return;
    const TraceRange trace("mmcc: recomputed balls");
    PairCollector collector{[&](const FoundPair* pairs, std::uint64_t count) {
      for (std::uint64_t at = 0; at < count; at += kPairsPerDownload)
        consume(stream_.download(pairs + at, std::min(kPairsPerDownload, count - at)));
    }};
    routes_.whole_balls(classes, {radius, 0, nullptr, nullptr, forgotten_.data()}, collector);
  }

  JoinWork work() override { return routes_.work(); }

  std::uint64_t count_pairs(DeviceRoute route, std::uint32_t rows_begin,
                            std::uint32_t rows_end) override {
    // The scores are summed and dropped, so that the work is that of a real join.
    const auto gains = stream_.zeros<std::int64_t>(forgotten_.size());
    PairCollector collector;
    routes_.lower_triangle(route, {rows_begin, rows_end},
                           {radius_, scaled(radius_), gains.data(), nullptr, nullptr}, collector);
    return collector.found;
  }

  void forget(std::span<const std::uint32_t> classes) override {
    const auto chosen = stream_.upload(classes);
    for_each_index(stream_, chosen.size(), MarkForgotten{chosen.data(), forgotten_.data()});
  }

  void restart() override { forgotten_ = stream_.zeros<std::uint8_t>(forgotten_.size()); }

 private:
  std::shared_ptr<const DeviceGraph> graph_;
  const Stream& stream_;
  Span rows_;
  Fraction radius_;
  Routes routes_;
  Buffer<std::uint8_t> forgotten_;
};

}  // namespace

std::unique_ptr<DeviceSearch> make_search(std::shared_ptr<const DeviceGraph> graph,
                                          const DeviceInput& input) {
  return std::make_unique<CudaSearch>(std::move(graph), input);
}

}  // namespace mmcc::gpu
