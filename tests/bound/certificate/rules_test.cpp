// The sparse rules leave exactly the choices that the dense twin leaves, after any steps and undos.
#include <gtest/gtest.h>

#include "bound/certificate/twin.hpp"
#include "graph/traverse.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

class RandomWalk {
 public:
  RandomWalk(const Graph& graph, std::int64_t target, std::uint64_t seed)
      : n_(graph.vertex_count()),
        random_(seed),
        twin_(graph, target),
        domains_(graph),
        rules_(context_, graph, target, domains_) {}

  // Two cases below each node, so that the second sees what the undo left.
  void outer(TwinChecker::Pins pins, int depth) {
    const checker::Domains::Mark mark = domains_.mark();
    pins.emplace_back();
    for (int child = 0; child < 2 && depth > 0; ++child) {
      pins.back() = {random_.below(n_), random_.below(mark.clusters + 1)};
      if (pins.back().cluster == mark.clusters) domains_.open_cluster();
      rules_.add_pin(pins);
      if (const TwinChecker::Table table = twin_.peeled(pins); same_and_open(table)) {
        inner(table, 3);
        outer(pins, depth - 1);
      }
      domains_.undo(mark);
    }
  }

  int narrowings = 0;

 private:
  void inner(const TwinChecker::Table& table, int depth) {
    const checker::Domains::Mark mark = domains_.mark();
    for (int child = 0; child < 2 && depth > 0; ++child) {
      TwinChecker::Table next;
      if (random_.below(2) == 0) {
        const TwinChecker::Terms terms = TwinChecker::random_terms(table, random_);
        for (const checker::Term& term : terms) EXPECT_TRUE(rules_.applies(term));
        rules_.add_up(terms, true);
        next = twin_.narrowed(table, terms);
        narrowings += next != table && !TwinChecker::refuted(next);
      } else {
        const Vertex u = random_.below(n_);
        const unsigned choice = random_.below(mark.clusters + 1);
        const bool taken = random_.below(2) == 0;
        domains_.keep(u, taken ? checker::only(choice) : ~checker::only(choice));
        next = TwinChecker::with_case(table, u, choice, taken);
      }
      if (same_and_open(next)) inner(next, depth - 1);
      domains_.undo(mark);
    }
  }

  bool same_and_open(const TwinChecker::Table& expected) const {
    EXPECT_EQ(domains_.refuted(), TwinChecker::refuted(expected));
    if (domains_.refuted()) return false;
    TwinChecker::Table table(n_, std::vector<int>(domains_.clusters() + 1));
    for (Vertex u = 0; u < n_; ++u) {
      for (unsigned c = 0; c <= domains_.clusters(); ++c) table[u][c] = domains_.allows(u, c);
    }
    EXPECT_EQ(table, expected);
    return !testing::Test::HasFailure();
  }

  Vertex n_;
  Random random_;
  Context context_;
  TwinChecker twin_;
  checker::Domains domains_;
  checker::Rules rules_;
};

TEST(CheckerRules, LeaveTheSameChoicesAsTheTwin) {
  int narrowings = 0;
  for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed, 1);
    // In the sparse ones, most vertices are far from the pins.
    const Graph graph =
        seed % 2 == 0 ? random_graph(6 + seed % 13, seed / 2) : uniform_graph(20, 0.12, seed);
    RandomWalk walk(graph, 1 + random.below(max_degree(graph) + 1), seed);
    walk.outer({}, 4);
    narrowings += walk.narrowings;
  }
  EXPECT_GT(narrowings, 500);
}

TEST(CheckerRules, DecideDistantVerticesWithoutListingThem) {
  constexpr Vertex kCycle = 10'000;
  const Graph graph = cycle_under_hubs(kCycle, 0);
  Context context;
  checker::Domains domains(graph);
  checker::Rules rules(context, graph, 3, domains);
  const std::vector<checker::Pin> pins{{0, 0}};
  domains.open_cluster();
  rules.add_pin(pins);
  EXPECT_TRUE(domains.allows(kCycle / 2, 0));

  // With both its neighbours cut and one stranger inside, vertex 0 can afford no other.
  for (const Vertex u : graph.neighbours(0)) domains.keep(u, checker::only(1));
  domains.keep(100, checker::only(0));
  const checker::Domains::Mark mark = domains.mark();
  const std::vector<checker::Term> terms{{7, true, 0, 0}};
  rules.add_up(terms, true);
  EXPECT_FALSE(domains.refuted());
  EXPECT_FALSE(domains.allows(kCycle / 2, 0));
  EXPECT_TRUE(domains.allows(100, 0));
  EXPECT_EQ(domains.listed().size(), 4);
  domains.undo(mark);
  EXPECT_TRUE(domains.allows(kCycle / 2, 0));
}

}  // namespace
}  // namespace mmcc::test
