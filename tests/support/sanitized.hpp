// Tests are about ten times slower under the sanitizers, so those that repeat one path do less
// there.
#pragma once

#include <cstdint>

namespace mmcc::test {

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

// How many seeds a property test tries.
constexpr std::uint64_t seeds(std::uint64_t count) { return kSanitized ? count / 4 : count; }

}  // namespace mmcc::test
