// Builds the rows of A from the uploaded adjacency.
#include "primitives.cuh"
#include "product.cuh"

namespace mmcc::gpu {
namespace {

struct WidenSizes {
  GraphView graph;
  std::uint32_t most;
  std::uint64_t* sizes;

  __device__ void operator()(std::uint64_t x) const {
    sizes[x] = graph.sizes[x] < most ? graph.sizes[x] : most;
  }
};

struct ListTokens {
  GraphView graph;
  const std::uint64_t* offsets;
  std::uint32_t* tokens;

  __device__ void operator()(std::uint64_t entry) const {
    const std::uint32_t x = row_of(offsets, graph.class_count, entry);
    tokens[entry] = graph.token(x, static_cast<std::uint32_t>(entry - offsets[x]));
  }
};

}  // namespace

TokenRows::TokenRows(const Stream& stream, const GraphView& graph, const DeviceInput& input,
                     bool sampled)
    : host_offsets{0},
      offsets(stream.zeros<std::uint64_t>(input.sizes.size() + 1)),
      class_count(graph.class_count),
      token_count(graph.vertex_count) {
  const std::uint32_t most = sampled ? graph.exact_up_to : kAllExact;
  for (const std::uint32_t size : input.sizes)
    host_offsets.push_back(host_offsets.back() + std::min(size, most));
  for_each_index(stream, class_count, WidenSizes{graph, most, offsets.data()});
  const std::uint64_t total = sizes_to_offsets(stream, offsets);
  tokens = sampled ? stream.upload(input.samples) : Buffer<std::uint32_t>(total);
  if (!sampled)
    for_each_index(stream, tokens.size(), ListTokens{graph, offsets.data(), tokens.data()});
}

}  // namespace mmcc::gpu
