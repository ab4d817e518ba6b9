// What the tests of reading and writing share: a scratch folder, and graphs as comparable text.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/read_graph.hpp"
#include "mmcc/error.hpp"
#include "mmcc/io.hpp"

namespace mmcc::test {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

class InFolder : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = std::filesystem::temp_directory_path() / "mmcc-io-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder_ = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::filesystem::path path(std::string_view name) const { return folder_ / name; }
  std::filesystem::path save(std::string_view name, std::string_view text) const {
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  }
  std::string load(std::string_view name) const {
    std::ifstream in(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(in), {}};
  }
  std::ptrdiff_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

 private:
  std::filesystem::path folder_;
};

inline GraphFile parse(std::string_view text, const std::filesystem::path& name = "g",
                       const RunOptions& run = {.threads = 1}, const ParseTuning& tuning = {}) {
  Context context(run);
  return parse_graph(context, name, memory_source(text), {}, tuning);
}

// The names in order, then the edges: "a|b|c| 0-1 1-2".
inline std::string describe(const GraphFile& file) {
  std::string text;
  for (Vertex u = 0; u < file.names.size(); ++u) text.append(file.names[u]).append("|");
  for (Vertex u = 0; u < file.graph.vertex_count(); ++u) {
    for (const Vertex v : file.graph.neighbours(u)) {
      if (u < v) text.append(" ").append(std::to_string(u)).append("-").append(std::to_string(v));
    }
  }
  return text;
}

// The graph, or the error's message.
inline std::string outcome(std::string_view text, const std::filesystem::path& name = "g",
                           int threads = 1, const ParseTuning& tuning = {}) {
  try {
    return describe(parse(text, name, {.threads = threads}, tuning));
  } catch (const InputError& error) {
    return error.what();
  }
}

struct Reading {
  std::string outcome;  // The graph, or the error's message.
  std::string warnings{};
};

// Leaves out the warning that every weighted file gives.
inline Reading read_text(std::string_view text, const ReadOptions& options = {},
                         const std::filesystem::path& name = "g") {
  Reading reading;
  const auto keep = [&](std::string_view warning) {
    if (!warning.starts_with("weights were reduced")) reading.warnings += warning;
  };
  Context context({.threads = 1, .on_warning = keep});
  try {
    reading.outcome = describe(parse_graph(context, name, memory_source(text), options));
  } catch (const Error& error) {
    reading.outcome = error.what();
  }
  return reading;
}

struct ReadingCase {
  std::string text;
  std::string outcome;    // The whole graph, which has a "|", or part of the message.
  std::string warning{};  // Part of it; empty if there must be none.
  ReadOptions options{};
};

inline void expect_readings(const std::vector<ReadingCase>& cases,
                            const std::filesystem::path& name = "g") {
  for (const auto& [text, outcome, warning, options] : cases) {
    const Reading reading = read_text(text, options, name);
    if (outcome.find('|') == std::string::npos) {
      EXPECT_THAT(reading.outcome, HasSubstr(outcome)) << text;
      continue;
    }
    EXPECT_EQ(reading.outcome, outcome) << text;
    EXPECT_THAT(reading.warnings, HasSubstr(warning)) << text;
    EXPECT_EQ(reading.warnings.empty(), warning.empty()) << text << reading.warnings;
  }
}

inline std::vector<std::string> awkward_names() {
  return {"plain",    "two words",
          "a,b",      "say \"hi\"",
          "\"",       " lead",
          "trail\t",  "#tag",
          "%",        "a\nb",
          "1 2\n3 4", "x\r\n\"y",
          "Zoë",      "東京",
          "-4",       "0042x",
          "0",        "17",
          "=1+1",     "a;",
          "\x1b[m",   "123456789012345678901234"};
}

}  // namespace mmcc::test
