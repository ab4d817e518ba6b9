// GraphML: nodes and edges, whose data refer to keys that are declared first. Graphs nested in
// nodes or edges are flattened into the outer one.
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

class GraphmlReader final : public XmlVisitor {
 public:
  explicit GraphmlReader(const ReadJob& job) : table_(job) {}

  void open(const XmlElement& element) override {
    path_.push_back({enter(element), element.place});
  }

  void text(std::string_view piece) override {
    if (holds_value(path_.back().part)) value_.text += piece;
  }

  void close() override {
    const auto [part, place] = path_.back();
    path_.pop_back();
    if (part == Part::kDefault && key_is_for_edges_) edge_defaults_.push_back(value_);
    if (part == Part::kEdgeData) edges_.back().attributes.push_back(value_);
    if (part == Part::kNodeData || part == Part::kCaption) {
      table_.describe_node(nodes_.back(), value_.name, value_.text);
    }
    if (part == Part::kCaption) value_ = outer_value_;
    if (part == Part::kNode) nodes_.pop_back();
    if (part == Part::kEdge) close_edge(place);
  }

  bool has_graph() const { return has_graph_; }
  ParsedGraph build() const { return table_.build(); }

 private:
  enum class Part {
    kRoot,
    kKey,
    kDefault,
    kGraph,
    kNode,
    kEdge,
    kNodeData,
    kEdgeData,
    kDrawing,  // Markup inside a node's data.
    kCaption,  // yEd's label in that markup.
    kIgnored
  };
  struct Level {
    Part part;
    const char* place;
  };
  struct OpenEdge {
    std::string source;
    std::string target;
    std::vector<Attribute> attributes{};
  };
  using Keys = std::map<std::string, Attribute, std::less<>>;  // By id.

  static bool holds_value(Part part) {
    return part == Part::kDefault || part == Part::kNodeData || part == Part::kEdgeData ||
           part == Part::kCaption;
  }

  Part enter(const XmlElement& element) {
    const std::string_view name = element.name;
    if (path_.empty()) {
      if (name == "graphml") return Part::kRoot;
      throw ParseError(element.place, "expected the element 'graphml'; got " + excerpt(name));
    }
    const Part parent = path_.back().part;
    if (parent == Part::kKey) {
      value_.place = element.place;
      return name == "default" ? Part::kDefault : Part::kIgnored;
    }
    if (holds_value(parent) && value_.is_weight) {
      throw ParseError(element.place, "expected a number as the weight; got an element");
    }
    if (parent == Part::kNodeData || parent == Part::kDrawing) {
      if (name != "NodeLabel") return Part::kDrawing;
      outer_value_ = std::exchange(value_, {"NodeLabel", {}, element.place});
      return Part::kCaption;
    }
    if (holds_value(parent) || parent == Part::kIgnored) return Part::kIgnored;
    if (name == "key") return enter_key(element);
    if (name == "data" && (parent == Part::kEdge || parent == Part::kNode)) {
      return enter_data(element, parent == Part::kEdge);
    }
    return enter_structure(element, parent);
  }

  Part enter_structure(const XmlElement& element, Part parent) {
    const std::string_view name = element.name;
    if (name == "hyperedge") throw ParseError(element.place, "hyperedges are not supported");
    if (name == "locator") {
      throw ParseError(element.place, "a locator points to another file, which is never fetched");
    }
    if (name == "graph") {
      if (parent == Part::kRoot && std::exchange(has_graph_, true)) {
        throw ParseError(element.place, "a second graph starts here; save each in its own file");
      }
      return Part::kGraph;
    }
    if (name == "node") {
      nodes_.push_back(table_.add_node(element.attribute("id"), element.place));
      return Part::kNode;
    }
    if (name != "edge") return Part::kIgnored;
    edges_.push_back(
        {std::string(element.attribute("source")), std::string(element.attribute("target"))});
    return Part::kEdge;
  }

  // There may be several keys with one name: NetworkX writes one for each type of number.
  Part enter_key(const XmlElement& element) {
    const std::string id(element.attribute("id"));
    std::string_view name = element.attribute("attr.name");
    if (name.empty()) name = element.attribute("yfiles.type");
    if (name.empty()) name = id;
    const std::string_view domain = element.attribute("for");
    key_is_for_edges_ = is_one_of(domain, {"edge", "all", ""});
    value_ = {std::string(name), {}, element.place};
    if (is_one_of(domain, {"node", "all", ""})) node_keys_.insert_or_assign(id, value_);
    if (!key_is_for_edges_) return Part::kKey;
    value_.is_weight = is_one_of(name, {"weight", "edge weight"});
    if (value_.is_weight && has_graph_) {
      throw ParseError(element.place, "the weight key must be declared before the graph");
    }
    edge_keys_.insert_or_assign(id, value_);
    return Part::kKey;
  }

  Part enter_data(const XmlElement& element, bool of_edge) {
    const std::string_view id = element.attribute("key");
    const Keys& keys = of_edge ? edge_keys_ : node_keys_;
    if (const auto key = keys.find(id); key != keys.end()) {
      value_ = key->second;
    } else {
      value_ = {std::string(id), {}, nullptr, of_edge && is_one_of(id, {"weight"})};
    }
    value_.place = element.place;
    return of_edge ? Part::kEdgeData : Part::kNodeData;
  }

  void close_edge(const char* place) {
    OpenEdge& edge = edges_.back();
    const std::size_t given = edge.attributes.size();
    for (const Attribute& fallback : edge_defaults_) {
      const auto overrides = [&](const Attribute& own) {
        return (own.name == fallback.name || (own.is_weight && fallback.is_weight)) &&
               own.text.find_first_not_of(" \t\r\n") != std::string::npos;
      };
      if (std::ranges::none_of(std::span(edge.attributes).first(given), overrides)) {
        edge.attributes.push_back(fallback);
      }
    }
    table_.add_edge(edge.source, edge.target, edge.attributes, place);
    edges_.pop_back();
  }

  NodeTable table_;
  std::vector<Level> path_;
  std::vector<Vertex> nodes_;
  std::vector<OpenEdge> edges_;
  Keys node_keys_;
  Keys edge_keys_;
  std::vector<Attribute> edge_defaults_;
  Attribute value_{};
  Attribute outer_value_{};
  bool key_is_for_edges_ = false;
  bool has_graph_ = false;
};

}  // namespace

bool is_graphml(const TextFile& file) { return xml_root(file) == "graphml"; }

ParsedGraph read_graphml(const ReadJob& job) {
  GraphmlReader reader(job);
  parse_xml(job.context, job.file, reader);
  if (!reader.has_graph()) job.file.fail("a GraphML file needs a graph element, and this has none");
  return reader.build();
}

}  // namespace mmcc
