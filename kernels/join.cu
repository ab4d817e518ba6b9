// Chooses the route, cuts the lower triangle of the product into blocks that follow the degree
// window, and splits any block that is over its budget or that the device refuses.
#include "join.cuh"

#include <algorithm>
#include <optional>

namespace mmcc::gpu {
namespace {

// Estimates from published peak rates, not from a measurement: how many 8-bit multiply-adds, and
// how many cells of the fused kernel, take as long as one intermediate product of cuSPARSE.
constexpr double kMultiplyAddsPerProduct = 2e4;
constexpr double kCellsPerProduct = 20;

// A pair as found, and its two entries in the balls, are all held at one moment.
constexpr std::uint64_t kBytesPerPair = sizeof(FoundPair) + 16;

// cuSPARSE counts in floats.
constexpr std::uint32_t kMaxExactCount = 1U << 24;

// A band of rows also counts the pairs above the diagonal: with this many bands, an eighth more.
constexpr std::uint32_t kBands = 8;
constexpr std::uint32_t kMinBandRows = 512;

DeviceRoute choose_route(const DeviceInput& input) {
  const std::size_t count = input.sizes.size();
  if (std::count_if(input.sizes.begin(), input.sizes.end(),
                    [](std::uint32_t size) { return size > kMaxExactCount; }) > 1) {
    return DeviceRoute::kDense;
  }
  if (input.tuning.route) return *input.tuning.route;
  double products = 0;
  double cells = 0;
  for (std::size_t x = 0; x < count; ++x) {
    products += 0.5 * input.sizes[x] * input.sizes[x];
    cells += static_cast<double>(x - input.window_begins[x]);
  }
  const double cell_cost =
      static_cast<double>(input.members.size()) / kMultiplyAddsPerProduct + 1 / kCellsPerProduct;
  return cells * cell_cost < products ? DeviceRoute::kDense : DeviceRoute::kSparse;
}

// A band also ends where the sizes have doubled, so that its rows have much the same window.
std::vector<Block> cut_bands(const DeviceInput& input) {
  const auto count = static_cast<std::uint32_t>(input.sizes.size());
  std::vector<Block> bands;
  for (std::uint32_t begin = input.rows_begin, end = 0; begin < input.rows_end; begin = end) {
    end = std::min(input.rows_end, begin + kMinBandRows);
    while (end < input.rows_end && end - begin < count / kBands &&
           input.sizes[end] / 2 < input.sizes[begin])
      ++end;
    bands.push_back({{begin, end}, {0, count}});
  }
  return bands;
}

// Drops the columns outside the rows' windows, and whatever is not below the diagonal.
std::optional<Block> trim(Block block, const DeviceInput& input) {
  block.rows.begin = std::max(block.rows.begin, block.columns.begin + 1);
  if (block.rows.begin >= block.rows.end) return std::nullopt;
  block.columns.begin = std::max(block.columns.begin, input.window_begins[block.rows.begin]);
  block.columns.end = std::min(block.columns.end, block.rows.end - 1);
  if (block.columns.begin >= block.columns.end) return std::nullopt;
  return block;
}

// Cuts the longer side, so that both operands shrink in turn and a hub's row is cut by columns.
void split(Block block, std::uint64_t wanted, std::vector<Block>& pending) {
  constexpr std::uint64_t kMaxParts = 4;
  Span& side = block.rows.size() >= block.columns.size() ? block.rows : block.columns;
  const Span whole = side;
  const std::uint64_t parts = std::min({wanted, kMaxParts, std::uint64_t{whole.size()}});
  for (std::uint64_t part = 0; part < parts; ++part) {
    side = {static_cast<std::uint32_t>(whole.begin + whole.size() * part / parts),
            static_cast<std::uint32_t>(whole.begin + whole.size() * (part + 1) / parts)};
    pending.push_back(block);
  }
}

std::uint64_t free_memory() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  return free;
}

}  // namespace

std::vector<Buffer<FoundPair>> find_pairs(const Stream& stream, const GraphView& graph,
                                          const DeviceInput& input, Buffer<std::int64_t>& scores) {
  const TraceRange trace("mmcc: near pairs");
  const std::uint64_t max_pairs = free_memory() / kBytesPerPair;
  std::uint64_t pairs = 0;
  const TokenRows rows(stream, graph, input, false);
  std::optional<TokenRows> samples;
  if (input.estimator) samples.emplace(stream, graph, input, true);
  const auto product =
      (choose_route(input) == DeviceRoute::kDense ? make_dense_product : make_sparse_product)(
          stream, rows, samples ? *samples : rows);
  FusedJob job{graph, input.radius, scaled(input.r1), scores.data(), {}};
  if (samples) job.samples = {*input.estimator, samples->offsets.data(), samples->tokens.data()};
  std::vector<Buffer<FoundPair>> chunks;
  for (std::vector<Block> pending = cut_bands(input); !pending.empty();) {
    const std::optional<Block> block = trim(pending.back(), input);
    pending.pop_back();
    if (!block) continue;
    input.poll();
    // Nothing has changed until the fused kernel runs, so up to there a block can be tried again.
    Counts counts;
    Staging staging;
    try {
      const TraceRange trace_product("mmcc: product");
      counts = product->multiply(*block, input.tuning.block_bytes.value_or(free_memory() / 2 + 1));
      if (!std::holds_alternative<OverBudget>(counts))
        staging = make_staging(stream, *block, counts);
    } catch (const Exhausted&) {
      if (block->rows.size() == 1 && block->columns.size() == 1) throw;
      counts = OverBudget{2};
    }
    if (const auto* over = std::get_if<OverBudget>(&counts)) {
      split(*block, over->times, pending);
      continue;
    }
    const TraceRange trace_fused("mmcc: fused kernel");
    extract_pairs(stream, job, *block, counts, staging);
    const std::uint32_t found = stream.read(staging.count.data());
    counts = {};
    pairs += found;
    if (pairs > max_pairs) throw TooManyPairs();
    if (found != 0) chunks.push_back(stream.clone(staging.pairs.data(), found));
  }
  return chunks;
}

}  // namespace mmcc::gpu
