// The libFuzzer target of every parser. MMCC_FUZZ_TARGET picks one: the name of a graph format,
// "detect" for detection with encodings and compression, "groups" or "certificate". A parser may
// return a sound result or throw a one-line message that is safe to print; anything else is a
// finding.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "core/random.hpp"
#include "io/common/printable.hpp"
#include "io/formats/read_graph.hpp"
#include "io/labels/groups.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "mmcc/certificate.hpp"

namespace mmcc {
namespace {

void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "broken property: %s\n", property);
  std::abort();
}

void check_message(const Error& error) {
  const std::string_view message = error.what();
  require(!message.empty() && printable(message) == message, "a message is one printable line");
}

void check_graph(const GraphFile& file) {
  require(file.names.size() == file.graph.vertex_count(), "each vertex has a name");
  NameIndex seen(0);
  for (Vertex u = 0; u < file.names.size(); ++u) {
    require(seen.add(name_key(file.names[u]), file.names[u]) == u, "names are distinct");
  }
  const ReadReport& report = file.report;
  require(report.duplicates <= report.records &&
              report.records == report.self_loops + report.duplicates + report.negative_pairs +
                                    file.graph.edge_count(),
          "every record is accounted for");
}

// A count from ten thousand up to the limit is allowed and slow, and would take all the time.
bool may_declare_many_vertices(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t begin = at;
    while (at < text.size() && is_digit(text[at])) ++at;
    const std::uint64_t number = parse_whole(text.substr(begin, at - begin)).value_or(0);
    if (number >= 10'000 && number < 11'000'000) return true;
  }
  return false;
}

void fuzz_graph(Context& context, std::string_view target, std::string_view text, Random& random) {
  constexpr std::array kNames{"g", "g", "g", "g.csv", "g.mtx", "g.graph", "g.gr", "out.g"};
  const bool detect = target == "detect";
  const bool lists_its_vertices =
      is_one_of(target, {"edge-list", "ncol", "sif", "matrix", "gml", "graphml", "gexf", "json"});
  if (!lists_its_vertices && may_declare_many_vertices(text)) return;
  ReadOptions options{.format = detect ? "" : std::string(target)};
  if (random.below(4) == 0) options.min_weight = random.below(3) - 1.0;
  if (target == "edge-list" || target == "matrix" || target == "mtx") {
    if (random.below(4) == 0) options.header = random.below(2) == 0;
  }
  if (random.below(4) == 0 || target == "phylip") options.max_weight = 1;
  if (random.below(4) == 0) options.combine = static_cast<Combine>(random.below(4));
  if (target == "edge-list" && random.below(8) == 0) options.columns = {"3", "1", "2"};
  if (target == "edge-list" && random.below(8) == 0) options.columns = {"1+2", "1+3"};
  if (target == "edge-list" && random.below(8) == 0) options.comments = random.below(2) == 0;
  if (is_one_of(target, {"edge-list", "gml", "graphml", "gexf", "json"})) {
    if (random.below(8) == 0) options.weight = "sign";
    if (random.below(8) == 0 && target != "edge-list") options.names = "label";
  }
  const char* const name = detect ? kNames.at(random.below(kNames.size())) : "g";
  const ParseTuning tuning{.piece_bytes = 1 + random.below(200),
                           .fast_ids = random.below(2) == 0,
                           .head_bytes = 1 + random.below(1000)};
  check_graph(parse_graph(context, name, memory_source(text), options, tuning));
}

void fuzz_groups(Context& context, std::string_view text, Random& random) {
  constexpr std::array kNames{"g", "g.csv", "g.cmty", "g.circles"};
  VertexNames names;
  for (const char* name : {"1", "2", "a", "b c"}) names.push_back(name);
  constexpr std::array kFormats{"", "", "", "", "by-id", "by-order", "labels"};
  const std::vector<std::string> columns{"2", "1"};
  GroupOptions options{.format = kFormats.at(random.below(kFormats.size())),
                       .is_truth = random.below(2) == 0};
  if (random.below(8) == 0) options.columns = columns;
  const auto parse = [&](auto reader) {
    reader(context, kNames.at(random.below(kNames.size())), memory_source(text), names, options);
  };
  if (options.is_truth) {
    parse(parse_groups);
  } else {
    parse(parse_labels);
  }
}

// The seeds are proofs for this graph, on which peeling alone proves too little.
void fuzz_certificate(const std::string& text, const RunOptions& run) {
  constexpr std::uint32_t kOptimum = 2;
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 3}, {4, 5}, {4, 6},
                                {4, 7}, {5, 6}, {5, 8}, {6, 8}};
  require(verify(Graph(10, edges, 1), Certificate{.text = text}, run) <= kOptimum,
          "no false bound is proven");
}

}  // namespace
}  // namespace mmcc

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("MMCC_FUZZ_TARGET");
  const std::string_view target = chosen == nullptr ? "detect" : chosen;
  const std::string text(data, data + size);
  // The options come from the input, so a finding repeats and the input stays a plain file.
  mmcc::Random random(std::hash<std::string>{}(text));
  const mmcc::RunOptions run{.threads = 1};
  mmcc::Context context(run);
  try {
    if (target == "groups") {
      mmcc::fuzz_groups(context, text, random);
    } else if (target == "certificate") {
      mmcc::fuzz_certificate(text, run);
    } else {
      mmcc::fuzz_graph(context, target, text, random);
    }
  } catch (const mmcc::Error& error) {
    mmcc::check_message(error);
    mmcc::require(!std::string_view(error.what()).starts_with("--format must"), "a known target");
  }
  return 0;
}
