// The two lowest layers of reading: a file's bytes, and their decompression.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/array.hpp"
#include "core/context.hpp"

namespace mmcc {

using Bytes = Array<char>;

// Capacity left after the bytes, so that padding them does not copy them.
inline constexpr std::size_t kSpareBytes = 16;

// What messages call the input at path.
std::string input_name(const std::filesystem::path& path);

// All of a file, a pipe or standard input ("-"). Throws InputError.
Bytes read_bytes(Context& context, const std::filesystem::path& path);

// Unpacks bytes if they are compressed, and returns "gzip" or "none". Throws InputError.
std::string_view decompress(Context& context, Bytes& bytes, std::string_view name);

}  // namespace mmcc
