// Transposes by one stable sort, and filters the transpose by one scan. Nothing here waits.
#include "join_index.cuh"

#include <algorithm>

#include "entries.cuh"
#include "primitives.cuh"

namespace mmcc::gpu {
namespace {

struct ListOwners {
  std::uint32_t* owners;

  __device__ void operator()(std::uint32_t row, std::uint64_t entry) const {
    if (row != kNone) owners[entry] = row;
  }
};

struct FindListStarts {
  const std::uint32_t* sorted_tokens;
  std::uint64_t entries;
  std::uint64_t* offsets;

  __device__ void operator()(std::uint64_t token) const {
    offsets[token] = first_not_below(sorted_tokens, 0, entries, token);
  }
};

// Marks each entry that stays, and gives the token of any other to its class. It also sketches.
struct SetAsideHeavyTokens {
  GraphView graph;
  FilterView filter;
  const std::uint32_t* tokens;
  const std::uint32_t* holders;
  std::uint64_t* stays;
  std::uint32_t* left_counts;
  std::uint32_t* left_tokens;
  std::uint32_t* sketches;

  __device__ void operator()(std::uint64_t entry) const {
    const std::uint32_t x = holders[entry];
    const std::uint32_t token = tokens[entry];
    if (sketches != nullptr && filter.levels[token] > level_of(kMinHeavyDegree)) {
      const SketchBit bit(token, graph.sizes[x]);
      atomicOr(sketches + filter.left_starts[x] + bit.word, bit.mask);
    }
    if (filter.keeps(graph, x, token)) {
      stays[entry] = 1;
    } else {
      left_tokens[filter.left_starts[x] + atomicAdd(left_counts + x, 1U)] = token;
    }
  }
};

struct MoveKeptHolders {
  const std::uint64_t* places;
  const std::uint32_t* holders;
  std::uint32_t* kept;

  __device__ void operator()(std::uint64_t entry) const {
    if (places[entry + 1] != places[entry]) kept[places[entry]] = holders[entry];
  }
};

struct MoveListStarts {
  const std::uint64_t* places;
  const std::uint64_t* offsets;
  std::uint64_t* moved;

  __device__ void operator()(std::uint64_t token) const { moved[token] = places[offsets[token]]; }
};

TokenLists transpose(const Stream& stream, const TokenRows& rows) {
  const std::uint64_t entries = rows.tokens.size();
  TokenLists lists{stream.allocate<std::uint64_t>(rows.token_count + std::uint64_t{1}),
                   stream.allocate<std::uint32_t>(entries),
                   stream.clone(rows.tokens.data(), entries)};
  for_each_entry(stream, rows.offsets.data(), rows.count(), entries,
                 ListOwners{lists.holders.data()});
  // Entries are in class order, so a stable sort by token leaves each list sorted.
  sort_by_key(stream, lists.tokens, lists.holders, bits_up_to(rows.token_count));
  for_each_index(stream, lists.offsets.size(),
                 FindListStarts{lists.tokens.data(), entries, lists.offsets.data()});
  return lists;
}

bool any_heavy(std::span<const std::uint32_t> sizes) {
  return !sizes.empty() &&
         level_of(*std::max_element(sizes.begin(), sizes.end()) - 1) > level_of(kMinHeavyDegree);
}

}  // namespace

JoinIndex::JoinIndex(const Stream& stream, const GraphView& graph, const DeviceInput& input)
    : stream_(stream),
      graph_(graph),
      rule_(input.cut_rule),
      has_heavy_tokens_(any_heavy(input.sizes)),
      rows_(neighbourhood_rows(stream, graph, input.sizes)) {
  if (input.estimator) samples_ = sample_rows(stream, graph, input);
}

const TokenLists& JoinIndex::neighbourhood_lists() {
  if (!row_lists_) row_lists_ = transpose(stream_, rows_);
  return *row_lists_;
}

const TokenLists& JoinIndex::probe_lists() {
  if (!samples_) return neighbourhood_lists();
  if (!sample_lists_) sample_lists_ = transpose(stream_, *samples_);
  return *sample_lists_;
}

const TokenLists& JoinIndex::kept_lists() {
  return has_heavy_tokens_ ? filtered().lists : probe_lists();
}

FilterView JoinIndex::filter() {
  if (!has_heavy_tokens_) return {};
  return {cuts().levels.data(),          cuts().cuts.data(),
          filtered().left_counts.data(), probes().offsets.data(),
          filtered().left_tokens.data(), filtered().sketches.data()};
}

const std::uint8_t* JoinIndex::needs() { return cuts().needs.data(); }

void JoinIndex::drop_lists() {
  row_lists_.reset();
  sample_lists_.reset();
  cuts_.reset();
  filtered_.reset();
}

const Cuts& JoinIndex::cuts() {
  if (!cuts_) cuts_ = choose_cuts(stream_, graph_, probes(), rule_);
  return *cuts_;
}

const JoinIndex::Filtered& JoinIndex::filtered() {
  if (filtered_) return *filtered_;
  const TokenLists& all = probe_lists();
  const std::uint64_t entries = all.holders.size();
  // Room for every entry saves a wait for the number that stay.
  Filtered result{{stream_.allocate<std::uint64_t>(all.offsets.size()),
                   stream_.allocate<std::uint32_t>(entries),
                   {}},
                  stream_.zeros<std::uint32_t>(graph_.class_count),
                  stream_.allocate<std::uint32_t>(entries),
                  sampled() ? Buffer<std::uint32_t>() : stream_.zeros<std::uint32_t>(entries)};
  const FilterView rule{
      cuts().levels.data(), cuts().cuts.data(), nullptr, probes().offsets.data(), nullptr, nullptr};
  auto places = stream_.zeros<std::uint64_t>(entries + 1);
  for_each_index(stream_, entries,
                 SetAsideHeavyTokens{graph_, rule, all.tokens.data(), all.holders.data(),
                                     places.data(), result.left_counts.data(),
                                     result.left_tokens.data(), result.sketches.data()});
  exclusive_scan(stream_, places.data(), places.size());
  for_each_index(stream_, entries,
                 MoveKeptHolders{places.data(), all.holders.data(), result.lists.holders.data()});
  for_each_index(stream_, all.offsets.size(),
                 MoveListStarts{places.data(), all.offsets.data(), result.lists.offsets.data()});
  return filtered_.emplace(std::move(result));
}

}  // namespace mmcc::gpu
