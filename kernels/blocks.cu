// Splits any block that is over its budget or that the device refuses.
#include "blocks.cuh"

#include <algorithm>
#include <optional>

namespace mmcc::gpu {
namespace {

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

// Room for the case that every count of a block is a near pair.
std::uint64_t most_pairs(Block block, const Counts& counts) {
  const auto* sparse = std::get_if<SparseCounts>(&counts);
  return sparse != nullptr ? sparse->values.size() : block.cells();
}

}  // namespace

void run_blocks(const Stream& stream, Product& product, const PairJob& job, const BlockRows& rows,
                std::span<const std::uint32_t> window_begins, const StepLimits& limits,
                std::vector<Block>& pending, PairCollector& collector) {
  while (!pending.empty()) {
    const std::optional<Block> block =
        rows.classes == nullptr ? trim(pending.back(), window_begins) : pending.back();
    if (!block) {
      pending.pop_back();
      continue;
    }
    limits.poll();
    // Nothing has changed until the pairs are extracted, so up to there a block can be tried again.
    Counts counts;
    std::optional<Staging> staging;
    try {
      const TraceRange trace_product("mmcc: product");
      counts = product.multiply(*rows.matrix, *block, limits.bytes(stream));
      if (!std::holds_alternative<OverBudget>(counts))
        staging.emplace(stream, collector.consume ? most_pairs(*block, counts) : 0);
    } catch (const Exhausted&) {
      if (block->cells() == 1) throw;
      counts = OverBudget{2};
    }
    pending.pop_back();
    if (!staging) {
      split(*block, std::get<OverBudget>(counts).times, pending);
      continue;
    }
    const TraceRange trace_extract("mmcc: extract pairs");
    extract_pairs(stream, job, rows, *block, counts, staging->output());
    const std::uint64_t found = stream.read(staging->count.data());
    counts = {};
    collector.take(*staging, found);
  }
}

}  // namespace mmcc::gpu
