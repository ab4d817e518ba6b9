// The one interface of the graph formats, and the layers around it:
//
//   bytes -> decompress -> TextFile -> a Format's reader -> GraphBuilder -> GraphFile
#pragma once

#include <filesystem>
#include <string_view>

#include "core/context.hpp"
#include "io/bytes.hpp"
#include "io/graph_builder.hpp"
#include "io/pair_lines.hpp"
#include "io/text_file.hpp"
#include "mmcc/io.hpp"

namespace mmcc {

struct ReadJob {
  Context& context;
  const TextFile& file;
  const ReadOptions& options;
  ParseTuning tuning;
};

struct ParsedGraph {
  GraphBuilder builder;  // Holds nothing of the text.
  bool header = false;
};

// What a user may settle by hand: the columns and the header, only the header, or neither.
enum class Layout { kTable, kSizeLine, kFixed };

struct Format {
  std::string_view name;
  bool (*recognises)(const TextFile&);
  ParsedGraph (*read)(const ReadJob&);  // Throws ParseError or InputError.
  Layout layout = Layout::kTable;
};

ParsedGraph read_edge_list(const ReadJob& job);

// read_graph, from the bytes of the file at path.
GraphFile parse_graph(Context& context, const std::filesystem::path& path, Bytes bytes,
                      const ReadOptions& options = {}, const ParseTuning& tuning = {});

// The format that a file with this extension, in lower case, must have. Empty if it may be a table.
std::string_view promised_format(std::string_view extension);

}  // namespace mmcc
