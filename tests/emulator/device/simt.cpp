// Runs a kernel with a fiber for each thread. The order is as unfair as CUDA allows: a lane runs
// until it must meet its warp, a warp until it must meet its block, and a block until it must meet
// the grid, each in shuffled order. Code that lacks a barrier therefore reads stale data.
#include <algorithm>
#include <numeric>
#include <optional>
#include <span>

#include "emulator/kernel_interface.hpp"
#include "fiber.hpp"
#include "state.hpp"

// The linker's names for the ends of the section that holds every __shared__ variable.
extern unsigned char shared_begin[] __asm__("__start_mmcc_shared") __attribute__((weak));
extern unsigned char shared_end[] __asm__("__stop_mmcc_shared") __attribute__((weak));

namespace mmcc::emulator {
namespace {

constexpr unsigned kMaxBlockThreads = 1024;
constexpr unsigned kMaxBlocks = 0x7fffffff;

struct Stop {
  Wait wait;
  int line;
  bool operator==(const Stop&) const = default;
};

// The lanes of the running warp hand over to each other, so a meeting costs each one switch.
struct Turn {
  Fiber* lanes;
  unsigned lane_count;
  unsigned first_thread;
  unsigned lane;
  unsigned stride;  // Odd, so that it visits every lane.
  unsigned waiting;
  Stop stop;
  std::optional<Stop> other_stop;
  Exchange* offered;
  Exchange* agreed;
};

Turn turn;
Fiber scheduler;
std::array<Exchange, 2> exchanges;
const std::function<void()>* kernel = nullptr;

// Kept from launch to launch. Each fiber waits at the end of its last kernel.
std::vector<std::unique_ptr<std::array<Fiber, kLanes>>> warp_pool;

void run_threads() {
  while (true) {
    (*kernel)();
    meet(Wait::kExit, 0);
  }
}

void restart_warp(std::size_t warp) {
  for (unsigned lane = 0; lane < kLanes; ++lane) (*warp_pool[warp])[lane].start(run_threads, lane);
}

Fiber& next_lane() {
  do {
    turn.lane = (turn.lane + turn.stride) % kLanes;
  } while (turn.lane >= turn.lane_count);
  position.thread.x = turn.first_thread + turn.lane;
  return turn.lanes[turn.lane];
}

std::string describe(Stop stop) {
  if (stop.wait == Wait::kExit) return "the end of the kernel";
  const char* name = stop.wait == Wait::kGrid    ? "a grid sync"
                     : stop.wait == Wait::kBlock ? "a barrier"
                                                 : "a warp operation";
  return std::string(name) + " on line " + std::to_string(stop.line);
}

[[noreturn]] void diverge(Stop one, Stop other) {
  throw Violation{"threads diverge: some reach " + describe(one) + ", others " + describe(other)};
}

// Runs each member of a group, in shuffled order, to a stop that all must share.
template <typename Run>
Stop run_group(unsigned count, Run run) {
  std::vector<unsigned> order(count);
  std::iota(order.begin(), order.end(), 0);
  state().random.shuffle(order);
  const Stop first = run(order.front());
  for (const unsigned member : std::span(order).subspan(1)) {
    if (const Stop stop = run(member); stop != first) diverge(first, stop);
  }
  return first;
}

unsigned block_warps() { return (position.block_size.x + kLanes - 1) / kLanes; }

Stop run_warp(unsigned slot, unsigned warp) {
  turn.lanes = warp_pool[slot * block_warps() + warp]->data();
  turn.first_thread = warp * kLanes;
  turn.lane_count = std::min(kLanes, position.block_size.x - turn.first_thread);
  turn.offered = &exchanges.front();
  turn.agreed = &exchanges.back();
  turn.other_stop.reset();
  while (true) {
    const auto order = state().random.below(kLanes * kLanes);
    turn.lane = order / kLanes;
    turn.stride = order % kLanes | 1;
    turn.waiting = 0;
    turn.offered->ballot = 0;
    scheduler.switch_to(next_lane());
    if (turn.other_stop) diverge(turn.stop, *turn.other_stop);
    const Wait wait = turn.stop.wait;
    if (wait == Wait::kExit || wait == Wait::kBlock || wait == Wait::kGrid) return turn.stop;
    require(wait != Wait::kPartialMask && turn.lane_count == kLanes,
            "a warp operation needs a whole warp and the full mask");
    std::swap(turn.offered, turn.agreed);
  }
}

Stop run_block(unsigned block, bool cooperative) {
  position.block.x = block;
  std::fill(shared_begin, shared_end, kPoison);
  const unsigned slot = cooperative ? block : 0;
  Stop stop{};
  do {
    stop = run_group(block_warps(), [&](unsigned warp) { return run_warp(slot, warp); });
  } while (stop.wait == Wait::kBlock);
  if (stop.wait == Wait::kGrid) {
    require(cooperative, "a grid sync needs a cooperative launch");
    require(std::all_of(shared_begin, shared_end, [](auto byte) { return byte == kPoison; }),
            "shared memory across a grid sync is not emulated");
  }
  return stop;
}

void run_grid(bool cooperative) {
  const unsigned blocks = position.grid_size.x;
  const std::size_t warps = std::size_t{block_warps()} * (cooperative ? blocks : 1);
  while (warp_pool.size() < warps) {
    warp_pool.push_back(std::make_unique<std::array<Fiber, kLanes>>());
    restart_warp(warp_pool.size() - 1);
  }
  try {
    const auto run = [&](unsigned block) { return run_block(block, cooperative); };
    while (run_group(blocks, run).wait == Wait::kGrid) continue;
  } catch (const Violation&) {
    for (std::size_t warp = 0; warp < warps; ++warp) restart_warp(warp);
    throw;
  }
}

bool is_cooperative(const cudaLaunchConfig_t& config) {
  bool cooperative = false;
  for (const cudaLaunchAttribute& attribute : std::span(config.attrs, config.numAttrs)) {
    require(attribute.id == cudaLaunchAttributeCooperative, "this attribute is not emulated");
    cooperative = attribute.val.cooperative != 0;
  }
  return cooperative;
}

void require_shape(const cudaLaunchConfig_t& config, bool cooperative) {
  const dim3 grid = config.gridDim;
  const dim3 block = config.blockDim;
  require(grid.x != 0 && grid.x <= kMaxBlocks && block.x != 0 && block.x <= kMaxBlockThreads,
          "illegal launch shape");
  require(grid.y == 1 && grid.z == 1 && block.y == 1 && block.z == 1,
          "only a launch shape of one dimension is emulated");
  require(config.dynamicSmemBytes == 0, "dynamic shared memory is not emulated");
  if (!cooperative) return;
  require(state().machine.cooperative_launch, "the device has no cooperative launch");
  require(grid.x <= static_cast<unsigned>(state().machine.multiprocessors),
          "a cooperative launch has more blocks than can be resident");
}

void require_image() {
  if (!state().machine.architecture_supported) fail(cudaErrorNoKernelImageForDevice);
}

}  // namespace

const Exchange& meet(Wait wait, int line, std::uint64_t value) {
  const Stop stop{wait, line};
  if (turn.waiting == 0) {
    turn.stop = stop;
  } else if (stop != turn.stop) {
    turn.other_stop = stop;
  }
  turn.offered->values[turn.lane] = value;
  turn.offered->ballot |= static_cast<unsigned>(value != 0) << turn.lane;
  Fiber& self = turn.lanes[turn.lane];
  self.switch_to(++turn.waiting == turn.lane_count ? scheduler : next_lane());
  return *turn.agreed;
}

cudaError_t launch_kernel(const cudaLaunchConfig_t& config,
                          const std::vector<const void*>& pointers,
                          const std::function<void()>& thread) {
  const auto launch = [&] {
    require_image();
    queue_of(config.stream);
    const bool cooperative = is_cooperative(config);
    require_shape(config, cooperative);
    for (const void* pointer : pointers) {
      if (pointer != nullptr) require_device(pointer, 0, "a pointer in the kernel's arguments");
    }
    ++state().counters.launches;
    position = {{}, {}, config.blockDim, config.gridDim};
    kernel = &thread;
    run_grid(cooperative);
  };
  return runtime_call("a kernel", Call::kFallible, launch, cudaErrorLaunchOutOfResources);
}

cudaError_t load_kernel() { return runtime_call("a kernel", Call::kQuery, require_image); }

cudaError_t start_algorithm(cudaStream_t stream, const std::vector<Range>& ranges) {
  const auto start = [&] {
    require_image();
    queue_of(stream);
    for (const Range& range : ranges) require_device(range.start, range.bytes, "an operand");
  };
  return runtime_call("CUB", Call::kFallible, start, cudaErrorLaunchOutOfResources);
}

}  // namespace mmcc::emulator
