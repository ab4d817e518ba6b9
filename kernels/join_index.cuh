// The matrices of the join, each built when a route first asks for it.
//
// Every route counts, for a pair of classes, how many of the earlier one's probes the later one
// holds. A class's probes are its neighbourhood, or its sample. With P the matrix of the probes
// that the filter keeps, a class meets the earlier ones in A·Pᵀ and the later ones in P·Aᵀ.
#pragma once

#include <optional>

#include "prefix_filter.cuh"

namespace mmcc::gpu {

// Which partners of a class a product finds. One product finds both only if P is A.
enum class Side { kEarlier, kLater, kBoth };

class JoinIndex {
 public:
  // Refers to the stream, and copies what it needs of the input.
  JoinIndex(const Stream& stream, const GraphView& graph, const DeviceInput& input);

  const Stream& stream() const { return stream_; }
  const GraphView& graph() const { return graph_; }
  bool sampled() const { return samples_.has_value(); }
  bool has_heavy_tokens() const { return has_heavy_tokens_; }

  const TokenRows& neighbourhoods() const { return rows_; }
  const TokenRows& probes() const { return samples_ ? *samples_ : rows_; }

  const TokenLists& neighbourhood_lists();
  const TokenLists& probe_lists();
  const TokenLists& kept_lists();  // Pᵀ, whose tokens are not filled in.
  FilterView filter();
  const std::uint8_t* needs();

  // Frees all but the rows. Nothing may still refer to the rest.
  void drop_lists();

 private:
  struct Filtered {
    TokenLists lists;
    Buffer<std::uint32_t> left_counts;
    Buffer<std::uint32_t> left_tokens;  // Each class's start where its probes do.
    Buffer<std::uint32_t> sketches;
  };

  const Cuts& cuts();
  const Filtered& filtered();

  const Stream& stream_;
  GraphView graph_;
  CutRule rule_;
  bool has_heavy_tokens_;
  TokenRows rows_;
  std::optional<TokenRows> samples_;
  std::optional<TokenLists> row_lists_;
  std::optional<TokenLists> sample_lists_;
  std::optional<Cuts> cuts_;
  std::optional<Filtered> filtered_;
};

}  // namespace mmcc::gpu
