// How a reader is chosen, and the counts of the reference files.
#include <map>

#include "cases.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

TEST(Detection, NamesForeignFormats) {
  expect_refusals("g.txt", {{"<!DOCTYPE html>\n<html lang=en>\n", "HTML"},
                            {"<?xml version='1.0'?>\n<svg>\n", "XML"},
                            {"/* note */\nstrict digraph G\n{\na -> b\n}\n", "DOT"},
                            {"graph {\na -- b\n}\n", "DOT"},
                            {"{\"a\": [\"b\"]}", "JSON"},
                            {"[[1, 2],\n[2, 3]]", "JSON"},
                            {"PK\x03\x04 xl/workbook.xml", "xlsx"},
                            {"DL n=2\ndata:\n", "UCINET"}});
}

TEST(Detection, LeavesEdgeListsThatResembleOtherFormats) {
  expect_graphs("edge-list", {{"3 2\n1 2\n1 3\n2 3\n", "3|2|1| 0-1 0-2 1-2"},
                              {"p q\nq r\n", "p|q|r| 0-1 1-2"},
                              {"graph tree\ntree graph\n", "graph|tree| 0-1"},
                              {"<a> <b>\n<b> <c>\n", "<a>|<b>|<c>| 0-1 1-2"},
                              {"2 1\n1 3\n3 2\n", "2|1|3| 0-1 0-2 1-2"}});
}

TEST(Detection, PutsTheOptionBeforeContentAndContentBeforeExtension) {
  EXPECT_EQ(parse("p edge 2 1\ne 1 2\n", "g.graph").report.format, "dimacs");
  EXPECT_EQ(describe(parse_with("7 8\n8 9\n", {.format = "edge-list"}, "g.mtx")), "7|8|9| 0-1 1-2");
}

TEST(Detection, RefusesOptionsThatWouldBeIgnored) {
  EXPECT_THAT([] { parse_with("", {.format = "dot"}); },
              ThrowsMessage<UsageError>(AllOf(HasSubstr("'dot'"), HasSubstr("pace, pajek"))));
  EXPECT_THROW(parse_with("p cep 1 0\n", {.header = true}), UsageError);
  EXPECT_THROW(parse_with("1 1 0\n", {.format = "mtx", .columns = {"1", "2"}}), UsageError);
}

TEST(Detection, GivesTheCountsOfTheReferenceFilesWithOrWithoutTheirNames) {
  MMCC_REQUIRE_DATA();
  const std::map<std::string, std::string> formats{
      {".mtx", "mtx"},   {".graph", "metis"}, {".col", "dimacs"},     {".gr", "pace"},
      {".net", "pajek"}, {".gml", "gml"},     {".graphml", "graphml"}};
  int checked = 0;
  for (const TableRow& row : read_table("counts.tsv")) {
    const std::filesystem::path path = row.at("file");
    const auto format = formats.find(path.extension());
    if (format == formats.end()) continue;
    SCOPED_TRACE(path);
    const GraphFile file = read_graph(path);
    EXPECT_EQ(file.report.format, format->second);
    EXPECT_EQ(std::to_string(file.graph.vertex_count()), row.at("vertices"));
    EXPECT_EQ(std::to_string(file.graph.edge_count()), row.at("positive_edges"));
    ++checked;
    if (row.at("name").ends_with("nobanner")) continue;
    Context context({.threads = 1});
    EXPECT_TRUE(describe(parse_graph(context, "g", open_source(context, path))) == describe(file));
  }
  if (checked == 0) GTEST_SKIP() << "none of the reference files is in these formats";
}

}  // namespace
}  // namespace mmcc::test
