// Reads sets of vertices: a clustering, or communities that may overlap.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/context.hpp"
#include "io/bytes.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// read_groups and read_labels, from the bytes of the file at path.
Groups parse_groups(Context& context, const std::filesystem::path& path, Bytes bytes,
                    const VertexNames& names, std::string_view format);
std::vector<Label> parse_labels(Context& context, const std::filesystem::path& path, Bytes bytes,
                                const VertexNames& names, std::string_view format);

}  // namespace mmcc
