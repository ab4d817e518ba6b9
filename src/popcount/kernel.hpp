// AND + popcount over tiles of bit rows, for the instruction set found at run time.
//
// Rows are stored in panels of eight with their words interleaved: word k of row i is at
// [8k + i]. A vector then holds one word of several rows, so counts grow lane by lane and nothing
// is summed across lanes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace mmcc {

inline constexpr std::size_t kPanelRows = 8;

enum class InstructionSet { kPortable, kAvx2, kAvx512, kAvx512Popcount };

// Slowest first.
std::span<const InstructionSet> supported_instruction_sets();
std::string_view name_of(InstructionSet instructions);

// How many pairs of words the kernel handles in the time of one wedge of the sparse route.
double words_per_wedge(InstructionSet instructions);

struct Panel {
  const std::uint64_t* words;
  const std::uint64_t* quotas;  // For each row.
};

// Sets counts[8i + j] to the bits that row i of a shares with row j of b. Bit 8i + j of the result
// says whether that reaches the sum of the two rows' quotas.
using TileKernel = std::uint64_t (*)(Panel a, Panel b, std::size_t words, std::uint64_t* counts);

TileKernel tile_kernel(InstructionSet instructions);

std::uint64_t count_tile_portable(Panel a, Panel b, std::size_t words, std::uint64_t* counts);
std::uint64_t count_tile_avx2(Panel a, Panel b, std::size_t words, std::uint64_t* counts);
std::uint64_t count_tile_avx512(Panel a, Panel b, std::size_t words, std::uint64_t* counts);
std::uint64_t count_tile_avx512_popcount(Panel a, Panel b, std::size_t words,
                                         std::uint64_t* counts);

}  // namespace mmcc
