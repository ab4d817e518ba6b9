// The two lowest layers of reading: a file's bytes, and their decompression.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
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

// The most text to hold in a buffer that is copied as it grows: half of what a stated limit leaves,
// or a third of the available memory, since the graph needs room too.
std::size_t text_limit(const Context& context);

// Throws ResourceError if size is over limit.
void check_text_size(std::size_t size, std::size_t limit, std::string_view name);

// Unpacks bytes if they are compressed, and returns "gzip", "zstd" or "none". Throws InputError,
// or ResourceError past the limit, which is text_limit() unless given.
std::string_view decompress(Context& context, Bytes& bytes, std::string_view name,
                            std::optional<std::size_t> limit = {});

}  // namespace mmcc
