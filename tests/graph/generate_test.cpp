// The generators' structure, statistics, reproducibility and option checks.
#include "graph/generate.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include "core/random.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

std::uint64_t checksum(const Generated& generated) {
  std::uint64_t sum = generated.vertex_count;
  for (const Edge edge : generated.edges) sum = mix(mix(sum + edge.u) + edge.v);
  for (const Label label : generated.truth) sum = mix(sum + label);
  return sum;
}

std::ptrdiff_t edges_inside(const Generated& generated) {
  return std::ranges::count_if(generated.edges, [&](Edge edge) {
    return generated.truth[edge.u] == generated.truth[edge.v];
  });
}

std::ptrdiff_t edges_between(const Generated& generated) {
  return std::ssize(generated.edges) - edges_inside(generated);
}

std::vector<int> clique_sizes(const Generated& generated) {
  std::vector<int> sizes(std::ranges::max(generated.truth) + 1);
  for (const Label label : generated.truth) ++sizes[label];
  return sizes;
}

TEST(Generate, EdgesAreSimpleAndSorted) {
  for (const Generated& generated :
       {generate_planted({.vertices = 50, .noise = 20}), generate_planted({.vertices = 1}),
        generate_rmat({.scale = 1}), generate_rmat({}), generate_dense({.vertices = 100})}) {
    std::pair<Vertex, Vertex> previous{0, 0};
    for (const auto [u, v] : generated.edges) {
      ASSERT_LT(u, v);
      ASSERT_LT(v, generated.vertex_count);
      ASSERT_LT(previous, std::pair(u, v));
      previous = {u, v};
    }
  }
}

TEST(Generate, WithoutNoiseGivesShuffledCliques) {
  const Generated planted = generate_planted({.vertices = 45, .keep = 1, .noise = 0});
  EXPECT_THAT(clique_sizes(planted), testing::ElementsAre(20, 20, 5));
  EXPECT_EQ(edges_inside(planted), 190 + 190 + 10);
  EXPECT_EQ(edges_between(planted), 0);
  EXPECT_FALSE(std::ranges::is_sorted(planted.truth));

  const Generated dense = generate_dense({.vertices = 32, .cliques = 3, .flip = 0});
  EXPECT_THAT(clique_sizes(dense), testing::ElementsAre(11, 11, 10));
  EXPECT_EQ(edges_inside(dense), 55 + 55 + 45);
  EXPECT_EQ(edges_between(dense), 0);
  EXPECT_FALSE(std::ranges::is_sorted(dense.truth));
}

TEST(Generate, PlantedKeepsAndAddsTheStatedShares) {
  const Generated planted = generate_planted({.vertices = 20000});
  EXPECT_NEAR(static_cast<double>(edges_inside(planted)) / (1000 * 190), 0.85, 0.005);
  EXPECT_NEAR(static_cast<double>(edges_between(planted)) / 20000, 2, 0.005);
}

TEST(Generate, DenseFlipsTheStatedShare) {
  const Generated dense = generate_dense({.vertices = 1000, .cliques = 2});
  EXPECT_NEAR(static_cast<double>(edges_inside(dense)) / (500 * 499), 0.9, 0.003);
  EXPECT_NEAR(static_cast<double>(edges_between(dense)) / (500 * 500), 0.1, 0.003);
}

TEST(Generate, RmatIsSkewedAndShuffled) {
  const Generated rmat = generate_rmat({.scale = 12});
  ASSERT_EQ(rmat.vertex_count, 4096);
  EXPECT_TRUE(rmat.truth.empty());
  EXPECT_THAT(rmat.edges.size(), testing::AllOf(testing::Gt(30000), testing::Lt(40960)));

  const Graph graph(rmat.vertex_count, rmat.edges);
  std::vector<Vertex> degrees(graph.vertex_count());
  for (Vertex u = 0; u < graph.vertex_count(); ++u) degrees[u] = graph.degree(u);
  const auto hub = std::ranges::max_element(degrees);
  EXPECT_GT(*hub, 800);
  EXPECT_NE(hub, degrees.begin());
}

// These values are the promise that a seed names one graph everywhere. They must never change.
TEST(Generate, SameGraphsOnEveryPlatform) {
  EXPECT_EQ(checksum(generate_planted({})), 18151008555631115279U);
  EXPECT_EQ(checksum(generate_rmat({.scale = 14})), 15431892670554304821U);
  EXPECT_EQ(checksum(generate_dense({.vertices = 300})), 2608519776848776333U);
}

TEST(Generate, SeedChangesTheGraph) {
  EXPECT_NE(checksum(generate_planted({.seed = 2})), checksum(generate_planted({})));
  EXPECT_NE(checksum(generate_rmat({.seed = 2})), checksum(generate_rmat({})));
  EXPECT_NE(checksum(generate_dense({.vertices = 50, .seed = 2})),
            checksum(generate_dense({.vertices = 50})));
}

TEST(Generate, RejectsOptionsOutOfRange) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  for (const PlantedOptions& options : std::vector<PlantedOptions>{
           {.vertices = 0}, {.clique_size = 0}, {.keep = kNan}, {.noise = -1}, {.noise = 1e300}}) {
    EXPECT_THROW(generate_planted(options), UsageError);
  }
  for (const RmatOptions& options :
       std::vector<RmatOptions>{{.scale = 0}, {.scale = 31}, {.edge_factor = -1}}) {
    EXPECT_THROW(generate_rmat(options), UsageError);
  }
  for (const DenseOptions& options :
       std::vector<DenseOptions>{{.vertices = 7}, {.cliques = 0}, {.flip = -0.1}}) {
    EXPECT_THROW(generate_dense(options), UsageError);
  }
  EXPECT_THAT(
      [] { generate_planted({.keep = 1.5}); },
      testing::ThrowsMessage<UsageError>(testing::StrEq("keep must be from 0 to 1; got 1.5")));
}

}  // namespace
}  // namespace mmcc
