// Edge lists: two names on each line, among any other columns. Whatever could mean something else
// is refused, and whatever is left out is reported.
#include <fmt/core.h>

#include <utility>

#include "io/common/printable.hpp"
#include "io/records/name_checks.hpp"
#include "io/tables/ambiguity_checks.hpp"
#include "io/tables/edge_rows.hpp"
#include "io/tables/lookalikes.hpp"
#include "io/tables/skipped_rows.hpp"
#include "io/tables/tables.hpp"

namespace mmcc {
namespace {

std::string end_name(const EdgeListLayout& layout, const EndColumns& end) {
  std::string name;
  for (const std::size_t column : end.prefixes) name += layout.name_of(column) + '+';
  return name + layout.name_of(end.column);
}

void account_for_columns(const ReadJob& job, const EdgeListLayout& layout, const RowNotes& notes,
                         ParsedGraph& parsed) {
  ReadReport& report = parsed.report;
  report.columns = {end_name(layout, layout.source), end_name(layout, layout.target)};
  if (!parsed.builder.weights().empty()) {
    report.columns.push_back(layout.name_of(layout.weight.value_or(2)));
    report.weight = layout.weight_key.value_or(report.columns.back());
  } else if (layout.weight_key && !job.options.weight.empty()) {
    job.file.fail(
        fmt::format("no edge has the attribute {} given in --weight", excerpt(job.options.weight)));
  }
  std::vector<UnusedPart> parts = notes.attributes;
  for (const UnusedPart& part : parts) report.unused.push_back(part.name);
  for (std::size_t i = 0; i < layout.column_count() && !layout.weight_key; ++i) {
    const bool is_weight = i == layout.weight && !job.options.ignore_weights;
    if (!layout.is_end(i) && !is_weight) report.unused.push_back(layout.name_of(i));
  }
  for (std::size_t i = 0; i < notes.columns.size(); ++i) {
    parts.push_back({layout.name_of(layout.watched[i]), notes.columns[i]});
  }
  review_unused(job.context, job.options, {&job.file, !layout.weight_key, report.weight}, parts);
  if (layout.weight == 2U && !layout.first_rows.empty() && is_mash_table(layout.first_rows)) {
    parsed.distance_evidence = "the table looks like Mash's, whose third column holds distances";
  }
}

ParsedGraph read_rows(const ReadJob& job, const EdgeListLayout& layout) {
  const EdgeRows rows(layout, job.options);
  const bool plain_pairs = layout.source.column == 0 && layout.last_end() == 1 && !layout.weight &&
                           layout.source.prefixes.empty() && layout.target.prefixes.empty() &&
                           layout.width.value_or(2) == 2;
  ParsedGraph parsed{
      GraphBuilder(job.context, job.file),
      {.separator = separator_name(layout.dialect.separator), .header = layout.header != nullptr}};
  const RowNotes notes = parse_pair_lines(
      job.context, job.file,
      {.begin = layout.body,
       .dialect = layout.dialect,
       .add_record = [&rows](const RecordScanner& row,
                             RecordBatch& batch) { rows.add(row, batch); }},
      {job.tuning.piece_bytes, job.tuning.fast_ids && plain_pairs}, parsed.builder);
  account_for_rows(job, layout, notes, parsed);
  if (parsed.builder.record_count() == 0) job.file.fail("the file lists no edges");
  check_edge_list(job, layout, parsed.builder);
  account_for_columns(job, layout, notes, parsed);
  warn_of_missing_names(job.context, parsed.builder.index());
  return parsed;
}

}  // namespace

ParsedGraph read_edge_list(const ReadJob& job) { return read_rows(job, detect_layout(job)); }

ParsedGraph read_ncol(const ReadJob& job) { return read_rows(job, ncol_layout(job)); }

}  // namespace mmcc
