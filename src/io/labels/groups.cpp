// Reads a file of groups in any layout as one stream of memberships, from which either the groups
// or one label for each vertex are built. The graph's names must be distinct. They are indexed
// once, so the time is linear in the file.
#include "io/labels/groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <unordered_set>

#include "core/rows.hpp"
#include "io/common/printable.hpp"
#include "io/labels/group_layout.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

// Walks a file as (group, vertex) memberships. Groups are numbered by first appearance.
class MembershipReader {
 public:
  MembershipReader(Context& context, const std::filesystem::path& path, SourcePtr source,
                   const VertexNames& names, const GroupOptions& options)
      : context_(context), file_(context, path, std::move(source)), vertices_(2 * names.size()) {
    for (Vertex u = 0; u < names.size(); ++u) {
      const Spelling name = spell(names, u);
      if (vertices_.add(name_key(name.view()), name.view()) != u) {
        throw UsageError(fmt::format("two vertices have the name {}", excerpt(names[u])));
      }
    }
    located([&] {
      layout_ = detect_group_layout(context, file_, path.filename().string(), vertices_, options);
    });
  }

  const TextFile& file() const { return file_; }
  GroupFormat format() const { return layout_.format; }
  const std::vector<std::string>& group_names() const { return group_names_; }

  // Calls visit(group, vertex or kNoVertex, its name, its row).
  template <typename Visit>
  void read(Visit visit) {
    located([&] {
      RecordScanner rows(file_, {layout_.separator}, layout_.begin, file_.end());
      if (layout_.format == GroupFormat::kColumns && rows.next()) {
        group_names_.assign(rows.fields().begin(), rows.fields().end());
      }
      for (std::size_t count = 0; rows.next(); ++count) {
        if (count % kLightGrain == 0) context_.throw_if_cancelled();
        if (!layout_.row_vertices.empty()) {
          const Vertex u = layout_.row_vertices.at(count);
          visit(group_of(rows.fields()[0], rows.record_begin()), u, vertices_.name(u).view(),
                rows.record_begin());
          continue;
        }
        read_row(rows.fields(), rows.record_begin(), [&](std::size_t group, std::string_view name) {
          if (name.empty()) return;
          visit(static_cast<Label>(group), find_vertex(vertices_, name), name, rows.record_begin());
        });
      }
    });
  }

 private:
  template <typename Step>
  void located(Step step) {
    try {
      step();
    } catch (const ParseError& error) {
      file_.fail(error.place(), error.what());
    }
  }

  Label group_of(std::string_view label, const char* row) {
    const Vertex group = labels_.add(name_key(label), label);
    if (group == group_names_.size()) {
      group_names_.emplace_back(label);
      // Such as NaN or #REF! among numbers, which would otherwise pass for one more cluster.
      if (looks_numeric(label) != looks_numeric(group_names_[0]) && !std::exchange(mixed_, true)) {
        context_.warn(
            fmt::format("{}: the labels mix numbers and text, as in {} and {}; each is taken as "
                        "a cluster's name",
                        file_.locate(row), excerpt(group_names_[0]), excerpt(label)));
      }
    }
    return group;
  }

  template <typename Add>
  void read_row(std::span<const std::string_view> fields, const char* row, Add add) {
    const auto refuse_unless = [&](bool fits, std::size_t columns) {
      if (fits) return;
      throw ParseError(
          row, fmt::format("expected {} columns; got {}", columns, excerpt(rest_of_line(row))));
    };
    if (layout_.format == GroupFormat::kLabels) {
      refuse_unless(fields.size() > std::max(layout_.vertex_column, layout_.label_column) &&
                        fields.size() <= layout_.columns && !fields[layout_.label_column].empty() &&
                        !fields[layout_.vertex_column].empty(),
                    layout_.columns);
      const std::string_view label = fields[layout_.label_column];
      add(group_of(layout_.label_is_path ? label.substr(0, label.find(':')) : label, row),
          fields[layout_.vertex_column]);
    } else if (layout_.format == GroupFormat::kColumns) {
      refuse_unless(fields.size() <= group_names_.size(), group_names_.size());
      for (std::size_t column = 0; column < fields.size(); ++column) add(column, fields[column]);
    } else {
      const bool named = layout_.format == GroupFormat::kCircles;
      group_names_.push_back(named ? std::string(fields[0]) : std::to_string(group_names_.size()));
      for (const std::string_view name : fields.subspan(named ? 1 : 0))
        add(group_names_.size() - 1, name);
    }
  }

  Context& context_;
  TextFile file_;
  NameIndex vertices_;
  NameIndex labels_{file_.text().size()};
  GroupLayout layout_;
  std::vector<std::string> group_names_;
  bool mixed_ = false;
};

}  // namespace

Groups parse_groups(Context& context, const std::filesystem::path& path, SourcePtr source,
                    const VertexNames& names, const GroupOptions& options) {
  MembershipReader reader(context, path, std::move(source), names, options);
  Groups groups;
  std::unordered_set<std::string> unknown;
  std::string first_unknown;
  std::vector<bool> covered(names.size(), false);
  reader.read([&](Label group, Vertex u, std::string_view name, const char* row) {
    if (u == kNoVertex) {
      if (unknown.empty())
        first_unknown = fmt::format("{} at {}", excerpt(name), reader.file().locate(row));
      unknown.emplace(name);
      return;
    }
    if (group >= groups.members.size()) groups.members.resize(group + std::size_t{1});
    groups.members[group].push_back(u);
    covered[u] = true;
  });
  if (groups.members.empty()) reader.file().fail("it names no vertex of the graph");
  groups.names = reader.group_names();
  groups.members.resize(groups.names.size());
  for (std::vector<Vertex>& members : groups.members) {
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
  }
  groups.unknown_vertices = unknown.size();
  groups.missing_vertices = std::count(covered.begin(), covered.end(), false);
  if (!unknown.empty()) {
    context.warn(fmt::format("{} names are not in the graph and were left out, such as {}",
                             unknown.size(), first_unknown));
  }
  if (groups.missing_vertices != 0) {
    context.warn(fmt::format("{}: {} of the graph's {} vertices are in no group", input_name(path),
                             groups.missing_vertices, names.size()));
  }
  return groups;
}

std::vector<Label> parse_labels(Context& context, const std::filesystem::path& path,
                                SourcePtr source, const VertexNames& names,
                                const GroupOptions& options) {
  MembershipReader reader(context, path, std::move(source), names, options);
  std::vector<Label> labels(names.size());
  std::vector<const char*> row_of(names.size(), nullptr);
  reader.read([&](Label group, Vertex u, std::string_view name, const char* row) {
    if (u == kNoVertex)
      throw ParseError(row, fmt::format("vertex {} is not in the graph{}", excerpt(name),
                                        reader.format() == GroupFormat::kLabels
                                            ? "; if that is the wrong column, give --labels-columns"
                                            : ""));
    if (row_of[u] != nullptr && labels[u] != group) {
      throw ParseError(
          row, fmt::format("vertex {} already has a cluster, at {}; groups that overlap can "
                           "only serve as --truth, and --labels-columns 2,1 reads a table whose "
                           "cluster comes first",
                           excerpt(name), reader.file().locate(row_of[u])));
    }
    labels[u] = group;
    row_of[u] = row;
  });
  const auto missing = static_cast<std::size_t>(std::ranges::count(row_of, nullptr));
  if (missing == 0) return labels;
  const auto first = static_cast<Vertex>(std::ranges::find(row_of, nullptr) - row_of.begin());
  const std::string cause = fmt::format("no cluster for vertex {} ({} of {} vertices missing)",
                                        excerpt(names[first]), missing, names.size());
  // Lists of clusters often leave the singletons out; a table of labels has no reason to.
  if (reader.format() == GroupFormat::kLabels || missing == names.size()) reader.file().fail(cause);
  context.warn(fmt::format("{}: {}; each is taken to be alone", input_name(path), cause));
  auto next = static_cast<Label>(reader.group_names().size());
  for (Vertex u = first; u < names.size(); ++u) {
    if (row_of[u] == nullptr) labels[u] = next++;
  }
  return labels;
}

Groups read_groups(const std::filesystem::path& path, const VertexNames& names,
                   std::string_view format, const RunOptions& run,
                   const std::vector<std::string>& columns) {
  Context context(run);
  context.progress().stage = "reading";
  return parse_groups(context, path, open_source(context, path), names, {format, columns, true});
}

std::vector<Label> read_labels(const std::filesystem::path& path, const VertexNames& names,
                               std::string_view format, const RunOptions& run,
                               const std::vector<std::string>& columns) {
  Context context(run);
  context.progress().stage = "reading";
  return parse_labels(context, path, open_source(context, path), names, {format, columns});
}

}  // namespace mmcc
