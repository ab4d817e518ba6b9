// Prices the routes from exact counts of their work, and runs the one that is asked for. A route
// that cannot take a job gives way to one that can, since all find the same pairs.
#include "routes.cuh"

#include <algorithm>
#include <numeric>

#include "backend/cuda/prices.hpp"

namespace mmcc::gpu {
namespace {

// cuBLAS needs no index, so it may cost this many times as much as one that does not fit.
constexpr double kMaxCostWithoutIndex = 100;

// cuSPARSE counts in floats.
constexpr std::uint32_t kMaxExactCount = 1U << 24;

std::uint64_t cells_of(std::span<const Block> blocks) {
  std::uint64_t cells = 0;
  for (const Block block : blocks) cells += block.cells();
  return cells;
}

// One product for both sides is the earlier side's.
std::size_t slot_of(Side side) { return side == Side::kLater ? 1 : 0; }

}  // namespace

Routes::Routes(const Stream& stream, const GraphView& graph, const DeviceInput& input)
    : index_(stream, graph, input),
      sizes_(input.sizes.begin(), input.sizes.end()),
      window_begins_(input.window_begins.begin(), input.window_begins.end()),
      rows_{input.rows_begin, input.rows_end},
      estimator_(input.estimator.value_or(Estimator{})),
      limits_{input.tuning.block_bytes, input.poll},
      preferred_(input.tuning.route),
      floats_are_exact_(std::count_if(sizes_.begin(), sizes_.end(), [](std::uint32_t size) {
                          return size > kMaxExactCount;
                        }) < 2) {}

DeviceRoute Routes::preferred() {
  if (!preferred_) preferred_ = cheapest();
  return *preferred_;
}

// cuSPARSE has a product for every wedge and more, so it is priced only where the fused join cannot
// run. The wedges are those that the fused join needs anyway, so pricing adds no wait to it.
DeviceRoute Routes::cheapest() {
  const std::vector<Block> bands = cut_bands(rows_, sizes_, window_begins_);
  const double dense = dense_cost(cells_of(bands), index_.graph().vertex_count);
  double indexed = kIndexCostPerEntry * static_cast<double>(index_.neighbourhoods().tokens.size());
  const DeviceRoute other = usable(DeviceRoute::kFused);
  if (dense <= indexed || other == DeviceRoute::kDense) return DeviceRoute::kDense;
  try {
    if (other == DeviceRoute::kFused) {
      const Wedges& earlier = wedges(Side::kEarlier);
      for (std::uint32_t x = rows_.begin; x < rows_.end; ++x) indexed += earlier.load(x).wedges();
    } else {
      indexed += kCostPerProduct *
                 static_cast<double>(count_products(index_.stream(), index_.neighbourhoods(),
                                                    index_.kept_lists(), bands));
    }
    if (indexed < dense) return other;
  } catch (const Exhausted&) {
    if (dense > kMaxCostWithoutIndex * indexed) throw;
  }
  // The dense blocks can use the memory.
  wedges_ = {};
  sparse_ = {};
  index_.drop_lists();
  return DeviceRoute::kDense;
}

DeviceRoute Routes::usable(DeviceRoute route) const {
  const bool wedges_fit = index_.neighbourhoods().tokens.size() <= kMaxWedgeEntries;
  if (route == DeviceRoute::kDense && dense_supported_) return route;
  if (route == DeviceRoute::kSparse && floats_are_exact_) return route;
  if (wedges_fit) return DeviceRoute::kFused;
  return floats_are_exact_ ? DeviceRoute::kSparse : DeviceRoute::kDense;
}

JoinWork Routes::work() {
  if (usable(DeviceRoute::kFused) != DeviceRoute::kFused)
    throw Unsupported("the graph has too many edges for the GPU's fused join");
  JoinWork work;
  const Wedges& earlier = wedges(Side::kEarlier);
  for (std::uint32_t x = rows_.begin; x < rows_.end; ++x)
    work.wedges_before.push_back(work.wedges_before.back() + earlier.load(x).wedges());
  const std::vector<Block> bands = cut_bands(rows_, sizes_, window_begins_);
  work.products =
      count_products(index_.stream(), index_.neighbourhoods(), index_.kept_lists(), bands);
  work.cells = cells_of(bands);
  return work;
}

// A dense product costs the same whatever its rows hold, so it is not filtered.
PairJob Routes::job(DeviceRoute route, const PairRequest& request) {
  const auto view = [](const TokenRows& rows) {
    return RowsView{rows.offsets.data(), rows.tokens.data()};
  };
  return {index_.graph(),
          request,
          view(index_.neighbourhoods()),
          index_.sampled() ? view(index_.probes()) : RowsView{},
          estimator_,
          route == DeviceRoute::kDense ? FilterView{} : index_.filter()};
}

const Wedges& Routes::wedges(Side side) {
  std::optional<Wedges>& kept = wedges_[slot_of(side)];
  return kept ? *kept : kept.emplace(index_, side, window_begins_);
}

Product& Routes::product(DeviceRoute route, Side side) {
  const bool dense = route == DeviceRoute::kDense;
  const bool later = side == Side::kLater;
  std::unique_ptr<Product>& kept = (dense ? dense_ : sparse_)[slot_of(side)];
  if (kept != nullptr) return *kept;
  kept =
      dense ? make_dense_product(index_.stream(), later ? index_.neighbourhoods() : index_.probes())
            : make_sparse_product(index_.stream(),
                                  later ? index_.neighbourhood_lists() : index_.kept_lists());
  return *kept;
}

template <typename Run>
void Routes::by_library(DeviceRoute route, std::vector<Block> pending, Run run) {
  try {
    run(route, pending);
  } catch (const Unsupported&) {
    if (route != DeviceRoute::kDense || !floats_are_exact_) throw;
    dense_supported_ = false;
    run(DeviceRoute::kSparse, pending);
  }
}

void Routes::lower_triangle(DeviceRoute route, Span rows, const PairRequest& request,
                            PairCollector& collector) {
  route = usable(route);
  if (route == DeviceRoute::kFused) {
    std::vector<std::uint32_t> classes(rows.size());
    std::iota(classes.begin(), classes.end(), rows.begin);
    return run_fused(index_.stream(), wedges(Side::kEarlier), job(route, request), classes, limits_,
                     collector);
  }
  by_library(route, cut_bands(rows, sizes_, window_begins_),
             [&](DeviceRoute library, std::vector<Block>& pending) {
               run_blocks(index_.stream(), product(library, Side::kEarlier), job(library, request),
                          {&index_.neighbourhoods(), nullptr, Side::kEarlier}, window_begins_,
                          limits_, pending, collector);
             });
}

void Routes::whole_balls(std::span<const std::uint32_t> classes, const PairRequest& request,
                         PairCollector& collector) {
  const Stream& stream = index_.stream();
  const DeviceRoute route = usable(preferred());
  if (route == DeviceRoute::kFused) {
    for (const Side side : {Side::kEarlier, Side::kLater})
      run_fused(stream, wedges(side), job(route, request), classes, limits_, collector);
    return;
  }
  const auto chosen = stream.upload(classes);
  const auto run_side = [&](DeviceRoute library, Side side, std::vector<Block>& pending) {
    const PairJob pairs = job(library, request);
    const bool later = side == Side::kLater;
    const TokenRows rows =
        chosen_rows(stream, index_.graph(), later ? index_.probes() : index_.neighbourhoods(),
                    classes, chosen.data(), later ? pairs.filter : FilterView{});
    run_blocks(stream, product(library, side), pairs, {&rows, chosen.data(), side}, window_begins_,
               limits_, pending, collector);
  };
  const auto [least, greatest] = std::minmax_element(classes.begin(), classes.end());
  const auto end = std::upper_bound(window_begins_.begin(), window_begins_.end(), *greatest);
  const Block all{
      {0, static_cast<std::uint32_t>(classes.size())},
      {window_begins_[*least], static_cast<std::uint32_t>(end - window_begins_.begin())}};
  if (index_.sampled() || (route == DeviceRoute::kSparse && index_.has_heavy_tokens())) {
    for (const Side side : {Side::kEarlier, Side::kLater}) {
      by_library(route, {all}, [&](DeviceRoute library, std::vector<Block>& pending) {
        run_side(library, side, pending);
      });
    }
    return;
  }
  by_library(route, {all}, [&](DeviceRoute library, std::vector<Block>& pending) {
    if (library == route) return run_side(library, Side::kBoth, pending);
    // The blocks that cuBLAS left are now filtered, and so need a product for each side.
    std::vector<Block> same = pending;
    run_side(library, Side::kEarlier, pending);
    run_side(library, Side::kLater, same);
  });
}

}  // namespace mmcc::gpu
