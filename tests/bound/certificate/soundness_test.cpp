// No certificate, however it is altered, proves more than the optimum. The twin agrees on each.
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "bound/certificate/twin.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

constexpr const char* kDigits = "0123456789";

std::string with_target(std::string text, std::int64_t target) {
  const std::size_t begin = text.find("\nh ") + 3;
  return text.replace(begin, text.find('\n', begin) - begin, std::to_string(target));
}

// Changes a number, such as a multiplier or a vertex, or drops, repeats or swaps lines.
std::string altered(const std::string& text, Random& random) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  const auto any_line = [&] { return lines.begin() + 2 + random.below(lines.size() - 2); };
  const auto line = any_line();
  const std::uint32_t how = random.below(8);
  if (how == 0) {
    // Two lines are a branch with its first leaf, or a whole case of a pin.
    lines.erase(line, line + std::min<std::ptrdiff_t>(1 + random.below(2), lines.end() - line));
  } else if (how == 1) {
    lines.insert(line, std::string(*line));
  } else if (how == 2) {
    std::iter_swap(line, any_line());
  } else if (const std::size_t digit = line->find_first_of(kDigits, random.below(line->size()));
             digit != std::string::npos) {
    const std::size_t begin = line->find_last_not_of(kDigits, digit) + 1;
    line->replace(begin, line->find_first_not_of(kDigits, digit) - begin,
                  std::to_string(random.below(8)));
  }
  std::string result;
  for (const std::string& kept : lines) result += kept + '\n';
  return result;
}

// It has as many edges, so the certificate's header still fits.
Graph with_an_edge_moved(const Graph& graph, Random& random) {
  std::vector<Edge> edges;
  std::vector<Edge> gaps;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      (std::ranges::binary_search(graph.neighbours(u), v) ? edges : gaps).push_back({u, v});
    }
  }
  if (edges.empty() || gaps.empty()) return graph;
  edges[random.below(edges.size())] = gaps[random.below(gaps.size())];
  return {graph.vertex_count(), edges, 1};
}

class CheckerSoundness : public testing::Test {
 protected:
  std::optional<std::uint32_t> check(const Graph& graph, std::uint32_t optimum,
                                     const std::string& text) {
    std::optional<std::uint32_t> bound;
    try {
      bound = verify(graph, Certificate{.text = text}, {.threads = 1});
      ++accepted;
    } catch (const InvalidCertificate&) {
      ++refused;
    }
    EXPECT_LE(bound.value_or(0), optimum) << text;
    EXPECT_EQ(bound, TwinChecker::verify(graph, text)) << text;
    return bound;
  }

  void check_alterations(const Graph& graph, std::uint32_t optimum, const std::string& text,
                         Random& random) {
    const std::string false_claim = with_target(text, optimum);
    check(graph, optimum, false_claim);
    check(graph, optimum, with_target(text, std::int64_t{random.below(optimum + 1)} - 1));
    for (int trial = 0; trial < 4; ++trial) {
      check(graph, optimum, altered(text, random));
      check(graph, optimum, altered(false_claim, random));
      const Graph other = with_an_edge_moved(graph, random);
      check(other, Naive(other).optimum(), text);
    }
  }

  int accepted = 0;
  int refused = 0;
};

TEST_F(CheckerSoundness, RandomProofs) {
  for (std::uint64_t seed = 0; seed < 80 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = random_graph(4 + seed % 5, seed);
    const std::uint32_t optimum = Naive(graph).optimum();
    const TwinChecker twin(graph, std::int64_t{optimum} - 1);
    check_alterations(graph, optimum, twin.random_proof(random), random);
    // Every step of this one is honest, up to a leaf that holds a clustering.
    if (graph.vertex_count() <= 6)
      check(graph, optimum, TwinChecker(graph, optimum).random_proof(random));
  }
  EXPECT_GT(accepted, 200);
  EXPECT_GT(refused, 200);
}

TEST_F(CheckerSoundness, TheSolversProofs) {
  int sums = 0;
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = seed % 2 == 0 ? random_graph(11, seed / 2) : uniform_graph(11, 0.6, seed);
    const std::uint32_t optimum = Naive(graph).optimum();
    const Bound bound =
        lower_bound(graph, {.effort = Effort::kExact, .certificate = true}, {.threads = 1});
    const std::string text = bound.certificate.value_or(Certificate{}).text;
    ASSERT_EQ(check(graph, optimum, text), optimum);
    check_alterations(graph, optimum, text, random);
    sums += text.find('*') != std::string::npos;
  }
  EXPECT_GT(sums, 0);
}

}  // namespace
}  // namespace mmcc::test
