// Turns declarations into a GraphBuilder whose vertices are in the declared order.
#include "io/formats/declared.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/common/printable.hpp"

namespace mmcc {
namespace {

GraphBuilder named_vertices(const ReadJob& job, const VertexNames& names) {
  GraphBuilder builder(job.context, job.file);
  for (Vertex u = 0; u < names.size(); ++u) {
    if (builder.declare(names[u]) == u) continue;
    job.file.fail(
        fmt::format("two vertices would be named {}; give --names 'id'", excerpt(names[u])));
  }
  return builder;
}

struct LabelFaults {
  std::vector<bool> repeated;  // For each vertex.
  std::string first{};         // As the start of a sentence; empty if there is none.
};

LabelFaults find_label_faults(const VertexNames& labels, const VertexNames& ids) {
  LabelFaults faults{std::vector<bool>(labels.size())};
  NameIndex distinct(2 * labels.size());
  std::vector<Vertex> first_with;
  for (Vertex u = 0; u < labels.size(); ++u) {
    const Vertex label = distinct.add(name_key(labels[u]), labels[u]);
    if (label == first_with.size()) first_with.push_back(u);
    if (first_with[label] != u) faults.repeated[u] = faults.repeated[first_with[label]] = true;
    if (!faults.first.empty()) continue;
    if (labels[u].empty()) {
      faults.first = fmt::format("the node {} has no label", excerpt(ids[u]));
    } else if (faults.repeated[u]) {
      faults.first = fmt::format("the label {} is repeated", excerpt(labels[u]));
    }
  }
  return faults;
}

}  // namespace

Vertex checked_vertex_count(const TextFile& file, std::uint64_t count, const char* place) {
  const std::uint64_t limit = declared_vertex_limit(file, count);
  if (count > limit) {
    throw ParseError(
        place, fmt::format("{} vertices are declared; the limit for a file of this size is {}",
                           count, limit));
  }
  return static_cast<Vertex>(count);
}

void check_nesting(std::size_t depth, const char* place) {
  if (depth > kMaxNesting) {
    throw ParseError(place, fmt::format("nesting passes the limit of {} levels", kMaxNesting));
  }
}

GraphBuilder numbered_vertices(const ReadJob& job, std::uint64_t count, const char* place) {
  GraphBuilder builder(job.context, job.file);
  builder.declare_numbered(checked_vertex_count(job.file, count, place));
  return builder;
}

ParsedGraph labelled_vertices(const ReadJob& job, std::string_view attribute,
                              const VertexNames& labels, const VertexNames& ids) {
  const bool asked = !job.options.names.empty();
  if (attribute.empty() || job.options.names == "id") return {named_vertices(job, ids)};
  const LabelFaults faults = find_label_faults(labels, ids);
  if (faults.first.empty()) return {named_vertices(job, labels), {.names = std::string(attribute)}};
  if (!asked) {
    job.context.warn(
        fmt::format("{}, so the vertices are named by their ids; to keep the labels, "
                    "give --names {}",
                    faults.first, excerpt(attribute)));
    return {named_vertices(job, ids)};
  }
  job.context.warn(faults.first + "; the id is added to each label that is repeated or missing");
  VertexNames names;
  for (Vertex u = 0; u < labels.size(); ++u) {
    if (labels[u].empty()) {
      names.push_back(fmt::format("({})", ids[u]));
    } else {
      names.push_back(faults.repeated[u] ? fmt::format("{} ({})", labels[u], ids[u])
                                         : std::string(labels[u]));
    }
  }
  return {named_vertices(job, names), {.names = std::string(attribute)}};
}

}  // namespace mmcc
