// Runs the layers of reading in order.
#include "io/formats/read_graph.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "io/formats/format_table.hpp"
#include "io/records/distances.hpp"
#include "io/records/name_checks.hpp"
#include "io/tables/table_sample.hpp"

namespace mmcc {
namespace {

void check_weight_options(const ReadOptions& options) {
  const bool has_range = options.min_weight || options.max_weight;
  check_range({options.min_weight, options.max_weight});
  if (options.ignore_weights) {
    if (has_range) {
      throw UsageError("a minimum or maximum weight does not apply when weights are ignored");
    }
    if (options.weighting) throw UsageError("a threshold does not apply when weights are ignored");
    if (!options.weight.empty() || options.combine != Combine::kMean) {
      throw UsageError("--weight and --combine do not apply when weights are ignored");
    }
  }
  if (!options.weighting) return;
  if (has_range) {
    throw UsageError(
        fmt::format("--threshold keeps the weights and {} reduces them to signs; give only one",
                    options.min_weight ? "--min-weight" : "--max-weight"));
  }
  [[maybe_unused]] const Costs checked(0, {}, *options.weighting, 1);
}

ParsedGraph read_format(const ReadJob& job) {
  std::string advice;
  try {
    const FoundFormat found = find_format(job);
    if (found.by_extension) advice = "; if this is only an edge list, give --format edge-list";
    if (job.context.ranks() != nullptr && found.format.holding != Holding::kPart) {
      throw NeedsWholeGraph{
          fmt::format("the format {} cannot be read in parts", found.format.name)};
    }
    if (found.format.holding == Holding::kWhole) job.file.want_all();
    ParsedGraph parsed = found.format.read(job);
    parsed.report.format = found.format.name;
    return parsed;
  } catch (const ParseError& error) {
    job.file.fail(error.place(), error.what() + advice);
  }
}

ParsedGraph read_text(Context& context, TextFile& file, const ReadOptions& options,
                      const ParseTuning& tuning) {
  for (NeedsMoreText need{};; file.grow(need)) {
    try {
      return read_format({context, file, options, tuning});
    } catch (const NeedsMoreText& thrown) {
      need = thrown;
    } catch (const InputError&) {
      file.look_for_damage();
      throw;
    }
  }
}

// Throws InputError if the ranks plainly have different files.
void check_parts(Ranks& ranks, const TextFile& file) {
  if (ranks.any(file.compression() != "none")) throw NeedsWholeGraph{"the file is packed"};
  const auto hashes = ranks.gather(
      std::vector{std::hash<std::string_view>{}(file.text()) + mix(file.least_size())});
  for (std::size_t rank = 1; rank < hashes.size(); ++rank) {
    if (hashes[rank] != hashes[0])
      file.fail(fmt::format("ranks 0 and {} read different graphs", rank));
  }
}

// The text is gone before the graph is built.
ParsedGraph parse_text(Context& context, const std::filesystem::path& path, SourcePtr source,
                       const ReadOptions& options, const ParseTuning& tuning) {
  TextFile file(context, path, std::move(source), options.member, tuning.head_bytes);
  if (context.ranks() != nullptr) check_parts(*context.ranks(), file);
  ParsedGraph parsed = read_text(context, file, options, tuning);
  parsed.report.compression = file.compression();
  parsed.report.encoding = file.encoding();
  parsed.report.member = file.member();
  GraphBuilder& builder = parsed.builder;
  if (options.ignore_weights) {
    builder.drop_weights();
    parsed.report.weight.clear();
  }
  if (parsed.distance_evidence.empty() && !builder.weights().empty()) {
    parsed.distance_evidence =
        distance_evidence(parsed.report.weight, builder.records(), builder.weights());
  }
  warn_of_distances(context, options, parsed.distance_evidence);
  warn_of_twin_names(context, builder.index());
  builder.combine_records(options.combine);
  return parsed;
}

}  // namespace

void check_read_options(const ReadOptions& options) {
  if (!options.format.empty()) format_named(options.format);
  if (options.columns.size() == 1 || options.columns.size() > 3) {
    throw UsageError("--columns takes two or three columns: SOURCE,TARGET[,WEIGHT]");
  }
  if (options.columns.size() == 3 && !options.weight.empty()) {
    throw UsageError("--weight does not apply when --columns names a weight");
  }
  if (options.separator) parse_separator({&*options.separator, 1});
  check_weight_options(options);
}

GraphFile parse_graph(Context& context, const std::filesystem::path& path, SourcePtr source,
                      const ReadOptions& options, const ParseTuning& tuning) {
  check_read_options(options);
  ParsedGraph parsed = parse_text(context, path, std::move(source), options, tuning);
  if (!options.weighting) {
    return std::move(parsed.builder)
        .finish(std::move(parsed.report), {options.min_weight, options.max_weight});
  }
  try {
    return std::move(parsed.builder)
        .finish_with_costs(std::move(parsed.report), *options.weighting);
  } catch (const UsageError& error) {
    // The weighting was checked before reading, so the fault is in the file's weights.
    throw InputError(fmt::format("{}: {}", input_name(path), error.what()));
  }
}

WeightedRecords parse_weighted_records(Context& context, const std::filesystem::path& path,
                                       SourcePtr source, const ReadOptions& options) {
  check_read_options(options);
  return parse_text(context, path, std::move(source), options, {}).builder.take_records();
}

SharedFile read_share(Ranks& ranks, const std::filesystem::path& path, const ReadOptions& options,
                      const RunOptions& run, const ParseTuning& tuning) {
  check_read_options(options);
  if (options.min_weight || options.max_weight || options.weighting ||
      options.combine != Combine::kMean) {
    throw NeedsWholeGraph{"the edges have weights"};
  }
  // A pipe can be read only once, so it is not even opened. A missing file is reported below.
  std::error_code ignored;
  if (ranks.any(std::filesystem::is_other(path, ignored)))
    throw NeedsWholeGraph{"the input is a pipe"};
  // If the file is read again, so are its warnings.
  std::vector<std::string> warnings;
  RunOptions quiet = run;
  quiet.on_warning = [&warnings](std::string_view text) { warnings.emplace_back(text); };
  Context context(quiet);
  context.set_ranks(&ranks);
  context.progress().stage = "reading";
  ParsedGraph parsed = parse_text(context, path, open_source(context, path), options, tuning);
  for (const std::string& warning : warnings) {
    if (run.on_warning) run.on_warning(warning);
  }
  return std::move(parsed.builder).finish_share(std::move(parsed.report));
}

GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options,
                     const RunOptions& run) {
  check_read_options(options);  // A fault in them comes before one in the path.
  Context context(run);
  context.progress().stage = "reading";
  return parse_graph(context, path, open_source(context, path), options);
}

}  // namespace mmcc
