// mmcc metric
#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "io/labels/name_field.hpp"
#include "io/records/numbered_names.hpp"
#include "methods/near_pair_queries.hpp"
#include "metric/radii.hpp"

namespace mmcc::cli {
namespace {

std::uint64_t write_pairs(OutputFile& output, const GraphFile& file, Radius radius,
                          const RunOptions& run) {
  std::uint64_t count = 0;
  std::string text;
  output.write("source,target,distance,common,combined\n");
  stream_near_pairs(file.graph, radius, run, [&](std::span<const NearPair> pairs) {
    text.clear();
    for (const NearPair& pair : pairs) {
      append_name(text, spell(file.names, pair.u).view(), output);
      text += ',';
      append_name(text, spell(file.names, pair.v).view(), output);
      fmt::format_to(std::back_inserter(text), ",{},{},{}\n", pair.distance(), pair.common,
                     pair.combined);
    }
    output.write(text);
    count += pairs.size();
  });
  return count;
}

}  // namespace

int run_metric(Job& job) {
  const Arguments& arguments = job.arguments;
  OutputFile* output = job.open_output(arguments.output);
  const GraphFile file = job.read_and_start_gpu();
  const Radius radius = arguments.radius.value_or(practical_radii().r1);
  const std::uint64_t count = output != nullptr
                                  ? write_pairs(*output, file, radius, arguments.run)
                                  : count_near_pairs(file.graph, radius, arguments.run);
  job.json["radius"] = radius.value();
  job.json["near_pairs"] = count;
  job.say("{} pairs within {}", count, radius_text(radius));
  if (arguments.fractional_cost) {
    const std::vector<double> costs = fractional_costs(file.graph, arguments.run);
    const double cost = costs.empty() ? 0 : std::ranges::max(costs);
    job.json["fractional_cost"] = cost;
    job.say("fractional cost {:.2f}", cost);
  }
  return job.finish();
}

}  // namespace mmcc::cli
