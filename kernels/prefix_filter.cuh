// The prefix filter on the device: see metric/join/prefix_filter.hpp. It applies to the rows of A,
// or under the sampled metric to the samples.
#pragma once

#include "product.cuh"

namespace mmcc::gpu {

// A sketch of a neighbourhood has a word for each token, and a bit set for each heavy one. A clear
// bit proves in one load that a token is not there. About one absent token in 32 finds its bit set.
struct SketchBit {
  __device__ SketchBit(std::uint32_t token, std::uint32_t words) {
    const auto place = std::uint64_t{scramble(token)} * words;
    word = static_cast<std::uint32_t>(place >> 32);
    mask = 1U << (static_cast<std::uint32_t>(place) >> 27);
  }

  std::uint32_t word;
  std::uint32_t mask;
};

// With null pointers, every token is kept.
struct FilterView {
  const std::uint8_t* levels;  // For each vertex.
  const std::uint8_t* cuts;    // For each class, as is what follows.
  const std::uint32_t* left_counts;
  const std::uint64_t* left_starts;
  const std::uint32_t* left_tokens;
  const std::uint32_t* sketches;  // At the same starts. Null under the sampled metric.

  __device__ bool keeps(const GraphView& graph, std::uint32_t x, std::uint32_t token) const {
    return cuts == nullptr || levels[token] <= cuts[x] ||
           token == graph.members[graph.member_offsets[x]];
  }
};

struct Cuts {
  Buffer<std::uint8_t> levels;
  Buffer<std::uint8_t> cuts;
  // For each class: a later class that is near it holds at least this many of the tokens it keeps.
  Buffer<std::uint8_t> needs;
};

Cuts choose_cuts(const Stream& stream, const GraphView& graph, const TokenRows& rows,
                 const CutRule& rule);

// The rows of these classes, with kNone in place of each token that the filter leaves out.
TokenRows chosen_rows(const Stream& stream, const GraphView& graph, const TokenRows& rows,
                      std::span<const std::uint32_t> classes, const std::uint32_t* on_device,
                      const FilterView& filter);

}  // namespace mmcc::gpu
