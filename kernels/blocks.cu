// Chooses the route, cuts the lower triangle of the product into blocks that follow the degree
// window, and splits any block that is over its budget or that the device refuses.
#include "blocks.cuh"

#include <algorithm>
#include <optional>

namespace mmcc::gpu {
namespace {

// Estimates from published peak rates, not from a measurement: how many 8-bit multiply-adds, and
// how many cells of the fused kernel, take as long as one intermediate product of cuSPARSE.
constexpr double kMultiplyAddsPerProduct = 2e4;
constexpr double kCellsPerProduct = 20;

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
std::optional<Block> trim(Block block, std::span<const std::uint32_t> window_begins) {
  block.rows.begin = std::max(block.rows.begin, block.columns.begin + 1);
  if (block.rows.begin >= block.rows.end) return std::nullopt;
  block.columns.begin = std::max(block.columns.begin, window_begins[block.rows.begin]);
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

}  // namespace

std::uint64_t free_memory() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  return free;
}

BlockedProduct::BlockedProduct(const Stream& stream, const DeviceInput& input,
                               const TokenRows& columns)
    : stream_(stream),
      product_((choose_route(input) == DeviceRoute::kDense ? make_dense_product
                                                           : make_sparse_product)(stream, columns)),
      bands_(cut_bands(input)),
      window_begins_(input.window_begins.begin(), input.window_begins.end()),
      block_bytes_(input.tuning.block_bytes),
      poll_(input.poll) {}

void BlockedProduct::lower_triangle(const TokenRows& rows, const FusedJob& job,
                                    const Consume& consume) {
  run(rows, job, bands_, consume);
}

void BlockedProduct::whole_rows(const TokenRows& rows, std::uint32_t least, const FusedJob& job,
                                const Consume& consume) {
  run(rows, job, {Block{{0, rows.count()}, {window_begins_[least], job.graph.class_count}}},
      consume);
}

void BlockedProduct::run(const TokenRows& rows, const FusedJob& job, std::vector<Block> pending,
                         const Consume& consume) {
  while (!pending.empty()) {
    const std::optional<Block> block =
        job.row_classes == nullptr ? trim(pending.back(), window_begins_) : pending.back();
    pending.pop_back();
    if (!block) continue;
    poll_();
    // Nothing has changed until the fused kernel runs, so up to there a block can be tried again.
    Counts counts;
    Staging staging;
    try {
      const TraceRange trace_product("mmcc: product");
      counts = product_->multiply(rows, *block, block_bytes_.value_or(free_memory() / 2 + 1));
      if (!std::holds_alternative<OverBudget>(counts))
        staging = make_staging(stream_, *block, counts);
    } catch (const Exhausted&) {
      if (block->rows.size() == 1 && block->columns.size() == 1) throw;
      counts = OverBudget{2};
    }
    if (const auto* over = std::get_if<OverBudget>(&counts)) {
      split(*block, over->times, pending);
      continue;
    }
    const TraceRange trace_fused("mmcc: fused kernel");
    extract_pairs(stream_, job, *block, counts, staging);
    const std::uint32_t found = stream_.read(staging.count.data());
    counts = {};
    if (found != 0) consume(staging.pairs.data(), found);
  }
}

}  // namespace mmcc::gpu
