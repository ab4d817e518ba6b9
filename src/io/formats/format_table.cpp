// Almost any text reads as an edge list, so that is the last resort.
#include "io/formats/format_table.hpp"

#include <fmt/core.h>

#include <array>
#include <string>

#include "io/common/printable.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/table_sample.hpp"
#include "io/tables/tables.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

template <bool (*kRecognises)(const TextFile&)>
bool by_content(const ReadJob& job) {
  return kRecognises(job.file);
}

// With these options, the number that opens a PHYLIP file is the size line of an edge list.
bool is_phylip_unless_table(const ReadJob& job) {
  return !job.options.header && job.options.columns.empty() && is_phylip(job.file);
}

constexpr FormatOptions kAttributes{.weight = true, .names = true};
constexpr std::size_t kMarkupFormats = 3;

// The first that recognises a file reads it. Markup may be one long line, and is known at a glance.
constexpr std::array kFormats{
    Format{"graphml", by_content<is_graphml>, read_graphml, kAttributes},
    Format{"gexf", by_content<is_gexf>, read_gexf, kAttributes},
    Format{"json", by_content<is_node_link>, read_node_link, kAttributes},
    Format{"mtx",
           by_content<is_matrix_market>,
           read_matrix_market,
           {.header = true},
           Holding::kWindow},
    Format{"dimacs", by_content<is_dimacs>, read_dimacs, {}, Holding::kWindow},
    Format{"pace", by_content<is_pace>, read_pace, {}, Holding::kPart},
    Format{"pajek", by_content<is_pajek>, read_pajek, {.names = true}},
    Format{"gml", by_content<is_gml>, read_gml, kAttributes},
    Format{"metis", by_content<is_metis>, read_metis, {}, Holding::kWindow},
    Format{"konect", by_content<is_konect>, read_konect, {}, Holding::kPart},
    Format{"phylip", is_phylip_unless_table, read_phylip},
    Format{"matrix", is_labelled_matrix, read_matrix, {.separator = true, .comments = true}},
    Format{"sif", nullptr, read_sif, {.header = true, .weight = true, .comments = true}},
    Format{"ncol", nullptr, read_ncol, {.comments = true}, Holding::kPart},
    Format{"edge-list",
           nullptr,
           read_edge_list,
           {.columns = true, .header = true, .weight = true, .separator = true, .comments = true},
           Holding::kPart},
};

bool has_uneven_rows(const ReadJob& job) {
  RecordScanner row(job.file, {kBlanks, Quoting::kNone}, job.file.begin(), job.file.end());
  std::array<bool, 2> seen{};
  while (row.next() && (row.fields().size() == 2 || row.fields().size() == 3)) {
    seen.at(row.fields().size() - 2) = true;
    if (seen[0] && seen[1]) return true;
  }
  return false;
}

// Empty unless the extension promises a format that a table is not.
std::string_view format_by_extension(const ReadJob& job) {
  const TextFile& file = job.file;
  const std::string_view extension = file.extension();
  if (const std::string_view name = promised_format(extension); !name.empty()) return name;
  // NCOL is the edge list in which a weight may be left out.
  if (extension == ".ncol" && job.options.columns.empty() && !job.options.header &&
      has_uneven_rows(job))
    return "ncol";
  // Plain edge lists go by these extensions too.
  if (is_one_of(Words(first_content_line(file)).next(), {"c", "p", "e", "a"})) {
    if (extension == ".gr") return "pace";
    if (is_one_of(extension, {".col", ".clq", ".dimacs"})) return "dimacs";
  }
  return {};
}

// Every test of the content would scan such a line again.
void refuse_endless_line(const TextFile& file) {
  const std::string_view line = first_content_line(file);
  if (line.size() <= kMaxSampledLineBytes || line.find('[') != std::string_view::npos) return;
  throw ParseError(line.data(),
                   fmt::format("this line is over the limit of {} MiB for a first line",
                               kMaxSampledLineBytes >> 20));
}

FoundFormat detect_format(const ReadJob& job) {
  // Some formats are known by what follows their comments, within this many bytes.
  constexpr std::ptrdiff_t kTellingBytes = 4096;
  if (const std::string_view line = first_content_line(job.file);
      !line.empty() && job.file.end() - line.data() < kTellingBytes) {
    job.file.want_more();
  }
  for (std::size_t i = 0; i < kFormats.size(); ++i) {
    if (i == kMarkupFormats) refuse_endless_line(job.file);
    if (kFormats[i].recognises != nullptr && kFormats[i].recognises(job)) return {kFormats[i]};
  }
  if (const std::string_view foreign = foreign_format(job.file); !foreign.empty()) {
    job.file.fail(fmt::format(
        "this looks like {}, which is not supported; give an edge list or GraphML, or set --format",
        foreign));
  }
  const std::string_view name = format_by_extension(job);
  return {name.empty() ? kFormats.back() : format_named(name), !name.empty()};
}

void check_options(const Format& format, const ReadOptions& options) {
  const auto check = [&](bool is_given, bool applies, std::string_view flag) {
    if (!is_given || applies) return;
    throw UsageError(fmt::format("{} does not apply to the format {}", flag, format.name));
  };
  check(!options.columns.empty(), format.takes.columns, "--columns");
  check(options.header.has_value(), format.takes.header, "--header");
  check(!options.weight.empty(), format.takes.weight, "--weight");
  check(!options.names.empty(), format.takes.names, "--names");
  check(options.separator.has_value(), format.takes.separator, "--separator");
  check(options.comments.has_value(), format.takes.comments, "--comments");
}

}  // namespace

const Format& format_named(std::string_view name) {
  std::string names;
  for (const Format& format : kFormats) {
    if (format.name == name) return format;
    names.append(names.empty() ? "" : ", ").append(format.name);
  }
  throw UsageError(fmt::format("--format must be one of {}; got {}", names, excerpt(name)));
}

FoundFormat find_format(const ReadJob& job) {
  const FoundFormat found = job.options.format.empty()
                                ? detect_format(job)
                                : FoundFormat{format_named(job.options.format)};
  check_options(found.format, job.options);
  return found;
}

std::string_view promised_format(std::string_view extension) {
  if (extension == ".mtx" || extension == ".mm") return "mtx";
  if (extension == ".graph" || extension == ".metis") return "metis";
  if (extension == ".gml") return "gml";
  if (extension == ".graphml") return "graphml";
  if (extension == ".gexf") return "gexf";
  if (extension == ".sif") return "sif";
  return {};
}

}  // namespace mmcc
