#include "metric/simd/kernel.hpp"

#include <array>
#include <vector>

namespace mmcc {
namespace {

struct KernelEntry {
  std::string_view name;
  double words_per_wedge;
  const Kernels* kernels;
};

// In the order of InstructionSet.
constexpr std::array kKernels = {
    KernelEntry{.name = "portable", .words_per_wedge = 2, .kernels = &kPortableKernels},
#ifdef __x86_64__
    KernelEntry{.name = "avx2", .words_per_wedge = 7, .kernels = &kAvx2Kernels},
    KernelEntry{.name = "avx512", .words_per_wedge = 16, .kernels = &kAvx512Kernels},
    KernelEntry{
        .name = "avx512-vpopcntdq", .words_per_wedge = 20, .kernels = &kAvx512PopcountKernels},
#endif
};

const KernelEntry& entry_of(InstructionSet instructions) {
  return kKernels.at(static_cast<std::size_t>(instructions));
}

std::vector<InstructionSet> detect_instruction_sets() {
  std::vector<InstructionSet> found{InstructionSet::kPortable};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) found.push_back(InstructionSet::kAvx2);
  if (__builtin_cpu_supports("avx512bw")) found.push_back(InstructionSet::kAvx512);
  if (__builtin_cpu_supports("avx512vpopcntdq")) found.push_back(InstructionSet::kAvx512Popcount);
#endif
  return found;
}

}  // namespace

std::span<const InstructionSet> supported_instruction_sets() {
  static const std::vector<InstructionSet> found = detect_instruction_sets();
  return found;
}

std::string_view name_of(InstructionSet instructions) { return entry_of(instructions).name; }
double words_per_wedge(InstructionSet instructions) {
  return entry_of(instructions).words_per_wedge;
}
TileKernel tile_kernel(InstructionSet instructions) { return entry_of(instructions).kernels->tile; }
StripeKernel stripe_kernel(InstructionSet instructions) {
  return entry_of(instructions).kernels->stripe;
}

}  // namespace mmcc
