// Runs a program as a user would, in a process of its own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mmcc::bench {

struct Finished {
  std::string output;
  double seconds;
  std::uint64_t peak_bytes;
};

// The first word names a program beside this one. Throws std::runtime_error if it fails.
Finished run_process(std::vector<std::string> words);

}  // namespace mmcc::bench
