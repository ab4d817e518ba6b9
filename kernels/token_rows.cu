// Builds the rows of A from the uploaded adjacency.
#include "primitives.cuh"
#include "product.cuh"

namespace mmcc::gpu {
namespace {

struct WidenSizes {
  GraphView graph;
  std::uint64_t* sizes;

  __device__ void operator()(std::uint64_t x) const { sizes[x] = graph.sizes[x]; }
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

TokenRows::TokenRows(const Stream& stream, const GraphView& graph,
                     std::span<const std::uint32_t> sizes)
    : host_offsets{0},
      offsets(stream.zeros<std::uint64_t>(sizes.size() + 1)),
      class_count(graph.class_count),
      token_count(graph.vertex_count) {
  for (const std::uint32_t size : sizes) host_offsets.push_back(host_offsets.back() + size);
  for_each_index(stream, class_count, WidenSizes{graph, offsets.data()});
  tokens = Buffer<std::uint32_t>(sizes_to_offsets(stream, offsets));
  for_each_index(stream, tokens.size(), ListTokens{graph, offsets.data(), tokens.data()});
}

}  // namespace mmcc::gpu
