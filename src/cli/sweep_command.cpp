// mmcc sweep
#include "cli/commands.hpp"
#include "cli/describe.hpp"
#include "core/names.hpp"

namespace mmcc::cli {
namespace {

Json point_json(const SweepPoint& point) {
  return {{"r1", point.r1.value()},
          {"r2", point.r2.value()},
          {"clusters", point.clusters},
          {"max_disagreement", point.max_disagreement},
          {"total_disagreement", point.total_disagreement}};
}

void write_points(OutputFile& output, const Sweep& result) {
  output.write("r1,r2,clusters,max_disagreement,total_disagreement\n");
  for (const SweepPoint& point : result.points) {
    output.write(fmt::format("{},{},{},{},{}\n", point.r1.value(), point.r2.value(), point.clusters,
                             point.max_disagreement, point.total_disagreement));
  }
}

// The objective, with r1 down the side and r2 across the top.
void say_table(Job& job, const Sweep& result, bool single) {
  std::size_t width = 0;
  for (const SweepPoint& point : result.points) {
    width = std::max(
        {width, radius_text(point.r2).size(), std::to_string(point.max_disagreement).size()});
  }
  std::string head = fmt::format("{:<7}", single ? "r1 = r2" : "r1 \\ r2");
  std::vector<std::string> rows;
  for (const SweepPoint& point : result.points) {
    if (point.r1 == point.r2) {
      const std::size_t skipped = single ? 0 : rows.size();
      rows.push_back(fmt::format("{:<7}{:{}}", radius_text(point.r1), "", skipped * (width + 1)));
    }
    if (!single && rows.size() == 1) head += fmt::format(" {:>{}}", radius_text(point.r2), width);
    rows.back() += fmt::format(" {:>{}}", point.max_disagreement, width);
  }
  job.say("{}", head);
  for (const std::string& row : rows) job.say("{}", row);
}

}  // namespace

int run_sweep(Job& job) {
  const Arguments& arguments = job.arguments;
  OutputFile* output = job.open_output(arguments.output);
  const GraphFile file =
      job.arguments.sweep.method == Method::kLp ? job.read() : job.read_and_start_gpu();
  const Sweep result =
      job.timed("cluster", [&] { return sweep(file.graph, arguments.sweep, arguments.run); });
  job.json["method"] = choice_name(arguments.sweep.method);
  describe_lp(job, result.lp);
  job.json["backend"] = choice_name(result.backend);
  job.json.update(point_json(result.best));
  for (const SweepPoint& point : result.points) job.json["points"].push_back(point_json(point));
  if (output != nullptr) {
    write_points(*output, result);
  } else {
    say_table(job, result, arguments.sweep.single);
  }
  job.say("best: max disagreement {} at r1 {}, r2 {}", result.best.max_disagreement,
          radius_text(result.best.r1), radius_text(result.best.r2));
  return job.finish();
}

}  // namespace mmcc::cli
