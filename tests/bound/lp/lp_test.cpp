// The relaxation against GLPK on the full LP, exhaustive search and the paper's values.
#include "bound/lp/lp.hpp"

#include <glpk.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "bound/lp/primal_dual.hpp"
#include "bound/lp/triangles.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

bool lp_edge(const Graph& graph, Vertex u, Vertex v) {
  return std::ranges::binary_search(graph.neighbours(u), v);
}

// Simplex on every row of the LP.
double glpk_optimum(const Graph& graph) {
  const Vertex n = graph.vertex_count();
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> lp(glp_create_prob(), glp_delete_prob);
  const int worst = glp_add_cols(lp.get(), 1);
  glp_set_col_bnds(lp.get(), worst, GLP_LO, 0, 0);
  glp_set_obj_coef(lp.get(), worst, 1);
  std::vector column(n, std::vector<int>(n));
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      column[u][v] = column[v][u] = glp_add_cols(lp.get(), 1);
      glp_set_col_bnds(lp.get(), column[u][v], GLP_DB, 0, 1);
    }
  }
  // GLPK ignores the first entry of each array.
  const auto at_most = [&](std::vector<int> columns, std::vector<double> values, double limit) {
    const int row = glp_add_rows(lp.get(), 1);
    const int size = static_cast<int>(columns.size()) - 1;
    glp_set_mat_row(lp.get(), row, size, columns.data(), values.data());
    glp_set_row_bnds(lp.get(), row, GLP_UP, 0, limit);
  };
  for (Vertex u = 0; u < n; ++u) {
    std::vector<int> columns{0, worst};
    std::vector<double> values{0, -1};
    for (Vertex v = 0; v < n; ++v) {
      if (v == u) continue;
      columns.push_back(column[u][v]);
      values.push_back(lp_edge(graph, u, v) ? 1 : -1);
      for (Vertex w = 0; w < n && u < v; ++w) {
        if (w == u || w == v) continue;
        at_most({0, column[u][v], column[u][w], column[w][v]}, {0, 1, -1, -1}, 0);
      }
    }
    at_most(columns, values, graph.degree(u) + 1.0 - n);
  }
  glp_term_out(GLP_OFF);
  EXPECT_EQ(glp_simplex(lp.get(), nullptr), 0);
  EXPECT_EQ(glp_get_status(lp.get()), GLP_OPT);
  return glp_get_obj_val(lp.get());
}

// With no tolerance: the distances are a metric in [0, 1], and upper is their cost.
void expect_feasible(const Graph& graph, const LpSolution& solution) {
  const std::size_t n = graph.vertex_count();
  ASSERT_EQ(solution.distances.size(), n * n);
  const double* x = solution.distances.data();
  double worst = 0;
  int faults = 0;
  for (Vertex u = 0; u < n; ++u) {
    double cost = 0;
    for (Vertex v = 0; v < n; ++v) {
      const double d = x[u * n + v];
      faults += !(d >= 0 && d <= (u == v ? 0 : 1) && d == x[v * n + u]);
      for (Vertex w = 0; w < n; ++w) faults += d > x[u * n + w] + x[w * n + v];
      if (u != v) cost += lp_edge(graph, u, v) ? d : 1 - d;
    }
    worst = std::max(worst, cost);
  }
  EXPECT_EQ(faults, 0);
  EXPECT_EQ(solution.upper, worst);
  EXPECT_LE(solution.lower, solution.upper);
}

LpSolution solved_lp(const Graph& graph, double gap, int threads = 1) {
  Context context({.threads = threads});
  LpSolution solution = solve_lp(context, graph, gap);
  EXPECT_FALSE(solution.stopped_early);
  EXPECT_LE(solution.upper - solution.lower, gap);
  expect_feasible(graph, solution);
  return solution;
}

LpSolution lp_cancelled_after(const Graph& graph, int polls) {
  Context context({.threads = 1, .on_progress = [&](const Progress&) { return polls-- > 0; }},
                  std::chrono::milliseconds(0));
  return solve_lp(context, graph, kMinLpGap);
}

TEST(Lp, BracketsTheValueOfGlpk) {
  for (Vertex seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Vertex n = 3 + seed % 11;
    const Graph graph = seed % 2 == 0 ? random_graph(n, seed) : uniform_graph(n, 0.6, seed);
    const double optimum = glpk_optimum(graph);
    for (const double gap : {0.5, 0.01, kMinLpGap}) {
      const LpSolution solution = solved_lp(graph, gap);
      EXPECT_LE(solution.lower, optimum + 1e-9);
      EXPECT_GE(solution.upper, optimum - 1e-9);
    }
  }
}

TEST(Lp, CeilingOfLowerNeverPassesTheBestClustering) {
  for (Vertex seed = 0; seed < 100; ++seed) {
    const Graph graph = random_graph(2 + seed % 7, seed);
    EXPECT_LE(std::ceil(solved_lp(graph, kMinLpGap).lower), Naive(graph).optimum()) << seed;
  }
}

TEST(Lp, SolvesGraphsWithKnownValues) {
  for (const Graph& graph :
       {Graph(), Graph(1, {}), Graph(5, {}), cliques({2}), cliques({1, 4, 7})}) {
    EXPECT_EQ(solved_lp(graph, kMinLpGap).lower, 0);
  }
  // By symmetry all spokes have one length x, and the optimum has k x = x + (k - 1)(1 - 2 x).
  EXPECT_NEAR(solved_lp(star(20), kMinLpGap).lower, 20.0 / 3, 2 * kMinLpGap);
}

TEST(Lp, IsValidWhereverItIsCancelled) {
  const Graph graph = uniform_graph(12, 0.5, 3);
  const double optimum = glpk_optimum(graph);
  for (int polls = 0; polls < 200; ++polls) {
    SCOPED_TRACE(polls);
    const LpSolution solution = lp_cancelled_after(graph, polls);
    EXPECT_TRUE(solution.stopped_early);
    EXPECT_LE(solution.lower, optimum + 1e-9);
    expect_feasible(graph, solution);
  }
}

TEST(Lp, GivesTheSameBitsOnAnyThreadCount) {
  const Graph graph = random_graph(40, 1);
  const LpSolution one = solved_lp(graph, 0.05);
  for (const int threads : {2, 5}) {
    const LpSolution many = solved_lp(graph, 0.05, threads);
    EXPECT_EQ(many.lower, one.lower);
    EXPECT_EQ(many.distances, one.distances);
  }
}

// Enough triangles for the steps to be shared between threads.
TEST(LpPrimalDual, SharedStepsGiveTheSameBits) {
  const Vertex n = 60;
  const Graph graph = uniform_graph(n, 0.5, 2);
  std::vector<LpTriangle> all;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = u + 1; v < n; ++v) {
      for (Vertex via = 0; via < n; ++via) {
        if (via != u && via != v) all.push_back({u, v, via});
      }
    }
  }
  const auto run = [&](int threads) {
    Context context({.threads = threads});
    LpPrimalDual solver(graph, std::vector<double>(n * n, 1));
    solver.activate(all);
    solver.iterate(context, 60);
    return std::pair(solver.lower_bound(), solver.matrix());
  };
  const auto one = run(1);
  EXPECT_GT(one.first, 0);
  EXPECT_EQ(run(3), one);
}

TEST(LpPrimalDual, StaysValidWithAFullActiveSet) {
  constexpr std::size_t kRoom = 20;
  const Graph graph = uniform_graph(12, 0.5, 3);
  const double optimum = glpk_optimum(graph);
  Context context({.threads = 1});
  LpPrimalDual solver(graph, std::vector<double>(144, 1), kRoom);
  std::size_t most = 0;
  for (int round = 0; round < 30; ++round) {
    solver.iterate(context, 50);
    EXPECT_LE(solver.lower_bound(), optimum + 1e-9);
    const auto broken = broken_triangles(context, graph, solver.matrix(), 1e-6);
    solver.activate(broken.value_or(std::vector<LpTriangle>{}));
    most = std::max(most, solver.triangle_count());
  }
  EXPECT_EQ(most, kRoom);
}

TEST(Lp, RefusesBadGapsAndLargeGraphs) {
  Context context;
  for (const double gap :
       {0.0, -1.0, 9e-7, std::nan(""), std::numeric_limits<double>::infinity()}) {
    EXPECT_THROW(solve_lp(context, star(3), gap), UsageError) << gap;
  }
  EXPECT_THAT([&] { solve_lp(context, Graph(kMaxLpVertices + 1, {}), 0.01); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr("limited to 1500 vertices")));
  EXPECT_EQ(solve_lp(context, Graph(kMaxLpVertices, {}), 0.01).upper, 0);
}

TEST(LpReference, GivesThePublishedValues) {
  MMCC_REQUIRE_DATA();
  int checked = 0;
  for (const TableRow& row : read_table("published.tsv")) {
    if (row.at("lp").empty()) continue;
    SCOPED_TRACE(row.at("file"));
    const LpSolution solution = solved_lp(read_graph(row.at("file")).graph, 0.01);
    EXPECT_NEAR(solution.lower, std::stod(row.at("lp")), 0.02);
    EXPECT_NEAR(solution.upper, std::stod(row.at("lp")), 0.02);
    ++checked;
  }
  EXPECT_EQ(checked, 5);
}

TEST(Lp, AStopInTheLpKeepsTheCombinatorialBound) {
  const Graph graph = uniform_graph(120, 0.3, 1);
  const RunOptions stopped{
      .on_progress = [](const Progress& progress) { return progress.stage != "solving the LP"; }};
  const Bound bound =
      lower_bound(graph, {.effort = Effort::kFast, .lp = true, .gap = 1e-6}, stopped);
  EXPECT_TRUE(bound.stopped_early);
  EXPECT_GE(bound.lower_bound, lower_bound(graph, {.effort = Effort::kFast}).lower_bound);
  EXPECT_LE(bound.lp->lower, bound.lp->upper);
}

}  // namespace
}  // namespace mmcc::test
