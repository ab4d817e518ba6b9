// The kernels that count common neighbours on bits, for the instruction set found at run time.
//
// For tiles, rows are stored in panels of eight with their words interleaved: word k of row i is at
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

// A stripe has one row for each token, with a bit for each of kStripeRows classes.
inline constexpr std::size_t kStripeWords = 8;
inline constexpr std::size_t kStripeRows = 64 * kStripeWords;

struct StripeQuery {
  const std::uint64_t* stripe;
  const std::uint32_t* neighbours;
  std::uint32_t degree;
  std::uint32_t self;
  std::uint32_t padding;    // A token whose bits are all zero.
  std::uint32_t threshold;  // From 1 to degree + 1.
  std::uint32_t first_row;  // Earlier classes are ignored.
};

struct StripeHit {
  std::uint32_t row;
  std::uint32_t count;
};

// Lists the classes that hold at least threshold of self and its neighbours; returns how many.
using StripeKernel = std::size_t (*)(const StripeQuery& query, StripeHit* hits);

StripeKernel stripe_kernel(InstructionSet instructions);

struct Kernels {
  TileKernel tile;
  StripeKernel stripe;
};

extern const Kernels kPortableKernels;
extern const Kernels kAvx2Kernels;
extern const Kernels kAvx512Kernels;
extern const Kernels kAvx512PopcountKernels;

}  // namespace mmcc
