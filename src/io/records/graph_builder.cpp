// Names are looked up by all threads at once. Only those that were new to a group of batches are
// then numbered by one thread, in file order, so the numbering does not depend on the thread count.
#include "io/records/graph_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cassert>
#include <utility>

#include "core/memory.hpp"
#include "core/memory_plan.hpp"
#include "core/rows.hpp"
#include "graph/from_edges.hpp"
#include "io/records/shared_names.hpp"
#include "io/records/signs.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// How early a name is requested from memory.
constexpr std::size_t kNamesAhead = 32;
// Ids below this index a plain table, however short the file.
constexpr std::size_t kSmallIdTable = 1024;

// So many records or names take little memory beside the fixed allowance.
constexpr std::size_t kAddsPerMemoryCheck = std::size_t{1} << 14;

// While the graph is built: a record and its sorted copy, with room for the list to have grown, or
// its weight and the copies that find its sign; and a vertex's degree and offset.
constexpr std::uint64_t kBuildBytesPerRecord = 16;
constexpr std::uint64_t kBuildBytesPerWeightedRecord = 40;
// With costs: a weighted record, its two arcs while they are sorted, and the entries that stay.
constexpr std::uint64_t kBuildBytesPerCostedRecord = 96;
constexpr std::uint64_t kBuildBytesPerCostedVertex = 48;
constexpr std::uint64_t kBuildBytesPerVertex = 16;

[[noreturn]] void fail_without_weights(std::string_view flag) {
  throw UsageError(fmt::format(
      "{} was given, but no weights were read; --weight names the column or attribute that holds "
      "them",
      flag));
}

std::string describe_range(const WeightRange& range) {
  if (range.min && range.max) return fmt::format("from {} to {}", *range.min, *range.max);
  if (range.max) return fmt::format("at most {}", *range.max);
  return range.min ? fmt::format("at least {}", *range.min) : "above 0";
}

Vertex& end_of(std::span<Edge> edges, std::size_t end) {
  return end % 2 == 0 ? edges[end / 2].u : edges[end / 2].v;
}

std::uint64_t count_self_loops(Context& context, std::span<const Edge> edges) {
  std::atomic<std::uint64_t> total = 0;
  context.run_ranges(edges.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    total += static_cast<std::uint64_t>(std::ranges::count_if(
        edges.subspan(begin, end - begin), [](Edge edge) { return edge.u == edge.v; }));
  });
  return total;
}

// The records that are left once each pair and each self-loop is counted.
std::uint64_t count_duplicates(const GraphFile& file) {
  const ReadReport& report = file.report;
  const std::uint64_t counted = report.self_loops + report.negative_pairs + file.graph.edge_count();
  assert(counted <= report.records);
  return report.records - counted;
}

}  // namespace

void RecordBatch::add(std::string_view first_name, std::string_view second_name) {
  for (const std::string_view name : {first_name, second_name}) {
    keys_.push_back(name_key(name));
    if (is_text_key(keys_.back())) texts_.push_back(name);
  }
}

void RecordBatch::clear() {
  keys_.clear();
  texts_ = {};
  weights_.clear();
  new_names_.clear();
  notes = {};
}

GraphBuilder::GraphBuilder(Context& context, const TextFile& file)
    : context_(&context),
      file_name_(file.name()),
      held_bytes_(file.text().size()),
      index_(kSmallIdTable + file.likely_size() / (2 * sizeof(Vertex))) {}

void GraphBuilder::check_memory() {
  const auto needed = [&](std::uint64_t records) {
    // An array that outgrows its room is held twice for a moment.
    const std::uint64_t listed = sizeof(Edge) * records * (weights_.empty() ? 1 : 2) *
                                 (records <= expected_records_ ? 1 : 2);
    const std::uint64_t built =
        records * (weights_.empty() ? kBuildBytesPerRecord : kBuildBytesPerWeightedRecord) +
        kBuildBytesPerVertex * index_.size();
    return std::max(held_bytes_ + index_.lookup_bytes() + listed, built) + index_.name_bytes();
  };
  const std::uint64_t bytes = needed(edges_.size());
  require_memory(*context_, "reading", bytes, needed(expected_records_));
  if (bytes < checked_bytes_ + kSurelyFreeBytes) return;
  checked_bytes_ = bytes;
  // The list takes half of the estimate, so this stops an endless stream before the system does.
  if (available_memory() > bytes / 4) return;
  throw ResourceError(fmt::format("{}: its first {} records are too many for the available memory",
                                  file_name_, edges_.size()));
}

void GraphBuilder::expect_records(std::size_t count) {
  expected_records_ = count;
  try {
    edges_.reserve(count);
  } catch (const std::bad_alloc&) {
    expected_records_ = 0;  // The guess may be far too high.
  }
}

Vertex GraphBuilder::declare(std::string_view name) {
  if (index_.size() % kAddsPerMemoryCheck == 0) check_memory();
  return index_.add(name_key(name), name);
}

void GraphBuilder::declare_numbered(Vertex count) {
  index_ = NameIndex(0, count);
  check_memory();
}

void GraphBuilder::add_record(Vertex u, Vertex v, std::optional<double> weight) {
  if (weight) {
    weights_.resize(edges_.size(), 1);
    weights_.push_back(*weight);
  }
  edges_.push_back({u, v});
  if (edges_.size() % kAddsPerMemoryCheck == 0) check_memory();
}

void GraphBuilder::weigh_record(std::size_t record, double weight) {
  if (record >= weights_.size()) weights_.resize(record + 1, 1);
  weights_[record] = weight;
}

void GraphBuilder::drop_records(const std::function<bool(Edge)>& unwanted) {
  if (!weights_.empty()) weights_.resize(edges_.size(), 1);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    if (unwanted(edges_[i])) continue;
    if (!weights_.empty()) weights_[kept] = weights_[i];
    edges_[kept++] = edges_[i];
  }
  edges_.resize(kept);
  if (!weights_.empty()) weights_.resize(kept);
}

void GraphBuilder::drop_unlisted_vertices() {
  const VertexNames names = std::exchange(index_, NameIndex(index_.table_limit())).take_names();
  Array<Vertex> renumbered(names.size(), kNoVertex);
  for (std::size_t end = 0; end < 2 * edges_.size(); ++end) {
    Vertex& u = end_of(edges_, end);
    if (renumbered[u] == kNoVertex) renumbered[u] = declare(names[u]);
    u = renumbered[u];
  }
}

void GraphBuilder::combine_records(Combine combine) {
  if (combine == Combine::kMean || edges_.empty()) return;
  // Without weights, a sum counts each pair's records.
  if (weights_.empty() && combine != Combine::kSum) fail_without_weights("--combine");
  weights_.resize(edges_.size(), 1);
  check_memory();
  combine_weights(edges_, weights_, combine);
}

void GraphBuilder::append(std::span<RecordBatch> batches) {
  std::vector<std::size_t> starts{edges_.size()};
  for (const RecordBatch& batch : batches) starts.push_back(starts.back() + batch.keys_.size() / 2);
  edges_.resize(starts.back());
  // A stream has no size to go by, so its table of ids grows with its records.
  if (edges_.size() > index_.table_limit() && !index_.is_counted()) {
    index_.raise_table_limit(2 * edges_.size());
  }
  const auto edges_of = [&](std::size_t i) {
    return std::span(edges_).subspan(starts[i], starts[i + 1] - starts[i]);
  };
  context_->run_tasks(batches.size(),
                      [&](std::size_t i, int) { look_up(batches[i], edges_of(i)); });
  for (std::size_t i = 0; i < batches.size(); ++i) {
    number_new_names(batches[i], edges_of(i));
    if (batches[i].weights_.empty()) continue;
    weights_.reserve(edges_.capacity());
    weights_.resize(starts[i], 1);
    weights_.insert(weights_.end(), batches[i].weights_.begin(), batches[i].weights_.end());
  }
  check_memory();
}

void GraphBuilder::look_up(RecordBatch& batch, std::span<Edge> edges) const {
  const std::span<const NameKey> keys = batch.keys_;
  assert(keys.size() == 2 * edges.size());
  if (batch.texts_.size() == 0) {
    return index_.find_pairs(keys, edges, [&batch](std::size_t end) {
      batch.new_names_.push_back({end, {}});
    });
  }
  index_.find_pairs(keys, edges, [](std::size_t) {});
  confirm_texts(batch, edges);
}

// Each step towards a stored name has a loop of its own, so that its cache misses overlap.
void GraphBuilder::confirm_texts(RecordBatch& batch, std::span<Edge> edges) const {
  const std::span<const NameKey> keys = batch.keys_;
  std::vector<std::string_view> stored;
  stored.reserve(batch.texts_.size());
  for (std::size_t end = 0; stored.size() < batch.texts_.size(); ++end) {
    if (!is_text_key(keys[end])) continue;
    const Vertex vertex = end_of(edges, end);
    stored.push_back(vertex == kNoVertex ? "" : index_.texts()[vertex]);
  }
  Vertex texts_used = 0;
  for (std::size_t end = 0; end < keys.size(); ++end) {
    bool found = end_of(edges, end) != kNoVertex;
    std::string_view text;
    if (is_text_key(keys[end])) {
      if (texts_used + kNamesAhead < stored.size()) {
        __builtin_prefetch(stored[texts_used + kNamesAhead].data());
      }
      text = batch.texts_[texts_used];
      found = text == stored[texts_used++] && found;
    }
    if (!found) batch.new_names_.push_back({end, text});
  }
}

void GraphBuilder::number_new_names(const RecordBatch& batch, std::span<Edge> edges) {
  const auto& names = batch.new_names_;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i + kNamesAhead < names.size()) index_.prefetch(batch.keys_[names[i + kNamesAhead].end]);
    end_of(edges, names[i].end) = index_.add(batch.keys_[names[i].end], names[i].text);
  }
}

void GraphBuilder::keep_positive(Vertex vertex_count, const WeightRange& range,
                                 ReadReport& report) {
  weights_.resize(edges_.size(), 1);
  const bool all_ones = std::ranges::all_of(weights_, [](double weight) { return weight == 1; });
  if (all_ones && !range.is_stated()) return;
  SignedPairs pairs = reduce_to_signs(*context_, vertex_count, edges_, weights_, range);
  edges_ = std::move(pairs.positive);
  report.negative_pairs = pairs.negative_pairs;
  report.conflicting_pairs = pairs.conflicting_pairs;
  context_->warn(fmt::format(
      "weights were reduced to signs: {} pairs are positive (weight {}), {} are negative, and {} "
      "had conflicting records; {}to keep the weights as costs, give --threshold",
      edges_.size(), describe_range(range), pairs.negative_pairs, pairs.conflicting_pairs,
      range.is_stated() ? "" : "--min-weight or --max-weight sets the limit; "));
}

void GraphBuilder::check_memory_for_costs() const {
  require_memory(*context_, "reading",
                 kBuildBytesPerCostedRecord * edges_.size() +
                     kBuildBytesPerCostedVertex * index_.size() + index_.name_bytes());
}

void GraphBuilder::report_records(ReadReport& report) {
  report.weighted = !weights_.empty();
  report.records = record_count();
  report.self_loops = sum_over_parts(count_self_loops(*context_, edges_));
}

std::uint64_t GraphBuilder::sum_over_parts(std::uint64_t mine) const {
  return context_->ranks() == nullptr ? mine : context_->ranks()->sum(mine);
}

Edge GraphBuilder::first_record() const {
  if (context_->ranks() == nullptr) return edges_.front();
  return context_->ranks()
      ->gather(std::vector(edges_.begin(), edges_.begin() + (edges_.empty() ? 0 : 1)))
      .front();
}

void GraphBuilder::join_parts() {
  Ranks& ranks = *context_->ranks();
  if (!ranks.any(!index_.is_counted())) return;
  const VertexNames own = std::exchange(index_, NameIndex(index_.table_limit())).take_names();
  const Array<Vertex> numbers = number_in_turn(*context_, own, index_);
  context_->run_ranges(edges_.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (Edge& edge : std::span(edges_).subspan(begin, end - begin)) {
      edge = {numbers[edge.u], numbers[edge.v]};
    }
  });
  check_memory();
}

SharedFile GraphBuilder::finish_share(ReadReport report) && {
  report_records(report);
  Ranks& ranks = *context_->ranks();
  const auto vertex_count = static_cast<Vertex>(index_.size());
  VertexNames names = take_names();
  if (ranks.rank() != 0) names = {};
  GraphShare share(*context_, ranks, vertex_count, std::move(edges_));
  report.duplicates = report.records - report.self_loops - share.edge_count();
  return {std::move(share), std::move(names), std::move(report)};
}

VertexNames GraphBuilder::take_names() { return std::exchange(index_, NameIndex(0)).take_names(); }

GraphFile GraphBuilder::finish(ReadReport report, const WeightRange& range) && {
  if (range.is_stated() && weights_.empty() && !edges_.empty()) {
    fail_without_weights(range.min ? "--min-weight" : "--max-weight");
  }
  check_memory();
  report_records(report);
  GraphFile file{.graph = {}, .names = take_names(), .report = std::move(report)};
  const auto vertex_count = static_cast<Vertex>(file.names.size());
  if (file.report.weighted) keep_positive(vertex_count, range, file.report);
  weights_ = Array<double>();
  file.graph = graph_from_edges(*context_, vertex_count, std::move(edges_));
  file.report.duplicates = count_duplicates(file);
  return file;
}

WeightedRecords GraphBuilder::take_records() && {
  check_memory_for_costs();
  WeightedRecords records{take_names(), {}};
  records.edges.reserve(edges_.size());
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    records.edges.push_back({edges_[i].u, edges_[i].v, i < weights_.size() ? weights_[i] : 1});
  }
  edges_ = Array<Edge>();
  weights_ = Array<double>();
  return records;
}

GraphFile GraphBuilder::finish_with_costs(ReadReport report, const Weighting& weighting) && {
  check_memory_for_costs();
  report_records(report);
  const auto vertex_count = static_cast<Vertex>(index_.size());
  const PairCounts pairs = count_pairs(*context_, vertex_count, edges_, weights_, weighting);
  const int threads = context_->threads();
  WeightedRecords records = std::move(*this).take_records();
  const Costs costs(vertex_count, records.edges, weighting, threads);
  report.negative_pairs = pairs.listed - costs.graph().edge_count();
  report.conflicting_pairs = pairs.conflicting;
  GraphFile file{costs.graph(), std::move(records.names), std::move(report), costs};
  file.report.duplicates = count_duplicates(file);
  return file;
}

}  // namespace mmcc
