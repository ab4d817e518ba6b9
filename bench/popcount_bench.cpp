// The machine's AND + popcount peak: the tile kernel on one core, with its rows in the first cache.
#include <array>

#include "core/array.hpp"
#include "metric/simd/kernel.hpp"
#include "workloads.hpp"

namespace mmcc::bench {

void add_popcount_benchmarks() {
  for (const InstructionSet instructions : supported_instruction_sets()) {
    const std::string name = "popcount-peak/" + std::string(name_of(instructions));
    benchmark::RegisterBenchmark(name.c_str(), [instructions](benchmark::State& state) {
      constexpr std::size_t kWords = 128;
      const Array<std::uint64_t> words(2 * kPanelRows * kWords, 0x0123456789abcdef);
      const Panel a{words.data(), words.data()};
      const Panel b{words.data() + kPanelRows * kWords, words.data()};
      const TileKernel kernel = tile_kernel(instructions);
      std::array<std::uint64_t, kPanelRows * kPanelRows> counts{};
      while (state.KeepRunning()) benchmark::DoNotOptimize(kernel(a, b, kWords, counts.data()));
      state.counters["words/s"] = {kPanelRows * kPanelRows * kWords,
                                   benchmark::Counter::kIsIterationInvariantRate};
    })->UseRealTime();
  }
}

}  // namespace mmcc::bench
