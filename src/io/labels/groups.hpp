// Reads sets of vertices: a clustering, or communities that may overlap.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/context.hpp"
#include "io/labels/group_layout.hpp"
#include "io/sources/source.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// read_groups and read_labels, from the bytes of the file at path.
Groups parse_groups(Context& context, const std::filesystem::path& path, SourcePtr source,
                    const VertexNames& names, const GroupOptions& options);
std::vector<Label> parse_labels(Context& context, const std::filesystem::path& path,
                                SourcePtr source, const VertexNames& names,
                                const GroupOptions& options);

}  // namespace mmcc
