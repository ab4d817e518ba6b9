// Every route finds the same pairs, so the choice between them can rest on a clock without changing
// a result. A trial runs the real code on a few slices of the rows, spread evenly over the work,
// and scales its time up by the exact counts. What is set up once is timed apart and counted once.
#include "backend/cuda/trials.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <numeric>

#include "backend/cuda/prices.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr double kNeverEnds = std::numeric_limits<double>::infinity();

// One part in this many of the work is timed, in this many slices.
constexpr std::uint64_t kSampleStride = 32;
constexpr std::uint64_t kSlices = 4;

// A dense block expands all its columns whatever its height, so a thin one would look too slow.
constexpr ClassId kMinDenseSlice = 512;

// On the CPU, finding a token's list takes about as long as this many wedges.
constexpr double kCpuCostPerToken = 12;

// Until it is timed, a GPU counts as this many cores. This is a guess, not a measurement.
constexpr double kCoresPerDevice = 32;

template <typename Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// They hold some work if there is any, and do not overlap.
std::vector<ClassRange> cut_slices(std::span<const std::uint64_t> before, ClassId min_rows) {
  const auto rows = static_cast<ClassId>(before.size() - 1);
  const std::uint64_t part = before.back() / kSlices;
  const auto row_at = [&](std::uint64_t work) {
    return static_cast<ClassId>(std::ranges::upper_bound(before, work) - before.begin() - 1);
  };
  std::vector<ClassRange> slices;
  for (std::uint64_t i = 0; i < kSlices; ++i) {
    const std::uint64_t middle = i * part + part / 2;
    const ClassId begin = std::max(row_at(middle), slices.empty() ? 0 : slices.back().end);
    if (begin >= rows) break;
    const ClassId end = std::max(row_at(middle + part / kSampleStride), begin + min_rows);
    slices.push_back({begin, std::min(end, rows)});
  }
  return slices;
}

}  // namespace

GpuRoute public_route(DeviceRoute route) {
  if (route == DeviceRoute::kFused) return GpuRoute::kFused;
  return route == DeviceRoute::kSparse ? GpuRoute::kSpgemm : GpuRoute::kGemm;
}

JoinTrials::JoinTrials(Context& context, const JoinTask& task, ResidentGraph& resident)
    : context_(context),
      task_(task),
      tokens_(std::reduce(task.classes.sizes.begin(), task.classes.sizes.end(), 0.0)) {
  index_seconds_ = seconds_of([&] {
    search_ = build_device_search(context, task, resident, {});
    work_ = search_->work();
  });
}

double JoinTrials::price_on_cpu() const {
  const double words = std::ceil(task_.graph.vertex_count() / 64.0);
  const double by_bits =
      static_cast<double>(work_.cells) * words / words_per_wedge(task_.tuning.instructions);
  const auto by_wedges = static_cast<double>(work_.wedges_before.back());
  return (kCpuCostPerToken * tokens_ + std::min(by_bits, by_wedges)) / context_.threads();
}

double JoinTrials::price(DeviceRoute route) const {
  if (route == DeviceRoute::kDense) {
    return dense_cost(work_.cells, task_.graph.vertex_count()) / kCoresPerDevice;
  }
  const double counting = route == DeviceRoute::kFused
                              ? static_cast<double>(work_.wedges_before.back())
                              : kCostPerProduct * static_cast<double>(work_.products);
  return (kIndexCostPerEntry * tokens_ + counting) / kCoresPerDevice;
}

double JoinTrials::seconds_on_cpu(std::optional<double> limit) {
  Context trial({.threads = context_.threads(),
                 .memory_limit = context_.memory_budget(),
                 .on_progress = [&](const Progress&) { return !context_.cancelled(); }});
  trial.set_time_limit(limit);
  RowSample sample{.stride = kSampleStride};
  JoinTask sampled = task_;
  sampled.sample = &sample;
  try {
    const double taken =
        seconds_of([&] { join(trial, sampled, [](ClassId, std::span<const NearClass>, int) {}); });
    return taken + sample.seconds_left_out;
  } catch (const Interrupted&) {
    context_.throw_if_cancelled();
    return kNeverEnds;
  }
}

std::vector<std::uint64_t> JoinTrials::work_before(DeviceRoute route) const {
  const Classes& classes = task_.classes;
  std::vector<std::uint64_t> before{0};
  for (ClassId x = 0; x < classes.count(); ++x) {
    const std::uint64_t own =
        route == DeviceRoute::kDense
            ? x + 1 - classes.window_begin(x, task_.radius)
            : classes.sizes[x] + work_.wedges_before[x + 1] - work_.wedges_before[x];
    before.push_back(before.back() + own);
  }
  return before;
}

double JoinTrials::seconds(DeviceRoute route) {
  const bool dense = route == DeviceRoute::kDense;
  const std::vector<std::uint64_t> before = work_before(route);
  const std::vector<ClassRange> slices = cut_slices(before, dense ? kMinDenseSlice : 1);
  if (slices.empty()) return index_seconds_;
  const auto run = [&](ClassId begin, ClassId end) {
    return seconds_of([&] { search_->count_pairs(route, begin, end); });
  };
  try {
    const double set_up = run(slices[0].end - 1, slices[0].end) + (dense ? 0 : index_seconds_);
    double taken = 0;
    std::uint64_t done = 0;
    for (const auto [begin, end] : slices) {
      taken += run(begin, end);
      done += before[end] - before[begin];
    }
    return set_up + taken * static_cast<double>(before.back()) / static_cast<double>(done);
  } catch (const ResourceError&) {
    // A broken device fails again in its next step, which reports it.
    return kNeverEnds;
  }
}

}  // namespace mmcc
