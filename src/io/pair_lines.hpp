// Parses the body of a format that has one pair of vertices on each line, in parallel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>

#include "core/context.hpp"
#include "io/csv.hpp"
#include "io/graph_builder.hpp"
#include "io/text_file.hpp"

namespace mmcc {

// Changes the speed of parsing, never its result.
struct ParseTuning {
  std::size_t piece_bytes = std::size_t{1} << 16;
  bool fast_ids = true;
};

struct PairLines {
  const char* begin = nullptr;  // The body runs from here to the end of the file.
  char separator = kBlanks;
  Quoting quoting = Quoting::kRfc4180;
  // A line of two ids in this range, and nothing else, is a record without further ado.
  std::uint64_t lowest_id = 0;
  std::uint64_t highest_id = std::numeric_limits<std::uint64_t>::max();
  // Adds any other record to the batch, skips it, or throws ParseError. Runs on many threads.
  std::function<void(const RecordScanner&, RecordBatch&)> add_record{};
};

// Throws the ParseError that comes first in the file.
void parse_pair_lines(Context& context, const TextFile& file, const PairLines& lines,
                      const ParseTuning& tuning, GraphBuilder& builder);

}  // namespace mmcc
