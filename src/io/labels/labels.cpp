// Writes a clustering as a table with a row for each vertex, or with one cluster on each line.
#include "io/labels/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string>

#include "io/labels/group_layout.hpp"
#include "io/labels/name_field.hpp"
#include "io/records/numbered_names.hpp"

namespace mmcc {
namespace {

void append_number_field(std::string& row, std::uint64_t number) {
  const fmt::format_int digits(number);
  row += ',';
  row.append(digits.data(), digits.size());
}

void write_table(OutputFile& file, const VertexNames& names, const Clustering& clustering) {
  const std::vector<double>& costs = clustering.objective.costs;
  file.write(costs.empty() ? "vertex,cluster,disagreements\n"
                           : "vertex,cluster,disagreements,cost\n");
  std::string row;
  for (Vertex u = 0; u < names.size(); ++u) {
    row.clear();
    append_name(row, spell(names, u).view(), file);
    append_number_field(row, clustering.labels[u]);
    append_number_field(row, clustering.disagreements[u]);
    if (!costs.empty()) row += fmt::format(",{}", costs[u]);
    row += '\n';
    file.write(row);
  }
}

void write_lines(OutputFile& file, const VertexNames& names, const std::vector<Label>& labels) {
  std::vector<Vertex> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Vertex u) { return labels[u]; });
  file.write(kLinesBanner);
  std::string field;
  for (std::size_t i = 0; i < order.size(); ++i) {
    field.assign(1, i != 0 && labels[order[i]] == labels[order[i - 1]] ? '\t' : '\n');
    append_name(field, spell(names, order[i]).view(), file);
    file.write(field);
  }
  file.write("\n");
}

}  // namespace

LabelsLayout labels_layout(const std::filesystem::path& path, std::string_view format) {
  if (format.empty()) format = names_cluster_lines(path.filename().string()) ? "lines" : "labels";
  if (format != "labels" && format != "lines") {
    throw UsageError(fmt::format("a clustering is written as labels or lines; got '{}'", format));
  }
  return format == "lines" ? LabelsLayout::kLines : LabelsLayout::kTable;
}

void write_labels(OutputFile& file, const VertexNames& names, const Clustering& clustering,
                  LabelsLayout layout) {
  if (clustering.labels.size() != names.size() || clustering.disagreements.size() != names.size()) {
    throw UsageError(fmt::format("got {} labels and {} disagreements for {} vertex names",
                                 clustering.labels.size(), clustering.disagreements.size(),
                                 names.size()));
  }
  if (const std::size_t costs = clustering.objective.costs.size();
      costs != 0 && costs != names.size()) {
    throw UsageError(fmt::format("got {} costs for {} vertex names", costs, names.size()));
  }
  if (layout == LabelsLayout::kLines) return write_lines(file, names, clustering.labels);
  write_table(file, names, clustering);
}

void write_labels(const std::filesystem::path& path, const VertexNames& names,
                  const Clustering& clustering, std::string_view format) {
  const LabelsLayout layout = labels_layout(path, format);
  OutputFile file(path);
  write_labels(file, names, clustering, layout);
  file.commit();
}

}  // namespace mmcc
