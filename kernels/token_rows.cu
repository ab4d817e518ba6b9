// Builds the rows of A from the uploaded adjacency.
#include "primitives.cuh"
#include "product.cuh"

namespace mmcc::gpu {
namespace {

struct WidenSizes {
  GraphView graph;
  const std::uint32_t* classes;
  std::uint32_t most;
  std::uint64_t* sizes;

  __device__ void operator()(std::uint64_t row) const {
    const std::uint32_t size = graph.sizes[classes == nullptr ? row : classes[row]];
    sizes[row] = size < most ? size : most;
  }
};

struct ListTokens {
  GraphView graph;
  const std::uint32_t* classes;
  const std::uint64_t* offsets;
  std::uint32_t rows;
  std::uint32_t* tokens;

  __device__ void operator()(std::uint64_t entry) const {
    const std::uint32_t row = row_of(offsets, rows, entry);
    tokens[entry] = graph.token(classes == nullptr ? row : classes[row],
                                static_cast<std::uint32_t>(entry - offsets[row]));
  }
};

// With no tokens yet, and room for at most this many in a row.
TokenRows lay_out(const Stream& stream, const GraphView& graph,
                  std::span<const std::uint32_t> sizes, const std::uint32_t* classes,
                  std::uint32_t most) {
  TokenRows rows{{0}, stream.zeros<std::uint64_t>(sizes.size() + 1), {}, graph.vertex_count};
  for (const std::uint32_t size : sizes)
    rows.host_offsets.push_back(rows.host_offsets.back() + std::min(size, most));
  for_each_index(stream, sizes.size(), WidenSizes{graph, classes, most, rows.offsets.data()});
  sizes_to_offsets(stream, rows.offsets);
  return rows;
}

}  // namespace

TokenRows neighbourhood_rows(const Stream& stream, const GraphView& graph,
                             std::span<const std::uint32_t> sizes, const std::uint32_t* classes) {
  TokenRows rows = lay_out(stream, graph, sizes, classes, kAllExact);
  rows.tokens = Buffer<std::uint32_t>(rows.host_offsets.back());
  for_each_index(stream, rows.tokens.size(),
                 ListTokens{graph, classes, rows.offsets.data(), rows.count(), rows.tokens.data()});
  return rows;
}

TokenRows sample_rows(const Stream& stream, const GraphView& graph, const DeviceInput& input) {
  TokenRows rows = lay_out(stream, graph, input.sizes, nullptr, graph.exact_up_to);
  rows.tokens = stream.upload(input.samples);
  return rows;
}

}  // namespace mmcc::gpu
