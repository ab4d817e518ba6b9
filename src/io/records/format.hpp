// The one interface of the graph formats, and the layers around it:
//
//   Source -> unpack -> TextFile -> a format's reader -> GraphBuilder -> GraphFile
#pragma once

#include <algorithm>
#include <filesystem>
#include <limits>
#include <string>
#include <string_view>

#include "core/context.hpp"
#include "io/records/graph_builder.hpp"
#include "io/records/pair_lines.hpp"
#include "io/sources/source.hpp"
#include "io/text/text_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

// A declared vertex costs memory even if no record names it, so a file cannot declare more than ten
// million beyond its size in bytes. Throws NeedsMoreText if a stream must show more of its size.
inline std::uint64_t declared_vertex_limit(const TextFile& file, std::uint64_t declared) {
  constexpr std::uint64_t kMaxUnlistedVertices = 10'000'000;
  constexpr std::uint64_t kMaxVertices = std::numeric_limits<std::int32_t>::max();
  const std::uint64_t limit = std::min(kMaxUnlistedVertices + file.least_size(), kMaxVertices);
  if (declared > limit && declared <= kMaxVertices && !file.knows_size()) file.want_more();
  return limit;
}

struct ReadJob {
  Context& context;
  const TextFile& file;
  const ReadOptions& options;
  ParseTuning tuning;
};

struct ParsedGraph {
  GraphBuilder builder;  // Holds nothing of the text.
  ReadReport report{};   // What only the reader knows: the layout, and the parts used and unused.
  std::string distance_evidence{};  // From the layout; see distances.hpp.
};

}  // namespace mmcc
