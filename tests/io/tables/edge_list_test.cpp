// Edge lists as people save them, and those that must be refused.
#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

struct Refusal {
  std::string_view text;
  std::string_view place;
  std::string_view cause;
};

TEST(EdgeList, EveryLayoutGivesTheSameGraph) {
  for (const std::string_view text : {
           "5 3\n3 9\n",
           "5\t3\n3\t9",
           "5,3\n3,9\n",
           "5 3\r\n3 9\r\n",
           "5 3\r3 9\r",
           "5 3\r\r\n3 9\n",
           "\xef\xbb\xbf# \"note, \xe9\n\n% more\n5 3\n  # indented\n3 9\n\n",
           "  5   3 \n3\t \t9\t\n",
           "5\t3\n3 9\n",
           " 5 , 3 ,\n,,\n3,\t9\n",
           "5,\t3\n3,\t9\n",
           "\"5\",\"3\"\n3,\"9\"\n",
           "5 3 # first, \"of two\n3 9 #second\n",
           "\xef\xbb\xbfNODE1,NODE2\r\n5,3\r\n3,9\r\n",
           "left side\tright side\n5\t3\n3\t9\n",
           "u,v,remark\n5,3,seen\n3,9,\n",
           "u v\n5 3\n3 9\n",
       }) {
    EXPECT_EQ(outcome(text), "5|3|9| 0-1 1-2") << text;
  }
}

TEST(EdgeList, MergesAndCountsRecords) {
  const GraphFile file = parse("from to\n1 2\n2 1\n1 2\n7 7\n2 2\n2 3\n");
  EXPECT_EQ(describe(file), "1|2|7|3| 0-1 1-3");
  EXPECT_EQ(file.report.format, "edge-list");
  EXPECT_EQ(file.report.compression, "none");
  EXPECT_TRUE(file.report.header);
  EXPECT_EQ(file.report.records, 6U);
  EXPECT_EQ(file.report.self_loops, 2U);
  EXPECT_EQ(file.report.duplicates, 2U);
}

TEST(EdgeList, KeepsNamesAsWritten) {
  EXPECT_EQ(outcome("New York\tSão Paulo, SP\n"), "New York|São Paulo, SP| 0-1");
  EXPECT_EQ(outcome("\"a,b\" \"c \"\"d\"\"\"\n"), "a,b|c \"d\"| 0-1");
  EXPECT_EQ(outcome("\"a\nb\",5'11\"\n"), "a\nb|5'11\"| 0-1");
  EXPECT_EQ(outcome("007 -1\n1.5 1\n"), "007|-1|1.5|1| 0-1 2-3");
  EXPECT_EQ(outcome("c p\np q\n"), "c|p|q| 0-1 1-2");
  EXPECT_EQ(outcome("p 1\n1 2\n"), "p|1|2| 0-1 1-2");
}

TEST(EdgeList, HugeIdsAreJustNames) {
  EXPECT_EQ(outcome("999999999999999999 1000000000000000000\n18446744073709551616 0\n"
                    "4294967296 999999999999999999\n"),
            "999999999999999999|1000000000000000000|18446744073709551616|0|4294967296|"
            " 0-1 0-4 2-3");
}

TEST(EdgeList, TellsAHeaderFromAnEdge) {
  EXPECT_EQ(outcome("Source,Target\nann,bob\n"), "ann|bob| 0-1");
  EXPECT_EQ(outcome("from_id to_id\nto from\n"), "to|from| 0-1");
  EXPECT_EQ(outcome("protein1 protein2\nP53 MDM2\n"), "P53|MDM2| 0-1");
  EXPECT_EQ(outcome("node1 node2\nnode3 node4\n"), "node1|node2|node3|node4| 0-1 2-3");
  EXPECT_EQ(outcome("ann bob\nbob cy\n"), "ann|bob|cy| 0-1 1-2");
  EXPECT_EQ(outcome("ann bob\n1 2\n2 ann\n"), "ann|bob|1|2| 0-1 0-3 2-3");
  EXPECT_EQ(outcome("ann bob\n"), "ann|bob| 0-1");
}

TEST(EdgeList, WarnsOfAFirstEdgeThatMayBeAHeader) {
  std::vector<std::string> warnings;
  const RunOptions run{.on_warning = [&](std::string_view text) { warnings.emplace_back(text); }};
  parse("ann,bob\nbob,cy\n", "g", run);
  parse("\nwho,whom\nbob,cy\n", "g", run);
  EXPECT_THAT(warnings, ElementsAre(StartsWith("g:2: 'who,whom' was read as an edge")));
}

TEST(EdgeList, RefusesWithLineAndCause) {
  using namespace std::string_view_literals;
  for (const auto& [text, place, cause] : std::vector<Refusal>{
           {"", "g: ", "no edges"},
           {"# nothing\n", "g: ", "no edges"},
           {"NODE1,NODE2\n", "g: ", "no edges"},
           {"1 2\n3\n", "g:2: ", "expected two names"},
           {"1 2\r\n\r\n3\r\n", "g:3: ", "expected two names"},
           {"1 2\r\r3\r", "g:3: ", "expected two names"},
           {"1 2\r\r\n3\r\r\n", "g:2: ", "expected two names"},
           {"1,2\n3 4\n", "g:2: ", "expected two names"},
           {"1 2\n2 3 -1\n", "g:2: ", "3 columns"},
           {"1 2\n3, 4\n", "g:2: ", "stray separator"},
           {"1 2 0,5\n", "g:1: ", "what separates"},
           {"1,2\n,3\n", "g:2: ", "is empty"},
           {"a,b\n\"c,d\ne,f\n", "g:2: ", "never closes"},
           {"\"a\nb\",c\n\"d\"e,f\n", "g:3: ", "closing quote"},
           {"a,#b\n#b,c\n", "g:1: ", "like a comment"},
           {"é b\nZo\xeb b\n", "g:2: ", "'Zo\\xeb b' is not UTF-8"},
           {"1 2\n\x1b[2J\n", "g:2: ", "'\\x1b[2J'"},
           {"1 2\n\xef\xbb\xbfz 3\n", "g:2: ", "byte-order mark"},
           {"id_1,id_2\n1,2\nid_1,id_2\n3,4\n", "g:3: ", "header is repeated"},
           {"1 2\n01 3\n", "g: ", "'1' and '01'"},
           {"1.0 2\n1 3\n", "g: ", "'1' and '1.0'"},
           {"4 5\n1 2\n1 3\n1 4\n2 3\n2 4\n", "g:1: ", "size of the graph"},
           {"\xff\xfez"sv, "g:1: ", "cut short"},
           {"1\0\0\0"sv, "g: ", "zero bytes"},
           {"\x28\xb5\x2f\xfd", "g: ", "zstd"},
       }) {
    EXPECT_THAT(outcome(text), AllOf(StartsWith(std::string(place)), HasSubstr(cause))) << text;
  }
}

TEST(EdgeList, QuestionsTheTitlesThatPandasGivesUnnamedColumns) {
  EXPECT_THAT(outcome("0,1\nann,bo\nbo,cy\n"), HasSubstr("give --header or --no-header"));
  EXPECT_THAT(outcome("0\t1\t2\nann\tbo\t1\nbo\tcy\t1\n"),
              HasSubstr("give --header or --no-header"));
  std::string warnings;
  const RunOptions run{.on_warning = [&](std::string_view text) { warnings += text; }};
  EXPECT_EQ(describe(parse("0,1\n1,2\n", "g", run)), "0|1|2| 0-1 1-2");
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(describe(parse("0,1\n5,6\n", "g", run)), "0|1|5|6| 0-1 2-3");
  EXPECT_THAT(warnings, HasSubstr("if it is a header, give --header"));
}

}  // namespace
}  // namespace mmcc::test
