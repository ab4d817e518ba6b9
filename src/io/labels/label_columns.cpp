// The cluster column goes by its title. The vertex column is the one whose cells name the most
// vertices, and its title only breaks a tie.
#include <fmt/core.h>

#include <array>
#include <optional>
#include <set>

#include "io/common/printable.hpp"
#include "io/labels/group_sample.hpp"
#include "io/records/column_titles.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

using Titles = std::span<const std::string>;
using SampleRows = std::span<const SampleRow>;

// All as title words, the likeliest first.
constexpr auto kVertexTitles =
    std::to_array<std::string_view>({"vertex", "node", "id", "nodeid", "vertexid", "name", "user",
                                     "uniqueid", "recordid", "member"});
// These are compared as written, apart from case. Gephi's "Label" is a vertex's caption.
constexpr auto kPlainLabelTitles = std::to_array<std::string_view>(
    {"cluster", "cluster_id", "community", "community_id", "modularity_class", "partition", "group",
     "class", "circle", "department", "target", "label"});
constexpr auto kOtherLabelTitles = std::to_array<std::string_view>(
    {"clusterid", "communityid", "modularityclass", "module", "moduleid", "leiden", "louvain",
     "infomap", "membership", "component", "componentid", "groupid", "entityid", "clusters",
     "clusterlabel", "representative", "path"});

// A header is looked for in this many rows; those above it are a title.
constexpr std::size_t kMaxTitleRows = 5;

template <typename Spelling>
std::optional<std::size_t> first_of_titles(Titles titles, std::span<const std::string_view> wanted,
                                           Spelling spelling) {
  for (const std::string_view title : wanted) {
    const auto found = std::ranges::find(titles, title, spelling);
    if (found != titles.end()) return found - titles.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> find_label_title(Titles titles) {
  const auto plain = first_of_titles(titles, kPlainLabelTitles, lower_case);
  return plain ? plain : first_of_titles(titles, kOtherLabelTitles, title_word);
}

std::size_t distinct_values(SampleRows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const SampleRow& row : rows) {
    if (column < row.fields.size()) values.insert(row.fields[column]);
  }
  return values.size();
}

std::size_t distinct_vertices(SampleRows rows, std::size_t column) {
  std::set<Vertex> vertices{kNoVertex};
  for (const SampleRow& row : rows) {
    if (column < row.vertices.size()) vertices.insert(row.vertices[column]);
  }
  return vertices.size() - 1;
}

std::optional<std::size_t> find_vertex_column(Titles titles, SampleRows rows, std::size_t label) {
  std::optional<std::size_t> best;
  for (const std::string_view title : kVertexTitles) {
    const auto column = first_of_titles(titles, {&title, 1}, title_word);
    if (column && (!best || distinct_vertices(rows, *column) > distinct_vertices(rows, *best))) {
      best = column;
    }
  }
  if (best && (rows.empty() || distinct_vertices(rows, *best) != 0)) return best;
  std::vector<std::size_t> naming;
  for (std::size_t i = 0; i < titles.size() && !rows.empty(); ++i) {
    if (i != label && distinct_vertices(rows, i) == rows.size()) naming.push_back(i);
  }
  return naming.size() == 1 ? naming[0] : best;
}

// "Label" is a caption if a likelier column stands beside it.
void refuse_caption(const SampleRow& header, SampleRows rows, const GroupOptions& options,
                    const GroupLayout& layout) {
  const Titles titles = header.fields;
  if (lower_case(titles[layout.label_column]) != "label") return;
  std::optional<std::size_t> likelier = first_of_titles(titles, kOtherLabelTitles, title_word);
  const std::size_t captions = distinct_values(rows, layout.label_column);
  // Captions are mostly distinct or all empty, and a cluster has at least a few members.
  const bool like_captions =
      4 * captions > 3 * rows.size() || std::ranges::all_of(rows, [&](const SampleRow& row) {
        return layout.label_column >= row.fields.size() || row.fields[layout.label_column].empty();
      });
  for (std::size_t i = 0; i < titles.size() && !likelier && like_captions; ++i) {
    const std::size_t values = distinct_values(rows, i);
    if (i != layout.label_column && i != layout.vertex_column && values > 1 &&
        values < rows.size()) {
      likelier = i;
    }
  }
  if (!likelier) return;
  const std::size_t vertex = layout.vertex_column + 1;
  throw ParseError(
      header.begin,
      fmt::format("the clusters could be in the column {0} or in {1}; give {2}-columns "
                  "{3},{4} for the first, or {2}-columns {3},{5} for the second",
                  excerpt(titles[layout.label_column]), excerpt(titles[*likelier]), options.flags(),
                  vertex, layout.label_column + 1, *likelier + 1));
}

std::optional<SampleRow> commented_header(const TextFile& file, const Sample& sample,
                                          char separator) {
  if (sample.empty()) return std::nullopt;
  std::string_view above(file.begin(), sample[0].begin);
  above = above.substr(0, above.find_last_not_of(" \t\r\n") + 1);
  above.remove_prefix(above.find_last_of("\r\n") + 1);
  if (above.empty() || !is_comment_mark(above[0])) return std::nullopt;
  if (above.ends_with(':')) above.remove_suffix(1);
  RecordScanner words(file, {separator, Quoting::kNone}, above.data() + 1, sample[0].begin);
  if (!words.next() || words.fields().size() != sample[0].fields.size()) return std::nullopt;
  return SampleRow{above.data(), {words.fields().begin(), words.fields().end()}, {}};
}

// Calls take(header, the rows below it) for each row that may be a header, until it returns true.
template <typename Take>
bool take_header(const TextFile& file, const Sample& sample, GroupLayout& layout, Take take) {
  for (std::size_t i = 0; i < std::min(sample.size(), kMaxTitleRows); ++i) {
    if (take(sample[i], SampleRows(sample).subspan(i + 1))) {
      layout.columns = sample[i].fields.size();
      layout.begin = i + 1 < sample.size() ? sample[i + 1].begin : file.end();
      return true;
    }
    if (sample[i].names_a_vertex()) break;
  }
  const std::optional<SampleRow> comment = commented_header(file, sample, layout.separator);
  if (!comment || comment->fields.size() < 3 || !take(*comment, sample)) return false;
  layout.columns = comment->fields.size();
  return true;
}

}  // namespace

bool has_cluster_title(const SampleRow& row) { return find_label_title(row.fields).has_value(); }

bool use_titled_columns(const TextFile& file, const Sample& sample, const GroupOptions& options,
                        GroupLayout& layout) {
  return take_header(file, sample, layout, [&](const SampleRow& header, SampleRows rows) {
    std::optional<std::size_t> label = find_label_title(header.fields);
    std::optional<std::size_t> vertex = first_of_titles(header.fields, kVertexTitles, title_word);
    if (label && (vertex || !header.names_a_vertex())) {
      vertex = find_vertex_column(header.fields, rows, *label);
    }
    const bool pair = header.fields.size() == 2 && !header.names_a_vertex();
    if (!(vertex && label) && !(pair && (vertex || label))) return false;
    layout.vertex_column = vertex ? *vertex : 1 - label.value_or(1);
    layout.label_column = label.value_or(1 - layout.vertex_column);
    layout.label_is_path = title_word(header.fields[layout.label_column]) == "path";
    refuse_caption(header, rows, options, layout);
    return true;
  });
}

void use_stated_columns(const TextFile& file, const Sample& sample, const GroupOptions& options,
                        GroupLayout& layout) {
  const std::string flag = fmt::format("{}-columns", options.flags());
  const auto use = [&](Titles titles) {
    const auto vertex = find_column(titles, options.columns[0], flag);
    const auto label = find_column(titles, options.columns[1], flag);
    if (!vertex || !label) return false;
    if (vertex == label) throw UsageError(flag + " names a column twice");
    layout.vertex_column = *vertex;
    layout.label_column = *label;
    return true;
  };
  if (!use({})) {
    if (take_header(file, sample, layout,
                    [&](const SampleRow& row, SampleRows) { return use(row.fields); }))
      return;
    throw ParseError(file.begin(), fmt::format("no row has the titles {} given in {}",
                                               excerpts(options.columns), flag));
  }
  layout.columns = std::max(layout.vertex_column, layout.label_column) + 1;
  for (const SampleRow& row : sample) layout.columns = std::max(layout.columns, row.fields.size());
  if (sample.size() > 1 && layout.vertex_column < sample[0].fields.size() &&
      sample[0].vertices[layout.vertex_column] == kNoVertex &&
      (has_cluster_title(sample[0]) || !sample[0].names_a_vertex()) &&
      std::ranges::none_of(sample[0].fields, looks_numeric)) {
    layout.begin = sample[1].begin;
  }
}

}  // namespace mmcc
