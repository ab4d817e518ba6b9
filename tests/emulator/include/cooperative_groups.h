// Stands in for cooperative groups: the barrier across a grid.
#pragma once

#include "emulator/kernel_interface.hpp"

namespace cooperative_groups {

struct grid_group {
  void sync(int line = __builtin_LINE()) const {
    mmcc::emulator::meet(mmcc::emulator::Wait::kGrid, line);
  }
};

inline grid_group this_grid() { return {}; }

}  // namespace cooperative_groups
