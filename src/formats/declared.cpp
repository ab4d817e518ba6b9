// Turns declarations into a GraphBuilder whose vertices are in the declared order.
#include "formats/declared.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "io/printable.hpp"

namespace mmcc {

Vertex checked_vertex_count(const TextFile& file, std::uint64_t count, const char* place) {
  const std::uint64_t limit = std::min<std::uint64_t>(kMaxUnlistedVertices + file.text().size(),
                                                      std::numeric_limits<std::int32_t>::max());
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
  GraphBuilder builder(job.context, job.file.text().size());
  builder.declare_numbered(checked_vertex_count(job.file, count, place));
  return builder;
}

std::optional<GraphBuilder> named_vertices(const ReadJob& job, const VertexNames& names) {
  GraphBuilder builder(job.context, job.file.text().size());
  for (Vertex u = 0; u < names.size(); ++u) {
    if (names[u].empty() || builder.declare(names[u]) != u) return std::nullopt;
  }
  return builder;
}

Vertex NodeTable::mention(std::string_view id, const char* place) {
  const Vertex node = ids_.add(name_key(id), id);
  if (node == nodes_.size()) nodes_.push_back({place, kNoVertex});
  return node;
}

void NodeTable::add_node(std::string_view id, std::string_view label, const char* place) {
  if (id.empty()) throw ParseError(place, "this node has no id");
  const Vertex node = mention(id, place);
  if (nodes_[node].vertex != kNoVertex) {
    throw ParseError(place, fmt::format("the node {} is declared twice", excerpt(id)));
  }
  nodes_[node].vertex = static_cast<Vertex>(declared_ids_.size());
  declared_ids_.push_back(id);
  labels_.push_back(label);
}

void NodeTable::add_edge(std::string_view source, std::string_view target,
                         std::optional<double> weight, const char* place) {
  constexpr std::size_t kEdgesBetweenChecks = 1 << 14;
  if (source.empty() || target.empty()) {
    throw ParseError(place, "this edge needs a source and a target");
  }
  links_.push_back({{mention(source, place), mention(target, place)}, weight});
  if (links_.size() % kEdgesBetweenChecks == 0) job_.context.throw_if_cancelled();
}

GraphBuilder NodeTable::build() const {
  for (Vertex node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].vertex != kNoVertex) continue;
    throw ParseError(nodes_[node].first_mention,
                     fmt::format("this edge names the node {}, which is never declared",
                                 excerpt(ids_.names()[node])));
  }
  std::optional<GraphBuilder> builder = named_vertices(job_, labels_);
  if (!builder) builder = named_vertices(job_, declared_ids_);
  for (const auto& [ends, weight] : links_) {
    builder.value().add_record(nodes_[ends.u].vertex, nodes_[ends.v].vertex, weight);
  }
  return std::move(builder).value();
}

}  // namespace mmcc
