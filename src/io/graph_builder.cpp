// Names are looked up by all threads at once. Only those that were new to a group of batches are
// then numbered by one thread, in file order, so the numbering does not depend on the thread count.
#include "io/graph_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "core/memory_plan.hpp"
#include "core/rows.hpp"
#include "io/signs.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kNamesAhead = 32;  // Even.
constexpr std::size_t kSmallIdTable = 1024;

constexpr std::size_t kAddsPerMemoryCheck = std::size_t{1} << 14;

// While the graph is built: a record, its two arcs and its two entries, or its weight and the
// copies that find its sign; and a vertex's degree and offsets.
constexpr std::uint64_t kBuildBytesPerRecord = 28;
constexpr std::uint64_t kBuildBytesPerWeightedRecord = 40;
constexpr std::uint64_t kBuildBytesPerVertex = 16;
constexpr std::uint64_t kBytesPerNumberedName = 48;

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
}

GraphBuilder::GraphBuilder(Context& context, std::size_t input_bytes)
    : context_(&context),
      input_bytes_(input_bytes),
      index_(kSmallIdTable + input_bytes / (2 * sizeof(Vertex))) {}

void GraphBuilder::check_memory(std::uint64_t unnamed_vertices) const {
  const auto needed = [&](std::uint64_t records) {
    // An array that outgrows its room is held twice for a moment.
    const std::uint64_t listed = sizeof(Edge) * records * (weights_.empty() ? 1 : 2) *
                                 (records <= expected_records_ ? 1 : 2);
    const std::uint64_t built =
        records * (weights_.empty() ? kBuildBytesPerRecord : kBuildBytesPerWeightedRecord) +
        kBuildBytesPerVertex * index_.names().size();
    return std::max(input_bytes_ + index_.lookup_bytes() + listed, built) + index_.name_bytes() +
           kBytesPerNumberedName * unnamed_vertices;
  };
  require_memory(*context_, "reading", needed(edges_.size()), needed(expected_records_));
}

Vertex GraphBuilder::declare(std::string_view name) {
  if (index_.names().size() % kAddsPerMemoryCheck == 0) check_memory();
  return index_.add(name_key(name), name);
}

void GraphBuilder::declare_numbered(Vertex count) {
  check_memory(count);
  index_ = NameIndex(std::uint64_t{count} + 1);
  for (NameKey id = 1; id <= count; ++id) index_.add(id, {});
}

void GraphBuilder::add_record(Vertex u, Vertex v, std::optional<double> weight) {
  if (weight) {
    weights_.resize(edges_.size(), 1);
    weights_.push_back(*weight);
  }
  edges_.push_back({u, v});
  if (edges_.size() % kAddsPerMemoryCheck == 0) check_memory();
}

void GraphBuilder::append(std::span<RecordBatch> batches) {
  std::vector<std::size_t> starts{edges_.size()};
  for (const RecordBatch& batch : batches) starts.push_back(starts.back() + batch.keys_.size() / 2);
  edges_.resize(starts.back());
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
  for (std::size_t end = 0; end < keys.size(); end += 2) {
    if (end + kNamesAhead < keys.size()) {
      index_.prefetch(keys[end + kNamesAhead]);
      index_.prefetch(keys[end + kNamesAhead + 1]);
    }
    edges[end / 2] = {index_.find_key(keys[end]), index_.find_key(keys[end + 1])};
  }
  if (batch.texts_.size() != 0) {
    confirm_texts(batch, edges);
    return;
  }
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].u == kNoVertex) batch.new_names_.push_back({2 * i, {}});
    if (edges[i].v == kNoVertex) batch.new_names_.push_back({2 * i + 1, {}});
  }
}

// Each step towards a stored name has a loop of its own, so that its cache misses overlap.
void GraphBuilder::confirm_texts(RecordBatch& batch, std::span<Edge> edges) const {
  const std::span<const NameKey> keys = batch.keys_;
  std::vector<std::string_view> stored;
  stored.reserve(batch.texts_.size());
  for (std::size_t end = 0; stored.size() < batch.texts_.size(); ++end) {
    if (!is_text_key(keys[end])) continue;
    const Vertex vertex = end_of(edges, end);
    stored.push_back(vertex == kNoVertex ? "" : index_.names()[vertex]);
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

void GraphBuilder::keep_positive(Vertex vertex_count, std::optional<double> min_weight,
                                 ReadReport& report) {
  weights_.resize(edges_.size(), 1);
  const bool all_ones = std::ranges::all_of(weights_, [](double weight) { return weight == 1; });
  if (all_ones && !min_weight) return;
  SignedPairs pairs = reduce_to_signs(*context_, vertex_count, edges_, weights_, min_weight);
  edges_ = std::move(pairs.positive);
  report.negative_pairs = pairs.negative_pairs;
  report.conflicting_pairs = pairs.conflicting_pairs;
  context_->warn(fmt::format(
      "weights were reduced to signs: {} pairs are positive (mean weight {}), {} are negative, "
      "and {} had conflicting records",
      edges_.size(), min_weight ? fmt::format("at least {}", *min_weight) : "above 0",
      pairs.negative_pairs, pairs.conflicting_pairs));
}

GraphFile GraphBuilder::finish(ReadReport report, std::optional<double> min_weight) && {
  if (min_weight && weights_.empty() && !edges_.empty()) {
    throw UsageError(
        "--min-weight was given, but no weights were read; in a table, --columns names "
        "the column that holds them");
  }
  check_memory();
  report.weighted = !weights_.empty();
  report.separator = std::move(separator_);
  report.columns = std::move(columns_);
  GraphFile file;
  file.report = std::move(report);
  file.names = std::move(index_).take_names();
  index_ = NameIndex(0);
  file.report.records = edges_.size();
  file.report.self_loops = count_self_loops(*context_, edges_);
  const auto vertex_count = static_cast<Vertex>(file.names.size());
  if (file.report.weighted) keep_positive(vertex_count, min_weight, file.report);
  weights_ = Array<double>();
  file.graph = Graph(vertex_count, edges_, context_->threads());
  file.report.duplicates = file.report.records - file.report.self_loops -
                           file.report.negative_pairs - file.graph.edge_count();
  return file;
}

}  // namespace mmcc
