// Finds the format of a file, and reads it.
#pragma once

#include "io/records/format.hpp"

namespace mmcc {

// read_graph, from the bytes of the file at path.
GraphFile parse_graph(Context& context, const std::filesystem::path& path, SourcePtr source,
                      const ReadOptions& options = {}, const ParseTuning& tuning = {});

// What read_graph would make its costs from.
WeightedRecords parse_weighted_records(Context& context, const std::filesystem::path& path,
                                       SourcePtr source, const ReadOptions& options);

// Collective: each rank reads a part of the file, and keeps its share of the graph. Throws
// NeedsWholeGraph unless that is a plain list of pairs.
SharedFile read_share(Ranks& ranks, const std::filesystem::path& path, const ReadOptions& options,
                      const RunOptions& run, const ParseTuning& tuning = {});

// Throws UsageError for options that contradict each other, whatever the file.
void check_read_options(const ReadOptions& options);

}  // namespace mmcc
