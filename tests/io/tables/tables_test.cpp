// Tables with weights and other columns, KONECT files and labelled matrices.
#include <fmt/core.h>

#include "io/fixtures.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

GraphFile parse_table(std::string_view text, const ReadOptions& options = {}) {
  Context context({.threads = 1});
  return parse_graph(context, "g", memory_source(text), options);
}

std::string table_outcome(std::string_view text, const ReadOptions& options = {}) {
  return read_text(text, options).outcome;
}

TEST(Tables, EveryLayoutGivesTheSameSignedGraph) {
  for (const std::string_view text : {
           "a b 0.5\nb c -1\n",
           "a,b,+1,1407470400\nb,c,-10,1407470401\n",
           "a;b;0,5\nb;c;-1,5\n",
           "a\tb\t0,5\nb\tc\t0\n",
           "sep=;\r\na;b;.5\r\nb;c;-1e-3\r\n",
           "a\u00a0,b,1\n\u00a0b,c,\u22121\n",
           "sep= \na b 0,5\nb c -1,5\n",
           "a b {'kind': \"it's\", 'weight': 2}\nb c {'weight': np.float64(-1.5), 'n': 1}\n",
           "a b {}\nb c {'weight': -1}\n",
           "a,b,{'weight': 2, 'n': 1}\nb,c,{'weight': -1}\n",
           "Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,2\nb,c,Undirected,1,x;y,-2\n",
           " WEIGHT ; target ; Source \n1;b;a\n;;\n-1;c;b\n",
           ",source,target,weight\n0,a,b,1.0\n1,b,c,-1.0\n",
           "u,v,weight,label\na,b,1,x;y\nb,c,-1,x;z\n",
           ",0,1,weight\n0,a,b,1\n1,b,c,-1\n2,b,a,1\n",
           ",u,v,weight\n0,a,b,1.0\n1,b,c,-1.0\n",
           "Friends, and foes\n\nsource;target;sign\na;b;1\nb;c;-1\n",
           "Links from a to b\nsource target sign\na b 1\nb c -1\n",
           "Friends,,\nwho,whom,rating\na,b,1\nb,c,-1\n",
           "protein1 protein2 fusion combined_score\na b 0 900\nb c 7 0\n",
           "#node1\tnode2\tkind\tfusion\tcombined_score\na\tb\tx\t0\t0.9\nb\tc\tx\t1\t0\n",
           ",a,b,c\na,1,0.5,0\nb,0.5,1,-1\nc,0,-1,1\n",
           "Likeness\nname;a;b;c\nc;0;-1;-\nb;0,5;-;-1\na;-;0,5;NA\n",
           "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 0 0 0\n\"c\" 0 0 0\n",
           "\ta\tb\tc\na\nb\t1\nc\t0\t0\n",
       }) {
    EXPECT_EQ(table_outcome(text), "a|b|c| 0-1") << text;
  }
}

TEST(Tables, ReportWhatWasDetected) {
  const ReadReport report =
      parse_table("To;From;Score\na;b;2\nb;a;-1\nb;c;-1\nc;c;1\nc;d;0\n").report;
  EXPECT_EQ(report.separator, "semicolon");
  EXPECT_THAT(report.columns, ElementsAre("From", "To", "Score"));
  EXPECT_TRUE(report.header && report.weighted);
  EXPECT_EQ(report.records, 5U);
  EXPECT_EQ(report.duplicates, 1U);
  EXPECT_EQ(report.self_loops, 1U);
  EXPECT_EQ(report.negative_pairs, 2U);
  EXPECT_EQ(report.conflicting_pairs, 1U);
}

TEST(Tables, MeansAreNotSwayedByRounding) {
  EXPECT_EQ(table_outcome("a b 0.1\nb a 0.2\na b -0.3\n"), "a|b|");
  EXPECT_EQ(table_outcome("a b 0.1\nb a 0.2\na b -0.299999999\n"), "a|b| 0-1");
  EXPECT_EQ(table_outcome("a b 0.7\na b 0.7\na b 0.7\n", {.min_weight = 0.7}), "a|b| 0-1");
  EXPECT_EQ(table_outcome("a b 0.1\na b 1.3\na c 0.69\n", {.min_weight = 0.7}), "a|b|c| 0-1");
  EXPECT_THAT(table_outcome("a b\n", {.min_weight = 1}), HasSubstr("no weights"));
}

TEST(Tables, TheNamedFlagSettlesEachAmbiguity) {
  struct Ambiguity {
    std::string_view text;
    std::string_view flag;
    ReadOptions options;
    std::string_view graph;
  };
  for (const auto& [text, flag, options, graph] : std::vector<Ambiguity>{
           {"a pp b\n", "--columns", {.columns = {"1", "3"}}, "a|b| 0-1"},
           {"p,rel,q\n1,likes,2\n2,knows,x\n",
            "--columns",
            {.columns = {"P", "q"}},
            "1|2|x| 0-1 1-2"},
           {"from,to,mood\na,b,-1\n", "--weight 'mood'", {.weight = "mood"}, "a|b|"},
           {"from,to,weight\na,b,\n", "--ignore-weights", {.ignore_weights = true}, "a|b| 0-1"},
           {"1 01\n", "--columns", {.columns = {"1", "2"}}, "1|01| 0-1"},
           {"1 1E+00\n", "--columns", {.columns = {"1", "2"}}, "1|1E+00| 0-1"},
           {"u v\n1 x\n2 3\n4 5\n", "--header", {.header = true}, "1|x|2|3|4|5| 0-1 2-3 4-5"},
           {"1.0 01\n", "--columns", {.columns = {"1", "2"}}, "1.0|01| 0-1"},
           {"0,1,1\n1,0,0\n1,0,0\n", "matrix", {.columns = {"1", "2", "3"}}, "0|1| 0-1"},
           {"2 3\n1 2\n2 1\n1 1\n", "--header", {.header = true}, "1|2| 0-1"},
           {"2 2 3\n1 2 1\n2 1 1\n2 2 1\n", "--header", {.header = true}, "1|2| 0-1"},
           {"a b\nfrom to\n", "--no-header", {.header = false}, "a|b|from|to| 0-1 2-3"},
           {"My graph\nfrom to\na b\n", "--header", {.header = true}, "a|b| 0-1"},
       }) {
    EXPECT_THAT(table_outcome(text), AllOf(StartsWith("g:"), HasSubstr(flag))) << text;
    EXPECT_EQ(table_outcome(text, options), graph) << text;
  }
}

TEST(Tables, RefuseWithLineAndCause) {
  for (const auto& [text, message] : std::vector<std::pair<std::string_view, std::string>>{
           {"a;b,c\n", "g:1: cannot tell what separates"},
           {"a b 0,5\n", "g:1: cannot tell what separates"},
           {"a b 1\nb c nan\n", "g:2: expected a weight"},
           {"a\tb\t1\nb\tc\t1,234\n", "g:2: expected a weight"},
           {"1 2 1\n2 3\n", "g:2: '2 3' has 2 columns"},
           {"from,to\nPound, Ezra,b\n", "g:2: 'Pound, Ezra,b' has 3 columns"},
           {",a,b,c\nx,1,0,1\ny,0,1,1\n", "g:1: ',a,b,c' does not say"},
           {",a,b,c\na,0,1,1\nb,1,0,1\n", "g:1: the column 'c' has no row"},
           {",a,b,c\na,0,1\nb,1,0,1\nc,1,1,0\n", "g:2: this row has only 2"},
           {"a,b,c\n1,2,3\n2,1,4\n3,4,1\n", "g:1: 'a,b,c' does not say"},
           {",a,b\na,0,yes\nb,1,0\n", "g:2: expected a number under 'b'"},
           {"# Nodes: 3 Edges: 3\n1 2\n2 3\n", "g:1: 3 edges are declared"},
           {"% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "g:2: 3 edges are declared"},
           {"% sym unweighted\n% 1 3 3\n1 4\n", "g:3: expected a vertex number from 1 to 3"},
           {"% bip unweighted\n% 1 2000000000 2\n1 1\n", "g:2: too many vertices"},
       }) {
    EXPECT_THAT(table_outcome(text), StartsWith(message)) << text;
  }
  EXPECT_THAT(table_outcome("a,b\n1,2\n", {.columns = {"a", "c"}}), HasSubstr("the title 'c'"));
  EXPECT_THROW(parse_table("1 2\n", {.columns = {"1"}}), UsageError);
  EXPECT_THROW(parse_table("1 2\n", {.columns = {"1", "1"}}), UsageError);
  EXPECT_THROW(parse_table("1 2\n", {.columns = {"0", "1"}}), UsageError);
}

TEST(Tables, AHeaderMayCountEachEdgeTwice) {
  EXPECT_EQ(table_outcome("# Nodes: 3 Edges: 4\n1 2\n2 3\n"), "1|2|3| 0-1 1-2");
  EXPECT_EQ(table_outcome("# Nodes: 2 Edges: 3\n1 2\n2 2\n"), "1|2| 0-1");
}

TEST(Konect, KeepsDeclaredVerticesAndTheTwoSidesApart) {
  EXPECT_EQ(table_outcome("% asym signed\n% 2 4 4\n2 1\t1 99\n2 3  -1 98\n"), "1|2|3|4| 0-1");
  EXPECT_EQ(table_outcome("% bip unweighted\n% 2 2 2\n1 1\n2 1\n"), "L1|L2|R1|R2| 0-2 1-2");
  EXPECT_EQ(table_outcome("% bip unweighted\n1 1\n"), "L1|R1| 0-1");
}

TEST(Tables, ReferenceFilesGiveTheirCounts) {
  MMCC_REQUIRE_DATA();
  int tables = 0;
  for (const TableRow& row : read_table("counts.tsv")) {
    const std::string& format = row.at("format");
    const bool is_string = format.starts_with("STRING");
    if (!is_string && !format.starts_with("KONECT") && format.find("CSV") == std::string::npos) {
      continue;
    }
    SCOPED_TRACE(row.at("file"));
    ++tables;
    const std::filesystem::path path = row.at("file");
    const GraphFile file = read_graph(path);
    EXPECT_EQ(std::to_string(file.graph.vertex_count()), row.at("vertices"));
    EXPECT_EQ(std::to_string(file.graph.edge_count()), row.at("positive_edges"));
    if (format.starts_with("signed")) {
      EXPECT_EQ(file.report.conflicting_pairs, 248U);
    }
    if (is_string) {
      const Graph strong = read_graph(path, {.min_weight = 700}).graph;
      EXPECT_EQ(strong.edge_count(), 6746U);
    }
  }
  if (tables == 0) GTEST_SKIP() << "none of the reference files is a table";
}

}  // namespace
}  // namespace mmcc::test
