// The formats whose vertices have names: Pajek, GML and GraphML.
#include "cases.hpp"

namespace mmcc::test {
namespace {

std::string repeated(std::string_view text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(Pajek, ReadsEverySection) {
  expect_graphs("pajek",
                {{"% \"\n*Network n\n*vertices 3\n 2 \"b c\" 0.1 0.2\n1 a\n*arcs\n*EDGES\n1 2\n",
                  "a|b c|3| 0-1"},
                 {"*Vertices 3\n*Arcs :1 \"r\"\n1 2 -1 c Red\n2 3 c Red\n*Edges\n2: 1 3 [1-4]\n",
                  "1|2|3| 0-2 1-2"},
                 {"*Vertices 3\n*Arcslist\n1 2 3\n2\n*Edgeslist\n2 3\n", "1|2|3| 0-1 0-2 1-2"},
                 {"*Vertices 3\n*Matrix\n0 1\n-1\n0 0 0\n-1 0 0\n", "1|2|3| 0-1"},
                 {"*Vertices 4 1\n*Matrix\n1 0 2\n", "1|2|3|4| 0-1 0-3"},
                 {"*Vertices 1\n1 \"a \"b\" c\" ic \"Red\"\n", "a \"b\" c|"},
                 {"*Vertices 2\n1 x\n2 x\n*Edges\n1 2\n", "1|2| 0-1"},
                 {"*Vertices 2\n1 \"a \\\"b\\\" c\"\n2 \"&#34;5\"x\"\n", "a \"b\" c|\"5\"x|"},
                 {"*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1|2| 0-1"}});
}

TEST(Pajek, RefusesWithLineAndCause) {
  expect_refusals("g", {{"*Vertices 3\n1 a\n", "ends after 1"},
                        {"*Vertices 2\n1 a\n1 b\n", "3: the vertex 1 is declared twice"},
                        {"*Vertices 1\n1 \"a\n", "2: a quote"},
                        {"*Vertices 2\n*Edges\n1 3\n", "3: expected a vertex"},
                        {"*Vertices 2\n*Edges\n1 2 NaN\n", "3: expected a number"},
                        {"*Vertices 2\n*Edges 2\n1 2\n", "2 edges are declared"},
                        {"*Vertices 2\n*Matrix\n0 1 1\n", "3 cells"},
                        {"*Vertices 2\n*Edges\n*Network b\n", "3: a second network"},
                        {"*Vertices 2\n*Hyperedges\n", "2: expected *Edges"},
                        {"*Vertices 2000000000\n", "limit"}});
}

TEST(Gml, ReadsNamesAndWeights) {
  const std::string nodes = "graph [ node [ id 7 ] node [ id -1 label \"b\" ] ";
  expect_graphs("gml",
                {{"Creator \"[\"\n# ]\ngraph\n[edge[source 1 target 0]node[id 1 label "
                  "\"&auml;&yuml;&#x6771;\""
                  "graphics[id 3 label \"no\"]]node[id 0 label \"A&P &amp;lt;\"]]",
                  "äÿ東|A&P &lt;| 0-1"},
                 {R"(graph [ node [ id 0 label "a \"b\" c" ] node [ id 1 label "d\" x "y" ] ])",
                  R"(a "b" c|d\|)"},
                 {"graph [ node [ id 0 name \"a\" ] node [ id 1 name \"b\" ] ]", "a|b|"},
                 {"graph [ node [ id 0 label \"a\" ] node [ id 1 label \"a\" ] ]", "0|1|"},
                 {nodes + "edge [ source 7 target -1 value -2 ] ]", "7|-1|"},
                 {nodes + "edge [ source 7 target -1 value -2 weight 1.E-05 ] ]", "7|-1| 0-1"},
                 {nodes + "edge [ source 7 target -1 value \"friend\" ] ]", "7|-1| 0-1"},
                 {"graph [ node [ id 1000000000000000000 ] ]", "1000000000000000000|"}});
}

TEST(Gml, RefusesWithLineAndCause) {
  expect_refusals("g.gml", {{"graph [\nnode [ id 1 ]", "1: a list opens here and never closes"},
                            {"graph [ node [ id 1 ]\nnode [ id 1 ] ]", "2: the node '1'"},
                            {"graph [\nedge [ source 1 target 2 ] ]", "2: this edge names"},
                            {"graph [ edge [ source 1 ] ]", "a source and a target"},
                            {"graph [ edge [ weight NAN ] ]", "expected a number"},
                            {"graph [ node [ x 1 ] ]", "no id"},
                            {"graph [ ]\ngraph [ ]", "2: a second graph"},
                            {"graph [ " + repeated("a [ ", 100000), "limit"},
                            {"", "needs 'graph ['"}});
}

std::string graphml(std::string_view keys, std::string_view body) {
  return "<graphml>" + std::string(keys) + "<graph><node id='a'/><node id='b'/>\n" +
         std::string(body) + "</graph></graphml>";
}

TEST(Graphml, ReadsWeightsDefaultsAndNestedGraphs) {
  const std::string key = "<key id='w' for='edge' attr.name='Weight'><default>-1</default></key>";
  const std::string edge = "<edge source='a' target='b'>";
  expect_graphs(
      "graphml",
      {{graphml(key, edge + "</edge>"), "a|b|"},
       {graphml(key, edge + "<data key='w'>\n 2 </data></edge>"), "a|b| 0-1"},
       {graphml("<key id='w' for='node' attr.name='weight'><default>-1</default></key>",
                edge + "</edge>"),
        "a|b| 0-1"},
       {graphml("",
                "<edge source='a' target='c::d'/><node id='c'><data key='g'><y:node id='no'/>"
                "</data><graph><node id='c::d'/></graph></node>"),
        "a|b|c|c::d| 0-3"},
       {"\n<?xml version='1.0' encoding='ISO-8859-1'?><!-- > --><!DOCTYPE graphml SYSTEM "
        "'no.dtd'>" +
            graphml("", "<node id='\xe9&amp;'/>"),
        "a|b|é&|"}});
}

TEST(Graphml, RefusesWithLineAndCause) {
  expect_refusals(
      "g",
      {{graphml("", "<hyperedge/>"), "2: hyperedges"},
       {graphml("", "<locator/>"), "never fetched"},
       {graphml("", "<node id='a'/>"), "2: the node 'a' is declared twice"},
       {graphml("", "<edge source='a' target='c'/>"), "2: this edge names the node 'c'"},
       {graphml("", "<edge source='a' target='b'><data key='weight'>x</data></edge>"), "number"},
       {graphml("", "</graph><graph>"), "a second graph"},
       {graphml("", repeated("<a>", 100000)), "limit"},
       {"<!DOCTYPE graphml [<!ENTITY e 'text'>]>" + graphml("", ""), "DOCTYPE"},
       {"<!DOCTYPE graphml [<!ENTITY e SYSTEM 'no.txt'>]>" + graphml("", ""), "DOCTYPE"},
       {"<!DOCTYPE graphml SYSTEM 'no.dtd'>" + graphml("", "<node id='c&e;'/>"), "entities"},
       {"<graphml><graph><node id='a'/>", "cut short"}});
}

}  // namespace
}  // namespace mmcc::test
