#pragma once

namespace mmcc::test {

// A test that repeats one path many times may take fewer turns when each is ten times slower.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

}  // namespace mmcc::test
