// The command line, parsed and checked.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "graph/generate.hpp"
#include "mmcc/mmcc.hpp"

namespace mmcc::cli {

class Job;

struct Arguments {
  int (*command)(Job&) = nullptr;
  bool json = false;
  std::string graph;
  std::string labels;
  std::string labels_format;
  std::vector<std::string> labels_columns;
  std::string truth;
  std::string truth_format;
  std::vector<std::string> truth_columns;
  std::string certificate;
  std::string output;
  std::string output_format;
  std::string truth_output;
  std::string certificate_output;
  std::size_t top = 5;
  ReadOptions read;
  RunOptions run;
  ClusterOptions cluster;
  FrontierOptions frontier;
  BoundOptions bound;
  SweepOptions sweep;
  std::optional<Radius> radius;
  bool fractional_cost = false;
  std::variant<PlantedOptions, RmatOptions, DenseOptions> generator;
};

// Returns nothing if it printed the help or the version. Throws UsageError.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace mmcc::cli
