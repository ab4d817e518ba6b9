// The choice of weights and names among attributes, and the formats GEXF, JSON, SIF and PHYLIP.
#include <fmt/core.h>

#include <array>

#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

// The path a-b-c, whose edges have these attributes, in GML, GraphML, GEXF and JSON.
using Values = std::vector<std::array<std::string, 3>>;  // A name, and its value on each edge.

std::vector<std::string> in_each_format(const Values& values) {
  std::string gml = "graph [ node [ id a ] node [ id b ] node [ id c ]";
  const std::string nodes = "<node id='a'/><node id='b'/><node id='c'/>";
  std::string graphml = "<graphml><graph>" + nodes;
  std::string gexf = "<gexf><graph><nodes>" + nodes + "</nodes><edges>";
  std::string json = R"({"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [)";
  for (const int edge : {1, 2}) {
    const char* const end = edge == 1 ? "a" : "c";
    gml += fmt::format(" edge [ source b target {}", end);
    graphml += fmt::format("<edge source='b' target='{}'>", end);
    gexf += fmt::format("<edge source='b' target='{}'><attvalues>", end);
    json += fmt::format(R"({}{{"source": "b", "target": "{}")", edge == 1 ? "" : ",", end);
    for (const auto& value : values) {
      gml += fmt::format(" {} {}", value[0], value.at(edge));
      graphml += fmt::format("<data key='{}'>{}</data>", value[0], value.at(edge));
      gexf += fmt::format("<attvalue for='{}' value='{}'/>", value[0], value.at(edge));
      json += fmt::format(R"(, "{}": {})", value[0], value.at(edge));
    }
    gml += " ]";
    graphml += "</edge>";
    gexf += "</attvalues></edge>";
    json += "}";
  }
  return {gml + " ]", graphml + "</graph></graphml>", gexf + "</edges></graph></gexf>",
          json + "]}"};
}

void expect_in_each_format(const Values& values, const std::string& outcome,
                           const std::string& warning = "", const ReadOptions& options = {}) {
  for (const std::string& text : in_each_format(values)) {
    expect_readings({{text, outcome, warning, options}});
  }
}

TEST(Attributes, EveryFormatChoosesTheWeightAlike) {
  expect_in_each_format({{"sign", "1", "-1"}}, "a|b|c| 0-1");
  expect_in_each_format({{"score", "-3", "1"}, {"weight", "1", "-1"}}, "a|b|c| 0-1");
  expect_in_each_format({{"weight", "1", "1"}, {"sign", "1", "-1"}}, "the attribute 'sign'");
  expect_in_each_format({{"mood", "3", "-2"}}, "a|b|c| 0-1 1-2", "the attribute 'mood'");
  expect_in_each_format({{"key", "0", "1"}, {"size", "0", "7"}}, "a|b|c| 0-1 1-2");
  expect_in_each_format({{"weight", "-1", "1"}, {"p", "1", "0"}}, "a|b|c| 0-1", "",
                        {.weight = "p"});
  expect_in_each_format({{"same", "true", "false"}}, "a|b|c| 0-1", "", {.weight = "same"});
  expect_in_each_format({{"p", "1", "0"}}, "they have 'p'", "", {.weight = "q"});
  expect_in_each_format({{"sign", "1", "-1"}}, "a|b|c| 0-1 1-2", "", {.ignore_weights = true});
}

TEST(Attributes, NameTheVerticesOnRequest) {
  const std::string graphml =
      "<graphml><key id='k' for='node' attr.name='name'/><graph>"
      "<node id='n0'><data key='k'>A</data></node><node id='n1'><data key='k'>A</data></node>"
      "<node id='n2'><data key='k'>B</data></node><node id='n3'/></graph></graphml>";
  const std::string yed =
      "<graphml><graph><node id='n0'><data key='g'><y:S><y:NodeLabel>A<y:M/></y:NodeLabel></y:S>"
      "</data></node></graph></graphml>";
  const std::string gml = R"(graph [ node [ id 1 label "x" tag "y" ] ])";
  expect_readings({
      {graphml, "n0|n1|n2|n3|", "--names 'name'"},
      {graphml, "A (n0)|A (n1)|B|(n3)|", "'A' is repeated", {.names = "name"}},
      {graphml, "n0|n1|n2|n3|", "", {.names = "id"}},
      {graphml, "they have 'name'", "", {.names = "title"}},
      {yed, "A|", "", {.names = "NodeLabel"}},
      {gml, "x|"},
      {gml, "y|", "", {.names = "tag"}},
      {gml, "1|", "", {.names = "id"}},
      {"*Vertices 2\n1 x\n2 x\n", "x (1)|x (2)|", "repeated", {.names = "label"}},
      {"a b\n", "--names does not apply", "", {.names = "label"}},
  });
}

TEST(Pajek, MayStartWithATitle) {
  expect_readings({{"My network\n*Vertices 2\n*Edges\n1 2\n", "1|2| 0-1", "skipped as a title"}});
}

TEST(Gexf, ReadsDefaultsAndNestedNodes) {
  const std::string opening =
      "<gexf><graph><attributes class='edge'><attribute id='0' title='sign'><default>-1</default>"
      "</attribute></attributes><nodes><node id='a' label='A'><nodes><node id='b'/></nodes></node>"
      "</nodes>\n<edges>";
  const std::string closing = "</edges></graph></gexf>";
  expect_readings({
      {opening + "<edge source='a' target='b'/>" + closing, "a|b|", "--names 'label'"},
      {opening + "<edge source='a' target='z'/>" + closing, "g:2: this edge names the node 'z'"},
      {opening + "<edge source='a' target='b' weight='x'/>" + closing, "g:2: expected a number"},
      {opening, "cut short"},
  });
}

TEST(NodeLink, ReadsEachLibrarysForm) {
  expect_readings({
      {R"({"edges": [{"source": 1, "target": 2}], "nodes": [{"id": 1}, {"id": 2}]})", "1|2| 0-1"},
      {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]})",
       "a|b| 0-1"},
      {R"({"nodes": [{"id": [0, 1]}], "links": [], "graph": {"nodes": [3]}})", "(0, 1)|"},
      {R"({"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
           "edges": [{"data": {"source": "a", "target": "b", "weight": -1}}]}})",
       "a|b|"},
      {"{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": 2}]}",
       "g:2: this edge names"},
      {"{\"nodes\": [],\n\"links\": [}]}", "g:2: the JSON is damaged"},
      {R"({"nodes": [{"id": 1})", "cut short"},
      {R"({"nodes": [], "adjacency": []})", "a list 'links' or 'edges'"},
      {R"({"nodes": [1], "links": []})", "expected an object"},
      {R"({"nodes": [], "x": )" + std::string(100000, '['), "limit"},
  });
}

TEST(Sif, ReadsListsOfTargetsAndLoneVertices) {
  expect_readings({{"a pp b c\nd\n", "a|b|c|d| 0-1 0-2"},
                   {"New York\tnear\t#x\r\n", "New York|#x| 0-1"},
                   {"source\tinteraction\ttarget\na\tpp\tb\n", "a|b| 0-1"},
                   {"a activates b\nb inhibits c\n", "a|b|c| 0-1 1-2", "'relation'"},
                   {"a 1 b\nb -1 c\n", "a|b|c| 0-1", "", {.weight = "relation"}},
                   {"a pp b\nc d\n", "g.sif:2: expected a vertex, a relation"}},
                  "g.sif");
}

TEST(Phylip, ReadsEveryShape) {
  const ReadOptions near{.max_weight = 0.2};
  expect_readings({
      {"3\na 0 0.1 0.3\nb 0.1 0 0.3\nc 0.3 0.3 0\n", "a|b|c| 0-1", "", near},
      {"  3\r\na 0.0 0.1\r\n  0.3\r\nb 0.1 0.0\r\n  0.3\r\nc 0.3 0.3\r\n  0.0\r\n", "a|b|c| 0-1",
       "", near},
      {"3\na\nb 0\nc 0.3 0.3\n", "a|b|c| 0-1", "", near},
      {"3\na 0\nb 0.1 0\nc 0.3 0.3 0\n", "a|b|c| 0-1", "", near},
      {"3\na 0.1 0.3\nb 0.3\nc\n", "a|b|c| 0-1", "", near},
      {"2\nE. coli 12  0.0 0.1\nHomo sap    0.1 0.0\n", "E. coli 12|Homo sap| 0-1", "", near},
      {"3\na\nb 0.1\nc 0.3\n",
       "g:4: expected 2 distances",
       "",
       {.format = "phylip", .max_weight = 1}},
      {"3\n1 2\n2 3\n", "1|2|3| 0-1 1-2", "", {.header = true}},
  });
}

}  // namespace
}  // namespace mmcc::test
