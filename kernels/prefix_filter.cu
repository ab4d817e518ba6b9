// Applies the CPU's rule to each class. A short row gets a thread, which passes over it once for
// each level that it leaves out. A long one gets a warp and a histogram in shared memory.
#include "prefix_filter.cuh"

#include "entries.cuh"

namespace mmcc::gpu {
namespace {

// Up to here the passes of one thread cost less than a warp's histogram.
constexpr std::uint32_t kMaxShortRow = 48;

// A lower need is always safe.
constexpr std::uint32_t kMaxNeed = 255;

struct SetLevels {
  const std::uint64_t* offsets;
  std::uint8_t* levels;

  __device__ void operator()(std::uint64_t w) const {
    levels[w] = level_of(static_cast<std::uint32_t>(offsets[w + 1] - offsets[w]));
  }
};

struct CutRows {
  GraphView graph;
  CutRule rule;
  const std::uint64_t* offsets;
  const std::uint32_t* tokens;
  const std::uint8_t* levels;
  std::uint8_t* cuts;
  std::uint8_t* needs;

  __device__ std::uint32_t length(std::uint32_t x) const {
    return static_cast<std::uint32_t>(offsets[x + 1] - offsets[x]);
  }

  // visit(level) for every step-th token of x from first on, other than its own vertex.
  template <typename Visit>
  __device__ void for_each_level(std::uint32_t x, std::uint32_t first, std::uint32_t step,
                                 Visit visit) const {
    const std::uint32_t own = graph.members[graph.member_offsets[x]];
    const std::uint32_t* row = tokens + offsets[x];
    for (std::uint32_t i = first, count = length(x); i < count; i += step) {
      if (row[i] != own) visit(std::uint32_t{levels[row[i]]});
    }
  }

  __device__ void record(std::uint32_t x, std::uint32_t cut, const CutChoice& choice) const {
    const std::uint32_t need = choice.required - choice.left_out;
    cuts[x] = static_cast<std::uint8_t>(cut);
    needs[x] = static_cast<std::uint8_t>(need < kMaxNeed ? need : kMaxNeed);
  }
};

struct CutShortRows {
  CutRows rows;

  __device__ void operator()(std::uint64_t index) const {
    const auto x = static_cast<std::uint32_t>(index);
    CutChoice choice{rows.rule.required(rows.length(x)), rows.rule.huge_level, 0, 0};
    std::uint32_t cut = 0;
    std::uint32_t at_cut = 0;
    const auto track_top = [&](std::uint32_t level) {
      at_cut = level > cut ? 1 : at_cut + (level == cut ? 1 : 0);
      cut = level > cut ? level : cut;
    };
    rows.for_each_level(x, 0, 1, [&](std::uint32_t level) {
      ++choice.tokens;
      choice.kept_levels += level;
      track_top(level);
    });
    while (choice.leaves_out(cut, at_cut)) {
      const std::uint32_t lowest_out = cut;
      cut = 0;
      at_cut = 0;
      rows.for_each_level(x, 0, 1, [&](std::uint32_t level) {
        if (level < lowest_out) track_top(level);
      });
    }
    rows.record(x, cut, choice);
  }
};

struct CutLongRows {
  CutRows rows;
  Span classes;

  __device__ void operator()(std::uint64_t thread, bool in_range) const {
    __shared__ std::uint32_t histograms[kBlockWarps][kLevelCount];
    if (!in_range) return;
    const auto x = static_cast<std::uint32_t>(classes.begin + thread / kWarpLanes);
    std::uint32_t* histogram = histograms[threadIdx.x / kWarpLanes];
    for (std::uint32_t level = lane_id(); level < kLevelCount; level += kWarpLanes)
      histogram[level] = 0;
    __syncwarp();
    CutChoice choice{rows.rule.required(rows.length(x)), rows.rule.huge_level, 0, 0};
    std::uint32_t cut = 0;
    rows.for_each_level(x, lane_id(), kWarpLanes, [&](std::uint32_t level) {
      atomicAdd(histogram + level, 1U);
      ++choice.tokens;
      choice.kept_levels += level;
      cut = level > cut ? level : cut;
    });
    for (int flip = 1; flip < static_cast<int>(kWarpLanes); flip *= 2) {
      choice.tokens += __shfl_xor_sync(kAllLanes, choice.tokens, flip);
      choice.kept_levels += __shfl_xor_sync(kAllLanes, choice.kept_levels, flip);
      const std::uint32_t other = __shfl_xor_sync(kAllLanes, cut, flip);
      cut = other > cut ? other : cut;
    }
    __syncwarp();
    if (lane_id() == 0) {
      while (cut > level_of(kMinHeavyDegree) &&
             (histogram[cut] == 0 || choice.leaves_out(cut, histogram[cut])))
        --cut;
      rows.record(x, cut, choice);
    }
    __syncwarp();
  }
};

struct CopyKeptTokens {
  GraphView graph;
  FilterView filter;
  const std::uint32_t* classes;
  const std::uint64_t* from_offsets;
  const std::uint32_t* from_tokens;
  const std::uint64_t* offsets;
  std::uint32_t* tokens;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row == kNone) return;
    const std::uint32_t x = classes[row];
    const std::uint32_t token = from_tokens[from_offsets[x] + entry - offsets[row]];
    tokens[entry] = filter.keeps(graph, x, token) ? token : kNone;
  }
};

}  // namespace

Cuts choose_cuts(const Stream& stream, const GraphView& graph, const TokenRows& rows,
                 const CutRule& rule) {
  Cuts cuts{stream.allocate<std::uint8_t>(graph.vertex_count),
            stream.allocate<std::uint8_t>(rows.count()),
            stream.allocate<std::uint8_t>(rows.count())};
  for_each_index(stream, graph.vertex_count, SetLevels{graph.offsets, cuts.levels.data()});
  const CutRows job{graph,
                    rule,
                    rows.offsets.data(),
                    rows.tokens.data(),
                    cuts.levels.data(),
                    cuts.cuts.data(),
                    cuts.needs.data()};
  // The classes are nearly in order of size, and a warp can take a short row too.
  Span long_rows{0, rows.count()};
  while (long_rows.size() != 0 &&
         rows.entries({long_rows.begin, long_rows.begin + 1}) <= kMaxShortRow)
    ++long_rows.begin;
  for_each_index(stream, long_rows.begin, CutShortRows{job});
  for_each_in_blocks(stream, std::uint64_t{long_rows.size()} * kWarpLanes,
                     CutLongRows{job, long_rows});
  return cuts;
}

TokenRows chosen_rows(const Stream& stream, const GraphView& graph, const TokenRows& rows,
                      std::span<const std::uint32_t> classes, const std::uint32_t* on_device,
                      const FilterView& filter) {
  TokenRows chosen{{0}, {}, {}, rows.token_count};
  for (const std::uint32_t x : classes)
    chosen.host_offsets.push_back(chosen.host_offsets.back() + rows.entries({x, x + 1}));
  chosen.offsets = stream.upload<std::uint64_t>(chosen.host_offsets);
  chosen.tokens = stream.allocate<std::uint32_t>(chosen.host_offsets.back());
  for_each_entry(stream, chosen.offsets.data(), chosen.count(), chosen.tokens.size(),
                 CopyKeptTokens{graph, filter, on_device, rows.offsets.data(), rows.tokens.data(),
                                chosen.offsets.data(), chosen.tokens.data()});
  return chosen;
}

}  // namespace mmcc::gpu
