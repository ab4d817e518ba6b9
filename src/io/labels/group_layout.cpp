// Judges the layout of a file of groups from a sample of its rows. The graph's names must be known,
// since the best evidence is which fields name a vertex. A format that the caller gives comes
// first, then mmcc's own banner and the file's name, then the titles of the columns, and last the
// shape of the rows. A file that could be read in two ways is refused.
#include "io/labels/group_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/labels/group_sample.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

constexpr auto kGroupFormats =
    std::to_array<std::string_view>({"labels", "lines", "circles", "columns", "by-id", "by-order"});

// Enough for a label to repeat, and few enough to parse once for each separator.
constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kSampleFields = std::size_t{1} << 17;

// Stops at a row that this separator cannot split; reading the file will report it.
Sample sample_rows(const TextFile& file, char separator, const NameIndex& index) {
  Sample sample;
  RecordScanner rows(file, {separator}, file.begin(), file.end());
  try {
    for (std::size_t fields = 0;
         sample.size() < kSampleRows && fields < kSampleFields && rows.next();) {
      fields += rows.fields().size();
      SampleRow& row = sample.emplace_back(SampleRow{rows.record_begin(), {}, {}});
      for (const std::string_view field :
           rows.fields().first(std::min(rows.fields().size(), kSampleFields))) {
        row.fields.emplace_back(field);
        row.vertices.push_back(find_vertex(index, field));
      }
    }
  } catch (const ParseError&) {
    return sample;
  }
  return sample;
}

// The one that finds the most vertices and titles.
char choose_group_separator(const TextFile& file, const NameIndex& index) {
  char best = ',';
  std::size_t most = 0;
  for (const char separator : {',', '\t', ';', kBlanks}) {
    std::size_t found = 0;
    for (const SampleRow& row : sample_rows(file, separator, index)) {
      found += row.vertices.size() - std::ranges::count(row.vertices, kNoVertex);
      found += has_cluster_title(row) ? 1 : 0;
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

// As MMseqs2 writes clusters: a representative and a member on each row, and the first is its own.
bool has_representatives_first(const Sample& sample) {
  std::set<Vertex> representatives;
  std::set<Vertex> own_members;
  std::set<Vertex> members{kNoVertex};
  for (const SampleRow& row : sample) {
    if (row.fields.size() != 2 || !members.insert(row.vertices[1]).second) return false;
    representatives.insert(row.vertices[0]);
    if (row.vertices[0] == row.vertices[1]) own_members.insert(row.vertices[0]);
  }
  return representatives == own_members && representatives.size() < sample.size();
}

// Without titles, the vertex comes first, unless that reading is impossible.
void use_untitled_columns(const Sample& sample, const GroupOptions& options, GroupLayout& layout) {
  if (has_representatives_first(sample)) {
    if (options.is_truth) {
      throw ParseError(
          sample[0].begin,
          "the label seems to come first, as a representative before each member; give "
          "--truth-columns 2,1 if it does, or --truth-columns 1,2 if the groups overlap");
    }
    std::swap(layout.vertex_column, layout.label_column);
  } else if (sample.size() > 1 && !sample[0].names_a_vertex() &&
             !looks_numeric(sample[0].fields.back()) && looks_numeric(sample[1].fields.back())) {
    layout.begin = sample[1].begin;  // Words above numbers are a header.
  }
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
  throw ParseError(
      file.begin(),
      "each row could be a vertex with its label, or a whole cluster; say which with "
      "--labels-format or --truth-format (labels or lines), or name a table's two columns "
      "with --labels-columns or --truth-columns");
}

}  // namespace

GroupLayout detect_group_layout(Context& context, const TextFile& file, std::string_view file_name,
                                const NameIndex& index, const GroupOptions& options) {
  const std::string_view format = options.format;
  if (!options.columns.empty() &&
      (options.columns.size() != 2 || !(format.empty() || format == "labels"))) {
    throw UsageError(fmt::format(
        "{}-columns takes the two columns VERTEX,CLUSTER of a table of labels", options.flags()));
  }
  const auto* const named = std::ranges::find(kGroupFormats, format);
  if (!format.empty() && named == kGroupFormats.end()) {
    throw UsageError(fmt::format("a format of labels is one of {}; got '{}'",
                                 fmt::join(kGroupFormats, ", "), format));
  }
  const bool ours = file.text().starts_with(kLinesBanner);
  GroupLayout layout{.separator = ours ? '\t' : choose_group_separator(file, index),
                     .begin = file.begin()};
  const Sample sample = sample_rows(file, layout.separator, index);
  if (!options.columns.empty()) {
    use_stated_columns(file, sample, options, layout);
    return layout;
  }
  if (!format.empty()) {
    layout.format = static_cast<GroupFormat>(named - kGroupFormats.begin());
    if (layout.format >= GroupFormat::kById) use_one_column(context, file, index, options, layout);
  } else if (ours || names_cluster_lines(file_name)) {
    layout.format = GroupFormat::kLines;
  } else if (use_titled_columns(file, sample, options, layout)) {
    return layout;
  } else if (file.extension() == ".circles") {
    layout.format = GroupFormat::kCircles;
  } else if (!sample.empty() && !use_one_column(context, file, index, options, layout)) {
    layout.format = guess_group_format(file, sample);
  }
  if (layout.format == GroupFormat::kLabels && !use_titled_columns(file, sample, options, layout)) {
    use_untitled_columns(sample, options, layout);
  }
  return layout;
}

}  // namespace mmcc
