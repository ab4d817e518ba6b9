// A batch of balls is the product of some rows of A with all of Aᵀ. The sample matrix would show
// each pair from one side only, so for estimates too the product is A's, and hits are looked up.
#include "search.cuh"

#include <algorithm>
#include <optional>

#include "balls.cuh"
#include "blocks.cuh"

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
  explicit CudaSearch(const DeviceInput& input)
      : graph_(stream_, input),
        rows_(neighbourhood_rows(stream_, graph_.view(), input.sizes)),
        product_(stream_, input, rows_),
        forgotten_(stream_.zeros<std::uint8_t>(rows_.count())) {
    if (!input.estimator) return;
    samples_ = sample_rows(stream_, graph_.view(), input);
    samples_view_ = {*input.estimator, samples_->offsets.data(), samples_->tokens.data(), false};
  }

  PairTotals total(Fraction r1, Fraction radius) override {
    const TraceRange trace("mmcc: scores alone");
    const auto gains = stream_.zeros<std::int64_t>(rows_.count());
    const auto ball_sizes = stream_.zeros<std::uint32_t>(rows_.count());
    product_.lower_triangle(
        rows_, {graph_.view(), radius, scaled(r1), gains.data(), samples_view_},
        [&](const FoundPair* pairs, std::uint32_t count) {
          for_each_index(stream_, count, CountEnds<std::uint32_t>{pairs, ball_sizes.data()});
        });
    return {stream_.download(gains), stream_.download(ball_sizes)};
  }

  void find(std::span<const std::uint32_t> classes, Fraction radius,
            const Consume& consume) override {
    if (classes.empty()) return;
    const TraceRange trace("mmcc: recomputed balls");
    std::vector<std::uint32_t> sizes;
    sizes.reserve(classes.size());
    for (const std::uint32_t x : classes)
      sizes.push_back(static_cast<std::uint32_t>(rows_.entries({x, x + 1})));
    const auto chosen = stream_.upload(classes);
    const FusedJob job{graph_.view(), radius,           0, nullptr, samples_view_,
                       chosen.data(), forgotten_.data()};
    product_.whole_rows(
        neighbourhood_rows(stream_, graph_.view(), sizes, chosen.data()),
        *std::min_element(classes.begin(), classes.end()), job,
        [&](const FoundPair* pairs, std::uint64_t count) {
          for (std::uint64_t at = 0; at < count; at += kPairsPerDownload)
            consume(stream_.download(pairs + at, std::min(kPairsPerDownload, count - at)));
        });
  }

  void forget(std::span<const std::uint32_t> classes) override {
    const auto chosen = stream_.upload(classes);
    for_each_index(stream_, chosen.size(), MarkForgotten{chosen.data(), forgotten_.data()});
  }

  void restart() override { forgotten_ = stream_.zeros<std::uint8_t>(rows_.count()); }

 private:
  Stream stream_;
  DeviceGraph graph_;
  TokenRows rows_;
  BlockedProduct product_;
  Buffer<std::uint8_t> forgotten_;
  std::optional<TokenRows> samples_;
  SamplesView samples_view_{};
};

}  // namespace

std::unique_ptr<DeviceSearch> make_search(const DeviceInput& input) {
  return std::make_unique<CudaSearch>(input);
}

}  // namespace mmcc::gpu
