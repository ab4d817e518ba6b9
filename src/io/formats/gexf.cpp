// GEXF, Gephi's format. Nested nodes are flattened, and the times of a dynamic graph are not used.
#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "io/common/printable.hpp"
#include "io/formats/node_table.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/xml.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

class GexfReader final : public XmlVisitor {
 public:
  explicit GexfReader(const ReadJob& job) : table_(job) {}

  void open(const XmlElement& element) override { path_.push_back(enter(element)); }

  void text(std::string_view piece) override {
    if (path_.back() == Part::kDefault) edge_defaults_.back().text += piece;
  }

  void close() override {
    if (path_.back() == Part::kNode) nodes_.pop_back();
    if (path_.back() == Part::kEdge) close_edge();
    path_.pop_back();
  }

  bool has_graph() const { return has_graph_; }
  ParsedGraph build() const { return table_.build(); }

 private:
  enum class Part {
    kOuter,
    kAttribute,
    kDefault,
    kNode,
    kEdge,
    kNodeValues,
    kEdgeValues,
    kIgnored
  };
  using Titles = std::map<std::string, std::string, std::less<>>;  // By id.

  static std::string title_of(const Titles& titles, const XmlElement& value) {
    // Before version 1.1, "for" was called "id".
    const std::string_view id = value.attribute(value.attribute("for").empty() ? "id" : "for");
    const auto found = titles.find(id);
    return found == titles.end() ? std::string(id) : found->second;
  }

  static Attribute edge_attribute(std::string_view name, std::string_view text, const char* place) {
    return {std::string(name), std::string(text), place, is_one_of(name, {"weight"})};
  }

  Part enter(const XmlElement& element) {
    const std::string_view name = element.name;
    if (path_.empty()) {
      if (name == "gexf") return Part::kOuter;
      throw ParseError(element.place, "expected the element 'gexf'; got " + excerpt(name));
    }
    const Part parent = path_.back();
    if (parent == Part::kAttribute && name == "default" && declares_edges_) {
      edge_defaults_.push_back(edge_attribute(last_title_, {}, element.place));
      return Part::kDefault;
    }
    if (parent == Part::kNodeValues && name == "attvalue") {
      table_.describe_node(nodes_.back(), title_of(node_titles_, element),
                           element.attribute("value"));
    }
    if (parent == Part::kEdgeValues && name == "attvalue") {
      attributes_.push_back(edge_attribute(title_of(edge_titles_, element),
                                           element.attribute("value"), element.place));
    }
    if (name == "attvalues" && parent == Part::kNode) return Part::kNodeValues;
    if (name == "attvalues" && parent == Part::kEdge) return Part::kEdgeValues;
    return parent == Part::kOuter || parent == Part::kNode ? enter_structure(element)
                                                           : Part::kIgnored;
  }

  Part enter_structure(const XmlElement& element) {
    const std::string_view name = element.name;
    if (name == "graph" && std::exchange(has_graph_, true)) {
      throw ParseError(element.place, "a second graph starts here; save each in its own file");
    }
    if (name == "attributes") declares_edges_ = element.attribute("class") == "edge";
    if (is_one_of(name, {"graph", "attributes", "nodes", "edges"})) return Part::kOuter;
    if (name == "attribute") {
      const std::string id(element.attribute("id"));
      last_title_ = element.attribute("title").empty() ? id : element.attribute("title");
      (declares_edges_ ? edge_titles_ : node_titles_)[id] = last_title_;
      return Part::kAttribute;
    }
    if (name == "node") {
      nodes_.push_back(table_.add_node(element.attribute("id"), element.place));
      const std::string_view label = element.attribute("label");
      if (!label.empty()) table_.describe_node(nodes_.back(), "label", label);
      return Part::kNode;
    }
    if (name != "edge") return Part::kIgnored;
    source_ = element.attribute("source");
    target_ = element.attribute("target");
    edge_place_ = element.place;
    attributes_.clear();
    for (const std::string_view key : {"weight", "label", "kind", "start", "end"}) {
      const std::string_view text = element.attribute(key);
      if (!text.empty()) attributes_.push_back(edge_attribute(key, text, element.place));
    }
    return Part::kEdge;
  }

  void close_edge() {
    for (const Attribute& fallback : edge_defaults_) {
      if (std::ranges::count(attributes_, fallback.name, &Attribute::name) == 0) {
        attributes_.push_back(fallback);
      }
    }
    table_.add_edge(source_, target_, attributes_, edge_place_);
  }

  NodeTable table_;
  std::vector<Part> path_;
  std::vector<Vertex> nodes_;
  Titles node_titles_;
  Titles edge_titles_;
  std::string last_title_;
  std::vector<Attribute> edge_defaults_;
  std::string source_;
  std::string target_;
  std::vector<Attribute> attributes_;
  const char* edge_place_ = nullptr;
  bool declares_edges_ = false;
  bool has_graph_ = false;
};

}  // namespace

bool is_gexf(const TextFile& file) { return xml_root(file) == "gexf"; }

ParsedGraph read_gexf(const ReadJob& job) {
  GexfReader reader(job);
  parse_xml(job.context, job.file, reader);
  if (!reader.has_graph()) job.file.fail("a GEXF file needs a graph element, and this has none");
  return reader.build();
}

}  // namespace mmcc
