#include "io/group_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/csv.hpp"
#include "io/numbers.hpp"

namespace mmcc {
namespace {

constexpr std::array<std::string_view, 4> kGroupFormats{"labels", "lines", "circles", "columns"};
constexpr std::array<std::string_view, 8> kVertexTitles{"vertex",  "node",      "id",   "nodeid",
                                                        "node_id", "vertex_id", "name", "user"};
// The likeliest first: Gephi's "Label" is a vertex's caption.
constexpr std::array<std::string_view, 12> kLabelTitles{
    "cluster", "cluster_id", "community", "community_id", "modularity_class", "partition",
    "group",   "class",      "circle",    "department",   "target",           "label"};

constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kMaxTitleRows = 5;

struct SampleRow {
  const char* begin;
  std::vector<std::string> fields;
  std::vector<Vertex> vertices;  // For each field.

  bool names_a_vertex() const {
    return std::ranges::any_of(vertices, [](Vertex u) { return u != kNoVertex; });
  }
};

using Sample = std::vector<SampleRow>;

// Stops at a row that this separator cannot split; reading the file will report it.
Sample sample_rows(const TextFile& file, char separator, const NameIndex& index) {
  Sample sample;
  RecordScanner rows(file, separator, file.begin(), file.end());
  try {
    while (sample.size() < kSampleRows && rows.next()) {
      SampleRow& row = sample.emplace_back(SampleRow{rows.record_begin(), {}, {}});
      for (const std::string_view field : rows.fields()) {
        row.fields.emplace_back(field);
        row.vertices.push_back(find_vertex(index, field));
      }
    }
  } catch (const ParseError&) {
    return sample;
  }
  return sample;
}

template <std::size_t kCount>
std::optional<std::size_t> find_title(const SampleRow& row,
                                      const std::array<std::string_view, kCount>& titles) {
  for (const std::string_view title : titles) {
    const auto found = std::ranges::find(row.fields, title, lower_case);
    if (found != row.fields.end()) return found - row.fields.begin();
  }
  return std::nullopt;
}

// The one that finds the most vertices and titles.
char choose_group_separator(const TextFile& file, const NameIndex& index) {
  char best = ',';
  std::size_t most = 0;
  for (const char separator : {',', '\t', ';', kBlanks}) {
    std::size_t found = 0;
    for (const SampleRow& row : sample_rows(file, separator, index)) {
      found += row.vertices.size() - std::ranges::count(row.vertices, kNoVertex);
      found += find_title(row, kLabelTitles) ? 1 : 0;
    }
    if (found > most) std::tie(most, best) = std::pair(found, separator);
  }
  return best;
}

// Such as circle0, circle1, circle2.
bool has_numbered_titles(const SampleRow& row) {
  const auto stem = [](const std::string& title) {
    return title.substr(0, title.find_last_not_of("0123456789") + 1);
  };
  return !row.names_a_vertex() && std::ranges::all_of(row.fields, [&](const std::string& title) {
    return !stem(title).empty() && stem(title) != title && stem(title) == stem(row.fields[0]);
  });
}

// Finds a header of a vertex column and a label column, perhaps under a title.
bool use_titled_columns(const Sample& sample, const char* end, GroupLayout& layout) {
  for (std::size_t i = 0; i < std::min(sample.size(), kMaxTitleRows); ++i) {
    const auto vertex = find_title(sample[i], kVertexTitles);
    const auto label = find_title(sample[i], kLabelTitles);
    const bool pair = sample[i].fields.size() == 2 && !sample[i].names_a_vertex();
    if ((vertex && label) || (pair && (vertex || label))) {
      layout.columns = sample[i].fields.size();
      layout.vertex_column = vertex ? *vertex : 1 - *label;
      layout.label_column = label ? *label : 1 - *vertex;
      layout.begin = i + 1 < sample.size() ? sample[i + 1].begin : end;
      return true;
    }
    if (sample[i].names_a_vertex()) break;
  }
  return false;
}

GroupFormat guess_group_format(const TextFile& file, const Sample& sample) {
  const auto all_rows = [&](auto holds) {
    return std::all_of(sample.begin(), sample.end(), holds);
  };
  const SampleRow& first = sample.front();
  if (has_numbered_titles(first) && first.fields.size() > 1) return GroupFormat::kColumns;
  const bool unnamed = all_rows([](const SampleRow& row) { return row.vertices[0] == kNoVertex; });
  if (unnamed && !looks_numeric(first.fields[0])) return GroupFormat::kCircles;
  const bool pairs = all_rows([](const SampleRow& row) { return row.fields.size() == 2; });
  const bool ragged =
      !all_rows([&](const SampleRow& row) { return row.fields.size() == first.fields.size(); });
  std::set<Vertex> seen{kNoVertex};
  const bool distinct = all_rows([&](const SampleRow& row) {
    return std::ranges::all_of(row.vertices, [&](Vertex u) { return seen.insert(u).second; });
  });
  const auto width_two =
      std::ranges::count(sample, 2, [](const SampleRow& row) { return row.fields.size(); });
  // A table of labels with a damaged row must not pass for clusters.
  if (!distinct && 2 * static_cast<std::size_t>(width_two) >= sample.size())
    return GroupFormat::kLabels;
  if (!first.names_a_vertex() && first.fields.size() > 2) return GroupFormat::kColumns;
  if (!pairs && (distinct || ragged)) return GroupFormat::kLines;
  throw ParseError(file.begin(),
                   "each row could be a vertex with its label, or a whole cluster; say which with "
                   "--labels-format or --truth-format (labels or lines)");
}

}  // namespace

GroupLayout detect_group_layout(const TextFile& file, std::string_view file_name,
                                const NameIndex& index, std::string_view format) {
  const auto* const named = std::ranges::find(kGroupFormats, format);
  if (!format.empty() && named == kGroupFormats.end()) {
    throw UsageError(fmt::format("a format of labels is one of {}; got '{}'",
                                 fmt::join(kGroupFormats, ", "), format));
  }
  const bool ours = file.text().starts_with(kLinesBanner);
  GroupLayout layout{.separator = ours ? '\t' : choose_group_separator(file, index),
                     .begin = file.begin()};
  const Sample sample = sample_rows(file, layout.separator, index);
  if (!format.empty()) {
    layout.format = static_cast<GroupFormat>(named - kGroupFormats.begin());
  } else if (ours || names_cluster_lines(file_name)) {
    layout.format = GroupFormat::kLines;
  } else if (GroupLayout titled = layout; use_titled_columns(sample, file.end(), titled)) {
    return titled;
  } else if (file.extension() == ".circles") {
    layout.format = GroupFormat::kCircles;
  } else if (!sample.empty()) {
    layout.format = guess_group_format(file, sample);
  }
  if (layout.format == GroupFormat::kLabels && !use_titled_columns(sample, file.end(), layout) &&
      sample.size() > 1 && !sample[0].names_a_vertex() && !looks_numeric(sample[0].fields.back()) &&
      looks_numeric(sample[1].fields.back())) {
    layout.begin = sample[1].begin;  // Words above numbers are a header.
  }
  return layout;
}

}  // namespace mmcc
