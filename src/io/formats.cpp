// Picks the reader for a file, and runs the layers in order.
#include "io/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace mmcc {
namespace {

// The first that recognises a file reads it.
constexpr std::array kFormats{
    Format{"pace", is_pace, read_pace},
    Format{"edge-list", [](const TextFile&) { return true; }, read_edge_list},
};

// Empty for none.
std::string_view foreign_format(const TextFile& file) {
  constexpr std::size_t kOpeningBytes = 32;
  const std::string banner = lower_case(file.text().substr(0, kOpeningBytes));
  const std::string first = lower_case(first_content_line(file).substr(0, kOpeningBytes));
  const std::string_view extension = file.extension();
  if (banner.starts_with("%%matrixmarket") || banner.starts_with("%matrixmarket") ||
      extension == ".mtx") {
    return "Matrix Market";
  }
  if (banner.starts_with("% bip ") || banner.starts_with("% bip\t")) return "bipartite KONECT";
  if (first.starts_with("*vertices") || first.starts_with("*network")) return "Pajek";
  if (first.starts_with("<?xml") || first.starts_with("<graphml")) return "XML";
  if (first.starts_with("<!doctype") || first.starts_with("<html")) return "HTML";
  if (first.starts_with("graph [") || extension == ".gml") return "GML";
  if (extension == ".graph" || extension == ".metis") return "METIS";
  return {};
}

// Takes the bytes, so that the text is gone before the graph is built.
ParsedGraph parse_text(Context& context, const std::filesystem::path& path, Bytes bytes,
                       const ReadOptions& options, const ParseTuning& tuning, ReadReport& report) {
  const TextFile file(context, path, std::move(bytes));
  if (const std::string_view foreign = foreign_format(file); !foreign.empty()) {
    file.fail(fmt::format("{} files are not supported; give an edge list or a PACE file", foreign));
  }
  const Format& format =
      *std::ranges::find_if(kFormats, [&](const Format& each) { return each.recognises(file); });
  report.format = format.name;
  report.compression = file.compression();
  report.encoding = file.encoding();
  try {
    return format.read({context, file, options, tuning});
  } catch (const ParseError& error) {
    file.fail(error.place(), error.what());
  }
}

}  // namespace

GraphFile parse_graph(Context& context, const std::filesystem::path& path, Bytes bytes,
                      const ReadOptions& options, const ParseTuning& tuning) {
  ReadReport report;
  ParsedGraph parsed = parse_text(context, path, std::move(bytes), options, tuning, report);
  report.header = parsed.header;
  return std::move(parsed.builder).finish(std::move(report), options.min_weight);
}

GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options,
                     const RunOptions& run) {
  Context context(run);
  context.progress().stage = "reading";
  return parse_graph(context, path, read_bytes(context, path), options);
}

}  // namespace mmcc
