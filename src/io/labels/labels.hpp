// Writes a clustering to an output that is already open.
#pragma once

#include <string_view>

#include "io/text/output_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

enum class LabelsLayout { kTable, kLines };

// format is "labels" or "lines"; if it is empty, a .cmty in the file's name means lines.
LabelsLayout labels_layout(const std::filesystem::path& path, std::string_view format);

// Does not commit.
void write_labels(OutputFile& file, const VertexNames& names, const Clustering& clustering,
                  LabelsLayout layout);

}  // namespace mmcc
