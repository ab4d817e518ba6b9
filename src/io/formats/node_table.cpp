// Stored labels rely on the names that a file gets by default, so a better attribute is only
// offered.
#include "io/formats/node_table.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/common/printable.hpp"
#include "io/formats/declared.hpp"
#include "io/records/column_titles.hpp"

namespace mmcc {

Vertex NodeTable::mention(std::string_view id, const char* place) {
  const Vertex node = ids_.add(name_key(id), id);
  if (node == nodes_.size()) nodes_.push_back({place, kNoVertex});
  return node;
}

Vertex NodeTable::add_node(std::string_view id, const char* place, const Attribute* label) {
  if (id.empty()) throw ParseError(place, "this node has no id");
  const Vertex node = mention(id, place);
  if (nodes_[node].vertex != kNoVertex) {
    throw ParseError(place, fmt::format("the node {} is declared twice", excerpt(id)));
  }
  declared_ids_.push_back(id);
  labels_.push_back(label == nullptr ? std::string_view() : label->text);
  if (label != nullptr && label_name_.empty()) label_name_ = label->name;
  return nodes_[node].vertex = static_cast<Vertex>(declared_ids_.size() - 1);
}

void NodeTable::describe_node(Vertex node, std::string_view attribute, std::string_view text) {
  auto found = node_attributes_.find(attribute);
  if (found == node_attributes_.end())
    found = node_attributes_.try_emplace(std::string(attribute)).first;
  const std::string& wanted = job_.options.names;
  if (wanted.empty() ? attribute == label_name_ || !is_caption_title(attribute)
                     : lower_case(attribute) != lower_case(wanted)) {
    return;
  }
  if (found->second.size() <= node) found->second.resize(node + std::size_t{1});
  if (found->second[node].empty()) found->second[node] = text;
}

void NodeTable::add_edge(std::string_view source, std::string_view target,
                         std::span<const Attribute> attributes, const char* place) {
  constexpr std::size_t kEdgesBetweenChecks = 1 << 14;
  edge_attributes_.add_edge(attributes);
  if (source.empty() || target.empty()) {
    throw ParseError(place, "this edge needs a source and a target");
  }
  // Writers list the edges of one source together.
  const bool repeats = !links_.empty() && ids_.name(links_.back().u).view() == source;
  links_.push_back({repeats ? links_.back().u : mention(source, place), mention(target, place)});
  if (links_.size() % kEdgesBetweenChecks == 0) job_.context.throw_if_cancelled();
}

ParsedGraph NodeTable::name_vertices() const {
  const std::string& wanted = job_.options.names;
  if (wanted.empty() || wanted == "id") {
    return labelled_vertices(job_, label_name_, labels_, declared_ids_);
  }
  std::vector<std::string> attributes;
  for (const auto& entry : node_attributes_) attributes.push_back(entry.first);
  const std::optional<std::size_t> found = find_titled(attributes, wanted);
  if (!found) {
    job_.file.fail(fmt::format("no node has the attribute {} given in --names{}{}", excerpt(wanted),
                               attributes.empty() ? "" : "; they have ", excerpts(attributes)));
  }
  const std::vector<std::string>& texts = node_attributes_.at(attributes[*found]);
  VertexNames labels;
  for (Vertex u = 0; u < declared_ids_.size(); ++u)
    labels.push_back(u < texts.size() ? texts[u] : "");
  return labelled_vertices(job_, attributes[*found], labels, declared_ids_);
}

void NodeTable::account_for_node_attributes(ReadReport& report) const {
  bool offered = !job_.options.names.empty() || !label_name_.empty();
  for (const auto& [attribute, texts] : node_attributes_) {
    if (attribute == report.names) continue;
    report.unused.push_back(attribute + " (of nodes)");
    for (Vertex u = 0; u < texts.size() && !offered; ++u) {
      if (texts[u].empty() || texts[u] == declared_ids_[u]) continue;
      offered = true;
      job_.context.warn(fmt::format(
          "the vertices are named by their ids, such as {}; for names such as {}, give --names {}",
          excerpt(declared_ids_[u]), excerpt(texts[u]), excerpt(attribute)));
    }
  }
}

ParsedGraph NodeTable::build() const {
  for (Vertex node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].vertex != kNoVertex) continue;
    throw ParseError(nodes_[node].first_mention,
                     fmt::format("this edge names the node {}, which is never declared",
                                 excerpt(ids_.name(node).view())));
  }
  ParsedGraph parsed = name_vertices();
  for (const Edge link : links_)
    parsed.builder.add_record(nodes_[link.u].vertex, nodes_[link.v].vertex);
  edge_attributes_.settle(parsed);
  account_for_node_attributes(parsed.report);
  return parsed;
}

}  // namespace mmcc
