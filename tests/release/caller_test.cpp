// A caller that uses every function and type of release 0.1 through the public header alone, and
// compares what it gets with the files that the release wrote.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <mmcc/mmcc.hpp>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

namespace {

static_assert(std::is_base_of_v<std::runtime_error, mmcc::Error>);
static_assert(std::is_base_of_v<mmcc::Error, mmcc::UsageError>);
static_assert(std::is_base_of_v<mmcc::Error, mmcc::InputError>);
static_assert(std::is_base_of_v<mmcc::Error, mmcc::ResourceError>);
static_assert(std::is_base_of_v<mmcc::Error, mmcc::Interrupted>);

std::filesystem::path written(const std::string& name) {
  return std::filesystem::path(MMCC_SOURCE_DIR) / "tests/release/written" / name;
}

std::string bytes_of(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

mmcc::Graph two_triangles() {
  const std::vector<mmcc::Edge> edges{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}};
  return {6, edges, 1};
}

void expect_file(const std::string& name, const mmcc::ClusterOptions& options,
                 std::string_view format = {}) {
  const mmcc::GraphFile file = mmcc::read_graph(written("graph.csv"));
  const std::string path = testing::TempDir() + std::to_string(getpid()) + "-" + name;
  mmcc::write_labels(path, file.names, mmcc::cluster(file.graph, options), format);
  EXPECT_EQ(bytes_of(path), bytes_of(written(name))) << name;
  std::filesystem::remove(path);
}

TEST(Release01, WritesTheSameLabels) {
  using mmcc::Method;
  expect_file("metric.csv", {.method = Method::kMetric});
  expect_file("metric.txt", {.method = Method::kMetric}, "lines");
  expect_file("radii.csv", {.r1 = mmcc::Radius::parse("0.5"), .r2 = mmcc::Radius(2, 3)});
  expect_file("sampled.csv", {.method = Method::kSampled, .seed = 3, .samples = 4});
  expect_file("epsilon.csv", {.method = Method::kSampled, .epsilon = 0.0002});
  expect_file("lp.csv", {.method = Method::kLp, .gap = 0.1});
  expect_file("pivot.csv", {.method = Method::kPivot, .seed = 2, .trials = 5});
  expect_file("pivot.cmty", {.method = Method::kPivot});
}

TEST(Release01, ReadsItsFiles) {
  const auto [graph, names, report] = mmcc::read_graph(
      written("graph.csv"),
      {.format = "edge-list", .columns = {"source", "target"}, .header = true, .min_weight = {}});
  EXPECT_EQ(names.size(), 44U);
  EXPECT_EQ(names[0], "Doe, Jane");
  EXPECT_EQ(
      report.format + " " + report.compression + " " + report.encoding + " " + report.separator,
      "edge-list none utf-8 comma");
  EXPECT_EQ(report.columns, (std::vector<std::string>{"source", "target"}));
  EXPECT_TRUE(report.header && !report.weighted);
  EXPECT_EQ(report.records, graph.edge_count());
  EXPECT_EQ(
      report.self_loops + report.duplicates + report.negative_pairs + report.conflicting_pairs, 0U);

  const mmcc::Clustering clustering = mmcc::cluster(graph, {.method = mmcc::Method::kMetric});
  for (const char* name : {"metric.csv", "metric.txt"}) {
    const mmcc::Evaluation read = mmcc::evaluate(graph, mmcc::read_labels(written(name), names));
    EXPECT_EQ(read.disagreements, clustering.disagreements);
  }
  const mmcc::Groups groups = mmcc::read_groups(written("metric.csv"), names, "labels");
  EXPECT_EQ(groups.names.size(), clustering.clusters);
  EXPECT_EQ(groups.unknown_vertices + groups.missing_vertices, 0U);
  const mmcc::Agreement agreement = mmcc::compare_with_truth(clustering.labels, groups.members);
  EXPECT_EQ(agreement.adjusted_rand_index, 1);
  EXPECT_EQ(agreement.normalized_mutual_information, 1);
  const mmcc::Containment& first = agreement.containment.at(0);
  EXPECT_EQ(first.shared, first.size);
  EXPECT_EQ(groups.members.at(first.group.value_or(0)).front(), first.first_vertex);
}

TEST(Release01, ClustersWithEveryOption) {
  int reports = 0;
  const mmcc::RunOptions run{
      .threads = 2,
      .backend = mmcc::Backend::kCpu,
      .memory_limit = 1'000'000'000,
      .on_progress =
          [&](const mmcc::Progress& progress) {
            EXPECT_LE(progress.lower_bound.value_or(0), progress.max_disagreement.value_or(1))
                << progress.stage;
            return ++reports > 0;
          },
      .on_warning = [](std::string_view text) { ADD_FAILURE() << text; }};
  const mmcc::Clustering best = mmcc::cluster(two_triangles(),
                                              {.method = mmcc::Method::kBest,
                                               .effort = mmcc::Effort::kFast,
                                               .time_limit = 600,
                                               .seed = 2,
                                               .start = std::vector<mmcc::Label>(6, 9)},
                                              run);
  EXPECT_GT(reports, 0);
  EXPECT_EQ(best.clusters, 2U);
  EXPECT_EQ(best.lower_bound, 1U);
  EXPECT_TRUE(best.optimal() && !best.stopped_early && !best.lp && !best.trials);
  EXPECT_TRUE(best.method == mmcc::Method::kBest && best.backend == mmcc::Backend::kCpu);
  EXPECT_GE(best.bound_seconds, 0);

  const mmcc::Clustering pivot = mmcc::cluster(two_triangles(), {.method = mmcc::Method::kPivot});
  const mmcc::Trials trials = pivot.trials.value_or(mmcc::Trials{});
  EXPECT_EQ(trials.count, 1U);
  EXPECT_EQ(trials.mean, trials.worst);
  EXPECT_EQ(trials.standard_deviation, 0);
  EXPECT_FALSE(pivot.r1 || pivot.r2);
}

TEST(Release01, EvaluatesBoundsAndSweeps) {
  const mmcc::Graph graph = two_triangles();
  EXPECT_EQ(graph.vertex_count(), 6U);
  EXPECT_EQ(graph.neighbours(2).size(), graph.degree(2));
  const std::vector<mmcc::Label> labels{7, 7, 7, 7, 0, 0};
  const mmcc::Evaluation evaluation = mmcc::evaluate(graph, labels);
  EXPECT_EQ(evaluation.max_disagreement, 4U);
  EXPECT_EQ(evaluation.total_disagreement, 4U);
  EXPECT_DOUBLE_EQ(evaluation.l2_norm * evaluation.l2_norm, 20);
  const mmcc::VertexDisagreements worst = mmcc::worst_vertices(graph, labels, 1).at(0);
  EXPECT_EQ(worst.vertex, evaluation.worst_vertex);
  EXPECT_TRUE(worst.cut_edges == 2 && worst.unlike_mates == 2);

  const mmcc::Bound bound = mmcc::lower_bound(
      graph, {.effort = mmcc::Effort::kHigh, .time_limit = 600, .lp = true, .gap = 0.1});
  EXPECT_TRUE(bound.lower_bound == 1 && !bound.stopped_early);
  const mmcc::LpRange lp = bound.lp.value_or(mmcc::LpRange{.lower = 0, .upper = 9});
  EXPECT_LE(lp.upper - lp.lower, 0.1);

  const mmcc::Sweep sweep = mmcc::sweep(graph, {.step = {1, 4},
                                                .max_radius = {3, 4},
                                                .single = true,
                                                .method = mmcc::Method::kMetric,
                                                .gap = {}});
  EXPECT_EQ(sweep.points.size(), 4U);
  EXPECT_EQ(sweep.best, (mmcc::SweepPoint{.r1 = {1, 4},
                                          .r2 = {1, 4},
                                          .clusters = 2,
                                          .max_disagreement = 1,
                                          .total_disagreement = 1}));
  EXPECT_TRUE(!sweep.lp && sweep.backend != mmcc::Backend::kAuto);
}

TEST(Release01, MeasuresTheMetric) {
  const mmcc::Radius radius = mmcc::Radius::parse("2/8");
  EXPECT_TRUE(radius.numerator() == 1 && radius.denominator() == 4 && radius > mmcc::Radius());
  const std::vector<mmcc::NearPair> pairs = mmcc::near_pairs(two_triangles(), radius);
  EXPECT_EQ(pairs.size(), mmcc::count_near_pairs(two_triangles(), radius));
  EXPECT_EQ(pairs.at(1), (mmcc::NearPair{.u = 0, .v = 2, .common = 3, .combined = 4}));
  EXPECT_EQ(pairs.at(1).distance(), radius.value());
  EXPECT_NEAR(std::ranges::max(mmcc::fractional_costs(two_triangles())), 1.5, 1e-6);
}

TEST(Release01, ThrowsTheSameErrors) {
  EXPECT_THROW(mmcc::Radius(1, 1), mmcc::UsageError);
  EXPECT_THROW(mmcc::read_graph(written("absent.csv")), mmcc::InputError);
  EXPECT_THROW(mmcc::cluster(two_triangles(), {}, {.memory_limit = 1}), mmcc::ResourceError);
  EXPECT_THROW(mmcc::sweep(two_triangles(), {}, {.on_progress = [](const auto&) { return false; }}),
               mmcc::Interrupted);
}

}  // namespace
