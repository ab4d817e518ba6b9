// Ties the stages together over one upload of the graph.
#include "resident.cuh"

#include "classes.cuh"
#include "descent.cuh"
#include "evaluation.cuh"
#include "join.cuh"
#include "labels.cuh"
#include "search.cuh"

namespace mmcc::gpu {
namespace {

class CudaMetric final : public DeviceMetric {
 public:
  CudaMetric(std::shared_ptr<const DeviceGraph> graph, const DeviceInput& input)
      : poll_(input.poll),
        host_bytes_(input.host_bytes),
        graph_(std::move(graph)),
        stream_(graph_->stream()),
        scored_radius_(input.r1),
        scores_(own_scores(stream_, graph_->view(), input.r1)),
        balls_(find_balls(stream_, graph_->view(), input, scores_)) {
    // The join is the peak, and ranks may share the GPU.
    stream_.trim();
  }

  DeviceClustering round(Fraction r1, Fraction r2, const FinishRounding& finish) override {
    return label_and_count(stream_, *graph_,
                           pick_centres(stream_, graph_->view(), balls_, fresh_scores(r1), r1, r2,
                                        poll_, finish, {.host_bytes = host_bytes_}));
  }

  std::vector<std::int64_t> scores(Fraction r1) override {
    return stream_.download(fresh_scores(r1));
  }

  DeviceBalls balls() override {
    return {stream_.download(balls_.offsets), stream_.download(balls_.ids),
            stream_.download(balls_.differences)};
  }

 private:
  Buffer<std::int64_t> fresh_scores(Fraction r1) const {
    if (scaled(r1) == scaled(scored_radius_)) return stream_.clone(scores_.data(), scores_.size());
    return sum_scores(stream_, graph_->view(), balls_, r1);
  }

  std::function<void()> poll_;
  std::uint64_t host_bytes_;
  std::shared_ptr<const DeviceGraph> graph_;
  const Stream& stream_;
  Fraction scored_radius_;
  Buffer<std::int64_t> scores_;
  Balls balls_;
};

class CudaGraph final : public ResidentGraph {
 public:
  explicit CudaGraph(const DeviceAdjacency& rows) : adjacency_(std::make_shared<Adjacency>(rows)) {}

  DeviceClasses classes(const DeviceClassOrder& order) override {
    return find_classes(*adjacency_, order);
  }
  DeviceEvaluation evaluate(std::span<const std::uint32_t> labels) override {
    return evaluate_labels(*adjacency_, labels);
  }
  DeviceDescent lower_total(const DeviceDescentStart& start) override {
    return descend(*adjacency_, start);
  }
  std::unique_ptr<DeviceMetric> build(const DeviceInput& input) override {
    return std::make_unique<CudaMetric>(std::make_shared<DeviceGraph>(adjacency_, input), input);
  }
  std::unique_ptr<DeviceSearch> build_search(const DeviceInput& input) override {
    return make_search(std::make_shared<DeviceGraph>(adjacency_, input), input);
  }

 private:
  std::shared_ptr<const Adjacency> adjacency_;
};

}  // namespace

std::unique_ptr<ResidentGraph> make_resident(const DeviceAdjacency& rows) {
  return std::make_unique<CudaGraph>(rows);
}

}  // namespace mmcc::gpu
