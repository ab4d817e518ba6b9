// mmcc info
#include <string>

#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "graph/traverse.hpp"

namespace mmcc::cli {

int run_info(Job& job) {
  const GraphFile file = job.read();
  const ReadReport& report = file.report;
  Vertex isolated = 0;
  for (Vertex u = 0; u < file.graph.vertex_count(); ++u) {
    if (file.graph.degree(u) == 0) ++isolated;
  }
  const auto fact = [&](const char* key, std::string_view words, const auto& value) {
    job.json[key] = value;
    job.say("  {:<28}{}", words, value);
  };
  fact("format", "format", report.format);
  fact("compression", "compression", report.compression);
  fact("encoding", "encoding", report.encoding);
  job.json["separator"] = report.separator;
  if (!report.separator.empty()) job.say("  {:<28}{}", "separator", report.separator);
  job.json["columns"] = report.columns;
  job.json["weight"] = report.weight;
  job.json["names"] = report.names;
  job.json["unused"] = report.unused;
  job.json["member"] = report.member;
  job.json["comment_lines"] = report.comment_lines;
  if (!report.separator.empty())
    job.say("  {:<28}{}", "comment lines skipped", report.comment_lines);
  fact("header", "header row", report.header);
  fact("weighted", "weighted", report.weighted);
  fact("records", "records", report.records);
  fact("duplicates", "repeated records merged", report.duplicates);
  fact("self_loops", "self-loops dropped", report.self_loops);
  fact("negative_pairs", "negative pairs", report.negative_pairs);
  fact("conflicting_pairs", "pairs in conflict", report.conflicting_pairs);
  fact("isolated_vertices", "isolated vertices", isolated);
  fact("max_degree", "maximum degree", max_degree(file.graph));
  return job.finish();
}

}  // namespace mmcc::cli
