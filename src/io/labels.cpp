// Reads and writes labels as CSV: vertex,cluster,disagreements.
#include "io/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <string>

#include "core/rows.hpp"
#include "io/csv.hpp"
#include "io/name_index.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"
#include "io/text_file.hpp"

namespace mmcc {
namespace {

constexpr std::string_view kLabelsHeader = "vertex,cluster,disagreements";

void append_number_field(std::string& row, std::uint64_t number) {
  const fmt::format_int digits(number);
  row += ',';
  row.append(digits.data(), digits.size());
}

NameIndex index_names(const VertexNames& names) {
  NameIndex index(2 * names.size());
  for (Vertex u = 0; u < names.size(); ++u) {
    if (index.add(name_key(names[u]), names[u]) != u) {
      throw UsageError(fmt::format("two vertices have the name {}", excerpt(names[u])));
    }
  }
  return index;
}

// Returns the number of columns.
std::size_t scan_labels_header(const TextFile& file, RecordScanner& rows) {
  if (!rows.next()) file.fail(fmt::format("the file is empty; expected '{}'", kLabelsHeader));
  const auto titles = rows.fields();
  if (titles.size() < 2 || lower_case(titles[0]) != "vertex" ||
      lower_case(titles[1]) != "cluster") {
    throw ParseError(rows.record_begin(),
                     "expected a header that starts with 'vertex,cluster'; got " +
                         excerpt(rest_of_line(rows.record_begin())));
  }
  return titles.size();
}

std::vector<Label> parse_labels(Context& context, const TextFile& file, const VertexNames& names) {
  RecordScanner rows(file, ',', file.begin(), file.end());
  const std::size_t columns = scan_labels_header(file, rows);
  const NameIndex index = index_names(names);
  std::vector<Label> labels(names.size());
  std::vector<const char*> row_of(names.size(), nullptr);
  for (std::size_t count = 0; rows.next(); ++count) {
    if (count % kLightGrain == 0) context.throw_if_cancelled();
    const auto fields = rows.fields();
    const char* const row = rows.record_begin();
    if (fields.size() < 2 || fields.size() > columns) {
      throw ParseError(row, fmt::format("expected the header's {} columns; got {}", columns,
                                        excerpt(rest_of_line(row))));
    }
    const bool in_order = count < names.size() && names[static_cast<Vertex>(count)] == fields[0];
    const Vertex u = in_order ? static_cast<Vertex>(count) : index.find(fields[0]);
    if (u == kNoVertex) {
      throw ParseError(row, fmt::format("vertex {} is not in the graph", excerpt(fields[0])));
    }
    if (row_of[u] != nullptr) {
      throw ParseError(row, fmt::format("vertex {} already has a cluster, at {}",
                                        excerpt(fields[0]), file.locate(row_of[u])));
    }
    const std::optional<Label> label = parse_whole<Label>(fields[1]);
    if (!label) {
      throw ParseError(row, fmt::format("a cluster is a whole number from 0 to {}; got {}",
                                        std::numeric_limits<Label>::max(), excerpt(fields[1])));
    }
    labels[u] = *label;
    row_of[u] = row;
  }
  if (const auto missing = std::ranges::find(row_of, nullptr); missing != row_of.end()) {
    file.fail(fmt::format("no cluster for vertex {} ({} of {} vertices missing)",
                          excerpt(names[static_cast<Vertex>(missing - row_of.begin())]),
                          std::ranges::count(row_of, nullptr), names.size()));
  }
  return labels;
}

}  // namespace

std::vector<Label> read_labels(const std::filesystem::path& path, const VertexNames& names,
                               const RunOptions& run) {
  Context context(run);
  context.progress().stage = "reading";
  const TextFile file(context, path, read_bytes(context, path));
  try {
    return parse_labels(context, file, names);
  } catch (const ParseError& error) {
    file.fail(error.place(), error.what());
  }
}

void write_labels(OutputFile& file, const VertexNames& names, const Clustering& clustering) {
  if (clustering.labels.size() != names.size() || clustering.disagreements.size() != names.size()) {
    throw UsageError(fmt::format("got {} labels and {} disagreements for {} vertex names",
                                 clustering.labels.size(), clustering.disagreements.size(),
                                 names.size()));
  }
  file.write(kLabelsHeader);
  file.write("\n");
  std::string row;
  for (Vertex u = 0; u < names.size(); ++u) {
    row.clear();
    append_csv_field(row, names[u]);
    append_number_field(row, clustering.labels[u]);
    append_number_field(row, clustering.disagreements[u]);
    row += '\n';
    file.write(row);
  }
}

void write_labels(const std::filesystem::path& path, const VertexNames& names,
                  const Clustering& clustering) {
  OutputFile file(path);
  write_labels(file, names, clustering);
  file.commit();
}

}  // namespace mmcc
