// Finds the stretches token by token. Down a token's list of rows both ends of the window only move
// forward, so finding them in its list of columns is a merge. Each thread merges a short run.
#include "wedges.cuh"

namespace mmcc::gpu {
namespace {

// Long enough to share the cost of finding the run's place, and one sector of memory.
constexpr std::uint32_t kMergeRun = 8;

// The first index in [at, end) whose value is not below value, or end. Quick when that is close.
__device__ std::uint32_t gallop(const std::uint32_t* values, std::uint32_t at, std::uint32_t end,
                                std::uint32_t value) {
  std::uint32_t step = 1;
  for (; step <= end - at && values[at + step - 1] < value; step *= 2) at += step;
  for (step /= 2; step != 0; step /= 2) {
    if (step <= end - at && values[at + step - 1] < value) at += step;
  }
  return at;
}

struct ListStretches {
  GraphView graph;
  FilterView row_filter;
  const std::uint32_t* tokens;
  const std::uint32_t* rows;
  std::uint64_t entries;
  const std::uint64_t* column_offsets;
  WedgesView wedges;
  std::uint64_t* loads;
  Stretch* stretches;

  __device__ void operator()(std::uint64_t run) const {
    std::uint32_t token = kNone;
    Span found{0, 0};
    std::uint32_t list_end = 0;
    for (std::uint64_t entry = run * kMergeRun; entry < (run + 1) * kMergeRun && entry < entries;
         ++entry) {
      if (tokens[entry] != token) {
        token = tokens[entry];
        found.begin = found.end = static_cast<std::uint32_t>(column_offsets[token]);
        list_end = static_cast<std::uint32_t>(column_offsets[token + 1]);
      }
      const std::uint32_t x = rows[entry];
      if (!row_filter.keeps(graph, x, token)) continue;
      const Span window = window_of(wedges.side, x, wedges.edges[x]);
      found.end = gallop(wedges.holders, found.end, list_end, window.end);
      found.begin = gallop(wedges.holders, found.begin, found.end, window.begin);
      if (found.size() == 0) continue;
      const RowLoad before{atomic_add(loads + x, RowLoad::one_stretch(found.size()).word)};
      stretches[wedges.starts[x] + before.stretches()] = {found.begin - before.wedges(),
                                                          before.wedges() + found.size()};
    }
  }
};

// For each class, the first one whose window begins after it.
std::vector<std::uint32_t> window_ends(std::span<const std::uint32_t> begins) {
  std::vector<std::uint32_t> ends(begins.size());
  for (std::uint32_t x = 0, end = 0; x < begins.size(); ++x) {
    while (end < begins.size() && begins[end] <= x) ++end;
    ends[x] = end;
  }
  return ends;
}

}  // namespace

Wedges::Wedges(JoinIndex& index, Side side, std::span<const std::uint32_t> window_begins) {
  const TraceRange trace("mmcc: wedges");
  const Stream& stream = index.stream();
  const bool earlier = side == Side::kEarlier;
  const TokenRows& rows = earlier ? index.neighbourhoods() : index.probes();
  const TokenLists& row_lists = earlier ? index.neighbourhood_lists() : index.probe_lists();
  const TokenLists& columns = earlier ? index.kept_lists() : index.neighbourhood_lists();
  host_edges_ = earlier ? std::vector(window_begins.begin(), window_begins.end())
                        : window_ends(window_begins);
  edges_ = stream.upload<std::uint32_t>(host_edges_);
  loads_ = stream.zeros<std::uint64_t>(rows.count());
  stretches_ = stream.allocate<Stretch>(rows.tokens.size());
  view_ = {side,
           edges_.data(),
           loads_.data(),
           rows.offsets.data(),
           stretches_.data(),
           columns.holders.data(),
           index.needs()};
  for_each_index(stream, (stretches_.size() + kMergeRun - 1) / kMergeRun,
                 ListStretches{index.graph(), earlier ? FilterView{} : index.filter(),
                               row_lists.tokens.data(), row_lists.holders.data(), stretches_.size(),
                               columns.offsets.data(), view_, loads_.data(), stretches_.data()});
  host_loads_ = stream.download(loads_);
}

}  // namespace mmcc::gpu
