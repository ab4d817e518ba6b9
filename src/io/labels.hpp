// Writes labels to a file that was opened before the work began.
#pragma once

#include "io/output_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// CSV with the header vertex,cluster,disagreements. The caller commits the file.
void write_labels(OutputFile& file, const VertexNames& names, const Clustering& clustering);

}  // namespace mmcc
