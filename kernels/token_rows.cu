// Builds the rows of A from the uploaded adjacency.
#include "entries.cuh"
#include "primitives.cuh"
#include "product.cuh"

namespace mmcc::gpu {
namespace {

struct WidenSizes {
  GraphView graph;
  std::uint32_t most;
  std::uint64_t* sizes;

  __device__ void operator()(std::uint64_t row) const {
    const std::uint32_t size = graph.sizes[row];
    sizes[row] = size < most ? size : most;
  }
};

struct ListTokens {
  GraphView graph;
  const std::uint64_t* offsets;
  std::uint32_t* tokens;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row == kNone) return;
    tokens[entry] = graph.token(row, static_cast<std::uint32_t>(entry - offsets[row]));
  }
};

// With no tokens yet, and room for at most this many in a row.
TokenRows lay_out(const Stream& stream, const GraphView& graph,
                  std::span<const std::uint32_t> sizes, std::uint32_t most) {
  TokenRows rows{{0}, stream.zeros<std::uint64_t>(sizes.size() + 1), {}, graph.vertex_count};
  for (const std::uint32_t size : sizes)
    rows.host_offsets.push_back(rows.host_offsets.back() + std::min(size, most));
  for_each_index(stream, sizes.size(), WidenSizes{graph, most, rows.offsets.data()});
  exclusive_scan(stream, rows.offsets.data(), rows.offsets.size());
  return rows;
}

}  // namespace

TokenRows neighbourhood_rows(const Stream& stream, const GraphView& graph,
                             std::span<const std::uint32_t> sizes) {
  TokenRows rows = lay_out(stream, graph, sizes, kAllExact);
  rows.tokens = stream.allocate<std::uint32_t>(rows.host_offsets.back());
  for_each_entry(stream, rows.offsets.data(), rows.count(), rows.tokens.size(),
                 ListTokens{graph, rows.offsets.data(), rows.tokens.data()});
  return rows;
}

TokenRows sample_rows(const Stream& stream, const GraphView& graph, const DeviceInput& input) {
  TokenRows rows = lay_out(stream, graph, input.sizes, graph.exact_up_to);
  rows.tokens = stream.upload(input.samples);
  return rows;
}

}  // namespace mmcc::gpu
