// Real graphs, against the paper's tables and a separate implementation.
#include <gtest/gtest.h>

#include "graph/traverse.hpp"
#include "mmcc/mmcc.hpp"
#include "support/data.hpp"

namespace mmcc::test {
namespace {

Clustering round_at(const Graph& graph, const std::string& r1, const std::string& r2) {
  return cluster(graph,
                 {.method = Method::kMetric, .r1 = Radius::parse(r1), .r2 = Radius::parse(r2)});
}

void expect_fractional_cost(const Graph& graph, const TableRow& row) {
  EXPECT_NEAR(std::ranges::max(fractional_costs(graph)), std::stod(row.at("fractional_cost")),
              0.005);
}

TEST(Reference, ExactFigures) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("exact.tsv")) {
    SCOPED_TRACE(row.at("file"));
    const auto figure = [&](const char* column) { return std::stoull(row.at(column)); };
    const Graph graph = read_graph(row.at("file")).graph;
    EXPECT_EQ(graph.vertex_count(), figure("vertices"));
    EXPECT_EQ(graph.edge_count(), figure("edges"));
    EXPECT_EQ(max_degree(graph), figure("max_degree"));
    const Clustering clustering = round_at(graph, "0.7", "0.7");
    EXPECT_EQ(clustering.max_disagreement, figure("max_disagreement"));
    EXPECT_EQ(clustering.total_disagreement, figure("total_disagreement"));
    EXPECT_EQ(clustering.clusters, figure("clusters"));
    EXPECT_EQ(round_at(graph, "0.2", "0.4").max_disagreement,
              figure("max_disagreement_proven_radii"));
    expect_fractional_cost(graph, row);
  }
}

TEST(Reference, PublishedFigures) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("published.tsv")) {
    SCOPED_TRACE(row.at("file"));
    const Graph graph = read_graph(row.at("file")).graph;
    EXPECT_EQ(round_at(graph, "0.7", "0.7").max_disagreement, std::stoul(row.at("objective")));
    EXPECT_EQ(round_at(graph, row.at("tuned_r1"), row.at("tuned_r2")).max_disagreement,
              std::stoul(row.at("tuned_objective")));
    expect_fractional_cost(graph, row);
  }
}

}  // namespace
}  // namespace mmcc::test
