// METIS and Pajek write a partition as one label on each row. Row i belongs to the vertex with the
// i-th id, or to the graph's i-th vertex. These differ for an edge list, whose vertices are in
// order of first appearance.
#include <fmt/core.h>

#include <numeric>
#include <optional>
#include <utility>

#include "io/labels/group_sample.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// The vertices by id; empty unless the names count up from 0 or from 1.
std::vector<Vertex> vertices_by_id(const NameIndex& index) {
  const std::size_t first = index.find("0") == kNoVertex ? 1 : 0;
  std::vector<Vertex> vertices;
  for (std::size_t i = 0; i < index.size(); ++i) {
    vertices.push_back(index.find(std::to_string(first + i)));
    if (vertices.back() == kNoVertex) return {};
  }
  return vertices;
}

struct LabelColumn {
  const char* begin;
  std::size_t rows = 0;
  bool is_pajek = false;
  bool lists_vertices = true;  // Each row names a vertex of its own.
};

std::optional<LabelColumn> scan_column(const TextFile& file, const NameIndex& index,
                                       char separator) {
  LabelColumn column{file.begin()};
  for (Lines lines(file); lines.next_content() && lines.text()[0] == '*';) {
    if (!is_one_of(Words(lines.text()).next(), {"*partition", "*vertices"})) break;
    column.is_pajek = true;
    column.begin = lines.position();
  }
  std::vector<bool> named(index.size());
  for (RecordScanner row(file, {separator}, column.begin, file.end()); row.next();) {
    if (row.fields().size() != 1) return std::nullopt;
    const Vertex u = find_vertex(index, row.fields()[0]);
    if (column.rows == 0 && column.begin == file.begin() &&
        has_cluster_title({nullptr, {std::string(row.fields()[0])}, {}})) {
      column.begin = row.position();
      continue;
    }
    column.lists_vertices = column.lists_vertices && u != kNoVertex && !named[u];
    if (u != kNoVertex) named[u] = true;
    ++column.rows;
  }
  return column;
}

}  // namespace

bool use_one_column(Context& context, const TextFile& file, const NameIndex& index,
                    const GroupOptions& options, GroupLayout& layout) {
  const bool stated = !options.format.empty();
  const std::optional<LabelColumn> column = scan_column(file, index, layout.separator);
  if (!column && stated)
    throw ParseError(file.begin(), "expected one label on each row, and nothing else");
  if (!column || (!stated && !column->is_pajek && column->lists_vertices)) return false;
  const std::size_t count = index.size();
  if (column->rows != count) {
    file.fail(fmt::format("it has one label on each of {} rows, but the graph has {} vertices",
                          column->rows, count));
  }
  std::vector<Vertex> by_id = vertices_by_id(index);
  if (!stated) {
    const bool is_partitioner =
        column->is_pajek || lower_case(file.name()).find(".part") != std::string::npos;
    if (!std::ranges::is_sorted(by_id) && !is_partitioner) {
      throw ParseError(
          column->begin,
          fmt::format("the rows could follow the vertices' ids, or the order in which the "
                      "graph first names them; give {0}-format by-id or {0}-format by-order",
                      options.flags()));
    }
    layout.format = by_id.empty() ? GroupFormat::kByOrder : GroupFormat::kById;
    if (by_id.empty()) {
      context.warn(
          file.name() +
          ": it names no vertices, so its rows were matched to the graph's vertices in order");
    }
  }
  if (layout.format == GroupFormat::kByOrder) {
    by_id.resize(count);
    std::iota(by_id.begin(), by_id.end(), 0);
  } else if (by_id.size() != count) {
    throw UsageError(
        "by-id needs a graph whose vertices are numbered from 0 or from 1, without gaps");
  }
  layout.begin = column->begin;
  layout.row_vertices = std::move(by_id);
  return true;
}

}  // namespace mmcc
