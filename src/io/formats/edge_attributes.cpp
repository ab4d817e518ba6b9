// Only the kind and the number of each value are kept, not its text.
#include "io/formats/edge_attributes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/common/printable.hpp"
#include "io/records/column_titles.hpp"
#include "io/text/numbers.hpp"

namespace mmcc {
namespace {

std::string_view without_space(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

bool is_number_value(const CellValue& value) { return value.kind == CellValue::Kind::kNumber; }

}  // namespace

void EdgeAttributes::add_edge(std::span<const Attribute> attributes) {
  const std::size_t edge = edges_++;
  const bool weight_is_open = job_.options.weight.empty() && !job_.options.ignore_weights;
  for (const Attribute& attribute : attributes) {
    const std::string_view text = without_space(attribute.text);
    if (!attribute.is_weight || !weight_is_open) {
      const auto [known, is_new] = column_of_.try_emplace(attribute.name, columns_.size());
      if (is_new) columns_.push_back({attribute.name});
      if (text.empty()) continue;
      columns_[known->second].entries.push_back({edge, cell_value(text), attribute.place});
    } else if (!text.empty()) {
      const std::optional<double> weight = parse_weight(text);
      if (!weight) {
        throw ParseError(attribute.place, "expected a number as the weight; got " + excerpt(text));
      }
      if (own_weight_.entries.empty()) own_weight_.name = attribute.name;
      own_weight_.entries.push_back({edge, {CellValue::Kind::kNumber, *weight}, attribute.place});
    }
  }
}

const EdgeAttributes::Column* EdgeAttributes::choose_weight() const {
  if (!own_weight_.entries.empty()) return &own_weight_;
  if (job_.options.ignore_weights) return nullptr;
  std::vector<std::string> names;
  for (const Column& column : columns_) names.push_back(column.name);
  if (const std::string& wanted = job_.options.weight; !wanted.empty()) {
    if (const auto found = find_titled(names, wanted)) return &columns_[*found];
    job_.file.fail(fmt::format("no edge has the attribute {} given in --weight{}{}",
                               excerpt(wanted), names.empty() ? "" : "; they have ",
                               excerpts(names)));
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::vector<Entry>& entries = columns_[i].entries;
    if (entries.empty() || !std::ranges::all_of(entries, is_number_value, &Entry::value)) {
      names[i].clear();
    }
  }
  const auto usual = find_weight_title(names);
  return usual ? &columns_[*usual] : nullptr;
}

void EdgeAttributes::use_weights(const Column& column, ParsedGraph& parsed) const {
  const bool has_numbers = std::ranges::any_of(column.entries, is_number_value, &Entry::value);
  std::size_t weighed = 0;
  const Entry* before = nullptr;
  for (const Entry& entry : column.entries) {
    if (has_numbers ? !is_number_value(entry.value) : !entry.value.is_word()) {
      throw ParseError(entry.place,
                       fmt::format("expected a number as the weight {}", excerpt(column.name)));
    }
    if (before == nullptr || before->edge != entry.edge) {
      ++weighed;
    } else if (before->value.number != entry.value.number) {
      throw ParseError(entry.place, "two different weights are given");
    }
    parsed.builder.weigh_record(entry.edge, entry.value.number);
    before = &entry;
  }
  parsed.report.weight = column.name;
  const ReadOptions& options = job_.options;
  if (weighed < edges_ && (options.min_weight || options.max_weight || options.weighting)) {
    job_.context.warn(fmt::format("{} of {} edges have no {}, and were given the weight 1",
                                  edges_ - weighed, edges_, excerpt(column.name)));
  }
}

void EdgeAttributes::settle(ParsedGraph& parsed) const {
  const Column* const weight = choose_weight();
  if (weight != nullptr) use_weights(*weight, parsed);
  const std::span<const double> weights = parsed.builder.weights();
  std::vector<UnusedPart> parts;
  for (const Column& column : columns_) {
    if (&column == weight) continue;
    parsed.report.unused.push_back(column.name);
    ValueTally& tally = parts.emplace_back(UnusedPart{column.name}).tally;
    for (const Entry& entry : column.entries) {
      if (entry.edge >= weights.size() || weights[entry.edge] > 0)
        tally.add(entry.value, entry.place);
    }
  }
  review_unused(job_.context, job_.options, {&job_.file, false, parsed.report.weight}, parts);
}

}  // namespace mmcc
