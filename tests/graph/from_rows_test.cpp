// A graph made from compressed rows is the graph of the same entries as edges.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "mmcc/error.hpp"
#include "mmcc/graph.hpp"
#include "support/graphs.hpp"

namespace mmcc {
namespace {

using Lists = std::vector<std::vector<Vertex>>;

Lists lists_of(const Graph& graph) {
  Lists lists;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    lists.emplace_back(graph.neighbours(u).begin(), graph.neighbours(u).end());
  }
  return lists;
}

template <typename Offset, typename Target>
Lists through_csr(const Lists& rows, int threads) {
  std::vector<Offset> offsets{0};
  std::vector<Target> targets;
  for (const std::vector<Vertex>& row : rows) {
    targets.insert(targets.end(), row.begin(), row.end());
    offsets.push_back(static_cast<Offset>(targets.size()));
  }
  const Graph graph = Graph::from_csr(offsets, targets, threads);
  // The graph must not depend on the caller's arrays.
  std::ranges::fill(offsets, 0);
  std::ranges::fill(targets, 0);
  return lists_of(graph);
}

void expect_graph_of_the_entries(const Lists& rows) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < rows.size(); ++u) {
    for (const Vertex v : rows[u]) edges.push_back({u, v});
  }
  const Lists expected = lists_of(Graph(static_cast<Vertex>(rows.size()), edges));
  EXPECT_EQ((through_csr<std::uint64_t, Vertex>(rows, 1)), expected);
  EXPECT_EQ((through_csr<std::int32_t, std::int32_t>(rows, 2)), expected);
  EXPECT_EQ((through_csr<std::int64_t, std::int64_t>(rows, 3)), expected);
}

TEST(FromCsr, CopiesSortedSymmetricRows) {
  for (const auto& [name, graph] : test::edge_case_graphs()) {
    SCOPED_TRACE(name);
    expect_graph_of_the_entries(lists_of(graph));
  }
  expect_graph_of_the_entries(lists_of(test::uniform_graph(500, 0.2, 1)));
}

TEST(FromCsr, DropsDirectionDuplicatesAndLoops) {
  expect_graph_of_the_entries({{0, 1}, {0, 1, 2}, {1, 2}});
  expect_graph_of_the_entries({{1, 2}, {2}, {}});
  expect_graph_of_the_entries({{}, {0}, {0, 1}});
  expect_graph_of_the_entries({{2, 1, 1}, {0}, {0}, {}});
}

TEST(FromCsr, NoticesOneEntryWithoutItsMirrorImage) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Lists rows = lists_of(test::uniform_graph(seed % 10 == 0 ? 400 : 9, 0.3, seed));
    std::mt19937_64 random(seed);
    std::vector<Vertex>& row = rows[random() % rows.size()];
    const auto v = static_cast<Vertex>(random() % rows.size());
    if (std::erase(row, v) == 0) row.insert(std::ranges::lower_bound(row, v), v);
    expect_graph_of_the_entries(rows);
  }
}

void expect_refused(const std::vector<std::int64_t>& offsets,
                    const std::vector<std::int64_t>& targets, const std::string& cause) {
  EXPECT_THAT([&] { Graph::from_csr(offsets, targets); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr(cause)));
}

TEST(FromCsr, NamesWhatIsWrongWithTheArrays) {
  expect_refused({}, {}, "must start with 0");
  expect_refused({1, 2, 3}, {2, 1}, "must start with 0");
  expect_refused({0, 9, 2}, {1, 0}, "row 1 runs from 9 to 2");
  expect_refused({0, -1, 2}, {1, 0}, "row 0 runs from 0 to -1");
  expect_refused({0, 1, 3}, {1, 0}, "end at 3, but there are 2 targets");
  expect_refused({0, 1, 1}, {1, 0}, "end at 1, but there are 2 targets");
  expect_refused({0, 1, 2}, {1, 2}, "row 1 holds 2, which is outside a graph of 2 vertices");
  expect_refused({0, 1, 2}, {-1, 0}, "row 0 holds -1");
  expect_refused({0, 1, 2}, {(std::int64_t{1} << 32) + 1, 0}, "row 0 holds 4294967297");
}

}  // namespace
}  // namespace mmcc
