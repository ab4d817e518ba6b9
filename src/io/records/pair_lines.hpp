// Parses the body of a format that has one pair of vertices on each line, in parallel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>

#include "core/context.hpp"
#include "io/records/graph_builder.hpp"
#include "io/text/csv.hpp"
#include "io/text/text_file.hpp"

namespace mmcc {

// Changes the speed of parsing, never its result.
struct ParseTuning {
  std::size_t piece_bytes = std::size_t{1} << 16;  // A piece and its records stay in cache.
  bool fast_ids = true;
  std::size_t head_bytes = std::size_t{1} << 16;

  // Enough pieces to keep the threads level, and few enough that their records are still in cache
  // when the names are looked up.
  std::size_t pieces(const Context& context) const {
    constexpr std::size_t kPiecesPerThread = 4;
    return kPiecesPerThread * static_cast<std::size_t>(context.threads());
  }
  std::size_t window_bytes(const Context& context) const { return piece_bytes * pieces(context); }
};

struct PairLines {
  const char* begin = nullptr;  // The body runs from here, in the head, to the end of the file.
  Dialect dialect{};
  // A line of two ids in this range, and nothing else, is a record without further ado.
  std::uint64_t lowest_id = 0;
  std::uint64_t highest_id = std::numeric_limits<std::uint64_t>::max();
  // Adds any other record to the batch, skips it, or throws ParseError. Runs on many threads.
  std::function<void(const RecordScanner&, RecordBatch&)> add_record{};
};

// Returns the notes of all batches. Throws the ParseError that comes first in the file. If the
// context has ranks, each parses its own part, and they may all throw NeedsWholeGraph.
RowNotes parse_pair_lines(Context& context, const TextFile& file, const PairLines& lines,
                          const ParseTuning& tuning, GraphBuilder& builder);

}  // namespace mmcc
