// Picks the reader for a file, and runs the layers in order.
#include "io/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "formats/readers.hpp"
#include "formats/words.hpp"
#include "io/printable.hpp"
#include "io/tables.hpp"

namespace mmcc {
namespace {

// The first that recognises a file reads it.
constexpr std::array kFormats{
    Format{"mtx", is_matrix_market, read_matrix_market, Layout::kSizeLine},
    Format{"dimacs", is_dimacs, read_dimacs, Layout::kFixed},
    Format{"pace", is_pace, read_pace, Layout::kFixed},
    Format{"pajek", is_pajek, read_pajek, Layout::kFixed},
    Format{"graphml", is_graphml, read_graphml, Layout::kFixed},
    Format{"gml", is_gml, read_gml, Layout::kFixed},
    Format{"metis", is_metis, read_metis, Layout::kFixed},
    Format{"konect", is_konect, read_konect, Layout::kFixed},
    Format{"matrix", is_labelled_matrix, read_labelled_matrix, Layout::kFixed},
    Format{"edge-list", [](const TextFile&) { return true; }, read_edge_list},
};

const Format& format_named(std::string_view name) {
  std::string names;
  for (const Format& format : kFormats) {
    if (format.name == name) return format;
    names.append(names.empty() ? "" : ", ").append(format.name);
  }
  throw UsageError(fmt::format("--format must be one of {}; got {}", names, excerpt(name)));
}

// Empty unless the extension promises a format that a table is not.
std::string_view format_by_extension(const TextFile& file) {
  const std::string_view extension = file.extension();
  if (const std::string_view name = promised_format(extension); !name.empty()) return name;
  // Plain edge lists go by these extensions too.
  if (is_one_of(Words(first_content_line(file)).next(), {"c", "p", "e", "a"})) {
    if (extension == ".gr") return "pace";
    if (is_one_of(extension, {".col", ".clq", ".dimacs"})) return "dimacs";
  }
  return {};
}

// Almost any text reads as a table, so that is the last resort.
const Format& detect_format(const TextFile& file) {
  const auto recognises = [&file](const Format& format) { return format.recognises(file); };
  for (const Format& format : kFormats) {
    if (format.layout != Layout::kTable && recognises(format)) return format;
  }
  if (const std::string_view foreign = foreign_format(file); !foreign.empty()) {
    file.fail(fmt::format(
        "this looks like {}, which is not supported; give an edge list or GraphML, or set --format",
        foreign));
  }
  if (const std::string_view name = format_by_extension(file); !name.empty()) {
    return format_named(name);
  }
  return *std::ranges::find_if(kFormats, [&](const Format& format) {
    return format.layout == Layout::kTable && recognises(format);
  });
}

void check_options(const Format& format, const ReadOptions& options) {
  if (!options.columns.empty() && format.layout != Layout::kTable) {
    throw UsageError(fmt::format("--columns does not apply to the format {}", format.name));
  }
  if (options.header && format.layout == Layout::kFixed) {
    throw UsageError(fmt::format("--header does not apply to the format {}", format.name));
  }
}

// An xlsx or ods file is a zip archive, but advice to unpack it would not help.
bool is_workbook(std::string_view bytes) {
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) return true;
  return bytes.starts_with("PK\x03\x04") &&
         (bytes.find("xl/workbook") != std::string_view::npos ||
          bytes.find("opendocument.spreadsheet") != std::string_view::npos);
}

// Takes the bytes, so that the text is gone before the graph is built.
ParsedGraph parse_text(Context& context, const std::filesystem::path& path, Bytes bytes,
                       const ReadOptions& options, const ParseTuning& tuning, ReadReport& report) {
  if (is_workbook({bytes.data(), bytes.size()})) {
    throw InputError(input_name(path) +
                     ": workbooks (xlsx, xls, ods) are not supported; save the sheet as CSV");
  }
  const TextFile file(context, path, std::move(bytes));
  try {
    const Format& format =
        options.format.empty() ? detect_format(file) : format_named(options.format);
    check_options(format, options);
    report.format = format.name;
    report.compression = file.compression();
    report.encoding = file.encoding();
    return format.read({context, file, options, tuning});
  } catch (const ParseError& error) {
    file.fail(error.place(), error.what());
  }
}

}  // namespace

std::string_view promised_format(std::string_view extension) {
  if (extension == ".mtx" || extension == ".mm") return "mtx";
  if (extension == ".graph" || extension == ".metis") return "metis";
  if (extension == ".gml") return "gml";
  if (extension == ".graphml") return "graphml";
  return {};
}

GraphFile parse_graph(Context& context, const std::filesystem::path& path, Bytes bytes,
                      const ReadOptions& options, const ParseTuning& tuning) {
  ReadReport report;
  ParsedGraph parsed = parse_text(context, path, std::move(bytes), options, tuning, report);
  report.header = parsed.header;
  return std::move(parsed.builder).finish(std::move(report), options.min_weight);
}

GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options,
                     const RunOptions& run) {
  if (!options.format.empty()) format_named(options.format);  // Before a long read.
  Context context(run);
  context.progress().stage = "reading";
  return parse_graph(context, path, read_bytes(context, path), options);
}

}  // namespace mmcc
