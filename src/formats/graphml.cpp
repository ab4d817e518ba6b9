// GraphML: nodes named by their ids, and edges with the value of the key called "weight". Graphs
// nested in nodes or edges are flattened into the outer one.
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "formats/declared.hpp"
#include "formats/readers.hpp"
#include "formats/words.hpp"
#include "formats/xml.hpp"
#include "io/numbers.hpp"
#include "io/printable.hpp"

namespace mmcc {
namespace {

class GraphmlReader final : public XmlVisitor {
 public:
  explicit GraphmlReader(const ReadJob& job) : table_(job) {}

  void open(const XmlElement& element) override {
    path_.push_back({enter(element), element.place});
  }

  void text(std::string_view piece) override {
    const bool in_weight =
        path_.back().part == Part::kWeight || path_.back().part == Part::kDefault;
    if (in_weight) number_ += piece;
  }

  void close() override {
    const auto [part, place] = path_.back();
    path_.pop_back();
    if (part == Part::kDefault) take_number(default_weight_, place);
    if (part == Part::kWeight) take_number(edges_.back().weight, place);
    if (part == Part::kEdge) {
      const OpenEdge& edge = edges_.back();
      table_.add_edge(edge.source, edge.target, edge.weight ? edge.weight : default_weight_, place);
      edges_.pop_back();
    }
  }

  bool has_graph() const { return has_graph_; }
  GraphBuilder build() const { return table_.build(); }

 private:
  enum class Part { kRoot, kWeightKey, kDefault, kGraph, kNode, kEdge, kWeight, kIgnored };
  struct Level {
    Part part;
    const char* place;
  };
  struct OpenEdge {
    std::string source;
    std::string target;
    std::optional<double> weight{};
  };

  Part enter(const XmlElement& element) {
    const std::string_view name = element.name;
    if (path_.empty()) {
      if (name == "graphml") return Part::kRoot;
      throw ParseError(element.place, "expected the element 'graphml'; got " + excerpt(name));
    }
    const Part parent = path_.back().part;
    if (parent == Part::kWeightKey) return name == "default" ? Part::kDefault : Part::kIgnored;
    if (parent == Part::kWeight || parent == Part::kDefault) {
      throw ParseError(element.place, "expected a number as the weight; got an element");
    }
    if (parent == Part::kIgnored) return Part::kIgnored;
    if (name == "key") return enter_key(element);
    if (name == "data" && parent == Part::kEdge && is_weight(element.attribute("key"))) {
      return Part::kWeight;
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
      table_.add_node(element.attribute("id"), {}, element.place);
      return Part::kNode;
    }
    if (name != "edge") return Part::kIgnored;
    edges_.push_back(
        {std::string(element.attribute("source")), std::string(element.attribute("target"))});
    return Part::kEdge;
  }

  // There may be several weight keys: NetworkX writes one for each type of number.
  Part enter_key(const XmlElement& element) {
    const std::string_view id = element.attribute("id");
    const std::string_view name = element.attribute("attr.name");
    if (!is_one_of(element.attribute("for"), {"edge", "all", ""})) return Part::kIgnored;
    const bool weight = is_one_of(name.empty() ? id : name, {"weight", "edge weight"});
    if (weight && has_graph_) {
      throw ParseError(element.place, "the weight key must be declared before the graph");
    }
    edge_keys_[std::string(id)] = weight;
    return weight ? Part::kWeightKey : Part::kIgnored;
  }

  bool is_weight(std::string_view key) const {
    const auto found = edge_keys_.find(key);
    return found == edge_keys_.end() ? is_one_of(key, {"weight"}) : found->second;
  }

  void take_number(std::optional<double>& weight, const char* place) {
    const std::string number = std::exchange(number_, {});
    const std::size_t begin = number.find_first_not_of(" \t\r\n");
    if (begin == std::string::npos) return;
    const std::optional<double> value = parse_weight(
        std::string_view(number).substr(begin, number.find_last_not_of(" \t\r\n") + 1 - begin));
    if (!value) throw ParseError(place, "expected a number as the weight; got " + excerpt(number));
    if (weight && weight != value) throw ParseError(place, "two different weights are given");
    weight = value;
  }

  NodeTable table_;
  std::vector<Level> path_;
  std::vector<OpenEdge> edges_;
  std::map<std::string, bool, std::less<>> edge_keys_;  // Whether each is a weight.
  std::optional<double> default_weight_;
  std::string number_;
  bool has_graph_ = false;
};

}  // namespace

bool is_graphml(const TextFile& file) { return xml_root(file) == "graphml"; }

ParsedGraph read_graphml(const ReadJob& job) {
  GraphmlReader reader(job);
  parse_xml(job.context, job.file, reader);
  if (!reader.has_graph()) job.file.fail("a GraphML file needs a graph element, and this has none");
  return {reader.build(), false};
}

}  // namespace mmcc
