// Tables of texts with the graph or the message that each must give.
#pragma once

#include "io/fixtures.hpp"
#include "io/formats/read_graph.hpp"

namespace mmcc::test {

inline GraphFile parse_with(std::string_view text, const ReadOptions& options,
                            const std::filesystem::path& name = "g") {
  Context context({.threads = 1});
  return parse_graph(context, name, memory_source(text), options);
}

struct TextCase {
  std::string text;
  std::string expected;
};

inline void expect_graphs(std::string_view format, const std::vector<TextCase>& cases,
                          const std::filesystem::path& name = "g") {
  for (const auto& [text, graph] : cases) {
    ASSERT_EQ(outcome(text, name), graph) << text;
    EXPECT_EQ(parse(text, name).report.format, format) << text;
  }
}

inline void expect_refusals(const std::filesystem::path& name, const std::vector<TextCase>& cases) {
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(outcome(text, name), AllOf(StartsWith(name.string() + ":"), HasSubstr(message)))
        << text;
  }
}

}  // namespace mmcc::test
