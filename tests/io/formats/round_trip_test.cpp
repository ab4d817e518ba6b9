// Random signed graphs, written plainly in each format, must come back whole or, if cut, not at
// all.
#include <fmt/core.h>

#include <algorithm>

#include "cases.hpp"
#include "core/random.hpp"

namespace mmcc::test {
namespace {

struct SignedEdge {
  Vertex u;
  Vertex v;
  int weight;
};

struct Sample {
  std::vector<std::string> names;
  std::vector<SignedEdge> edges;  // Each pair once, in order, with u < v.
};

Sample random_sample(Random& random, bool named) {
  Sample sample{awkward_names(), {}};
  sample.names.insert(sample.names.end(), {"&amp;", "<]>", "back\\", "*Edges", "😀"});
  std::erase(sample.names, "\x1b[m");  // XML cannot hold it.
  random.shuffle(sample.names);
  sample.names.resize(2 + random.below(static_cast<Vertex>(sample.names.size()) - 1));
  for (Vertex u = 0; u < sample.names.size(); ++u) {
    if (!named) sample.names[u] = std::to_string(u + 1);
    for (Vertex v = u + 1; v < sample.names.size(); ++v) {
      if (random.below(4) == 0) sample.edges.push_back({u, v, random.below(3) == 0 ? -2 : 3});
    }
  }
  return sample;
}

std::string expected_description(const Sample& sample) {
  std::string text;
  for (const std::string& name : sample.names) text += name + "|";
  for (const auto [u, v, weight] : sample.edges) {
    if (weight > 0) text += fmt::format(" {}-{}", u, v);
  }
  return text;
}

std::string with_entities(std::string_view name) {
  std::string text;
  for (const char c : name) {
    const bool special = std::string_view("\"&<\t\r\n").find(c) != std::string_view::npos;
    text += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return text;
}

std::string edge_lines(const Sample& sample, std::string_view mark) {
  std::string text;
  for (const auto [u, v, w] : sample.edges)
    text += fmt::format("{}{} {} {}\n", mark, v + 1, u + 1, w);
  return text;
}

std::string as_mtx(const Sample& sample) {
  return fmt::format("%%MatrixMarket matrix coordinate integer symmetric\n{0} {0} {1}\n{2}",
                     sample.names.size(), sample.edges.size(), edge_lines(sample, ""));
}

std::string as_dimacs(const Sample& sample) {
  return fmt::format("p sp {} {}\n{}", sample.names.size(), sample.edges.size(),
                     edge_lines(sample, "a "));
}

std::string as_metis(const Sample& sample) {
  std::vector<std::string> rows(sample.names.size());
  for (const auto [u, v, weight] : sample.edges) {
    rows[u] += fmt::format(" {} {}", v + 1, weight);
    rows[v] += fmt::format(" {} {}", u + 1, weight);
  }
  std::string text = fmt::format("{} {} 1\n", rows.size(), sample.edges.size());
  for (const std::string& row : rows) text += row + "\n";
  return text;
}

std::string as_pajek(const Sample& sample) {
  std::string text = fmt::format("*Vertices {}\n", sample.names.size());
  for (Vertex u = 0; u < sample.names.size(); ++u) {
    text += fmt::format("{} \"{}\" 0.5 0.5\n", u + 1, with_entities(sample.names[u]));
  }
  return text + "*Edges\n" + edge_lines(sample, "");
}

std::string as_gml(const Sample& sample) {
  std::string text = "graph [\n";
  for (Vertex u = 0; u < sample.names.size(); ++u) {
    text += fmt::format("node [ id {} label \"{}\" ]\n", u, with_entities(sample.names[u]));
  }
  for (const auto [u, v, weight] : sample.edges) {
    text += fmt::format("edge [ source {} target {} weight {} ]\n", u, v, weight);
  }
  return text + "]\n";
}

std::string as_graphml(const Sample& sample) {
  std::string text = "<graphml><key id='w' for='edge' attr.name='weight'/><graph>\n";
  for (const auto [u, v, weight] : sample.edges) {
    text += fmt::format("<edge source=\"{}\" target=\"{}\"><data key='w'>{}</data></edge>\n",
                        with_entities(sample.names[v]), with_entities(sample.names[u]), weight);
  }
  for (const std::string& name : sample.names) {
    text += fmt::format("<node id=\"{}\"/>\n", with_entities(name));
  }
  return text + "</graph></graphml>\n";
}

struct Writer {
  const char* file;
  bool named;
  std::string (*write)(const Sample&);
};

const std::vector<Writer> kWriters{{"g.mtx", false, as_mtx},     {"g.gr", false, as_dimacs},
                                   {"g.graph", false, as_metis}, {"g.net", true, as_pajek},
                                   {"g.gml", true, as_gml},      {"g.graphml", true, as_graphml}};

TEST(RoundTrip, KeepsNamesOrderAndSignsWithAnyLineEnd) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    for (const auto& [file, named, write] : kWriters) {
      Random random(seed);
      const Sample sample = random_sample(random, named);
      for (const std::string line_end : {"\n", "\r\n", "\r", " \t\r\r\n"}) {
        std::string text(seed % 2 == 0 ? "" : kByteOrderMark);
        for (const char c : write(sample)) text += c == '\n' ? line_end : std::string(1, c);
        ASSERT_EQ(outcome(text, file), expected_description(sample)) << text;
      }
    }
  }
}

TEST(RoundTrip, NeverGivesAnotherGraphForACutFile) {
  for (const auto& [file, named, write] : kWriters) {
    if (write == as_pajek) continue;  // It does not count its edges.
    Random random(5);
    const Sample sample = random_sample(random, named);
    const std::string text = write(sample);
    for (std::size_t end = text.find('\n'); end != std::string::npos;
         end = text.find('\n', end + 1)) {
      EXPECT_THAT(outcome(text.substr(0, end + 1), file),
                  ::testing::AnyOf(StartsWith(file), expected_description(sample)));
    }
  }
}

}  // namespace
}  // namespace mmcc::test
