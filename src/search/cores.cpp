// For a target φ, a hub of degree d needs d − φ neighbours in its cluster. That fixes the cluster's
// size, and so the greatest offset (see partition.hpp) that a member may have. Dropping members
// above that offset until none is left gives a core, as in the lower bound's peeling. If the core
// is large enough, it is trimmed to size by dropping members whom no other needs. The least φ for
// which this works is found by bisection. Each try reads the neighbourhood's edges at most twice,
// so it serves hubs far too large to anneal.
#include "search/cores.hpp"

#include <algorithm>

#include "search/starts.hpp"

namespace mmcc {
namespace {

class Carver {
 public:
  explicit Carver(const Region& region)
      : region_(region),
        labels_(singletons(region.count())),
        taken_(region.count(), false),
        inside_(region.count(), 0),
        offsets_(region.count()) {}

  std::vector<Label> labels() && { return std::move(labels_); }
  std::uint64_t work() const { return work_; }

  // Returns the target that the hub's cluster meets, which is at least the given one.
  std::uint32_t serve(Context& context, Vertex hub, std::uint32_t target) {
    const std::uint32_t degree = region_.sizes[hub] - 1;
    if (taken_[hub] || degree <= target) return target;
    list_candidates(hub);
    // Targets below low have failed, and high works. The first is usually the right one.
    std::uint32_t low = target;
    std::uint32_t high = degree;
    std::vector<Vertex> members;
    for (std::uint64_t reach = 0; low < high && !context.cancelled(); reach = 4 * reach + 3) {
      const auto trial =
          static_cast<std::uint32_t>(low + std::min<std::uint64_t>(reach, (high - low) / 2));
      if (fits(degree, trial)) {
        high = trial;
        members.clear();
        for (const Candidate& each : candidates_) {
          if (inside_[each.vertex] != 0) members.push_back(each.vertex);
        }
      } else {
        low = trial + 1;
      }
      reach = std::min<std::uint64_t>(reach, degree);
    }
    for (const Candidate& each : candidates_) inside_[each.vertex] = 0;
    taken_[hub] = true;
    for (const Vertex v : members) {
      taken_[v] = true;
      labels_[v] = hub;
    }
    return high;
  }

 private:
  struct Candidate {
    std::int32_t links;  // To the other candidates.
    Vertex vertex;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
    auto operator<=>(const Candidate&) const = default;
  };

  // Those with the fewest links come first, since dropping them does the least harm.
  void list_candidates(Vertex hub) {
    candidates_.clear();
    for (const Vertex v : region_.neighbours[hub]) {
      if (taken_[v]) continue;
      inside_[v] = 1;
      candidates_.push_back({0, v});
    }
    for (Candidate& each : candidates_) {
      for (const Vertex w : region_.neighbours[each.vertex]) each.links += inside_[w];
      work_ += region_.neighbours.size(each.vertex) + 1;
    }
    std::ranges::sort(candidates_);
  }

  // Leaves the cluster in inside_.
  bool fits(std::uint32_t degree, std::uint32_t target) {
    const std::int64_t needed = degree - target;
    const std::int64_t limit = std::int64_t{target} - needed - 1;
    std::int64_t kept = std::ssize(candidates_);
    dropped_.clear();
    const auto drop_if_above_limit = [&](Vertex v) {
      if (inside_[v] == 0 || offsets_[v] <= limit) return;
      inside_[v] = 0;
      dropped_.push_back(v);
      --kept;
    };
    for (const auto [links, v] : candidates_) {
      inside_[v] = 1;
      // The vertex itself and the hub are in the cluster too.
      offsets_[v] = static_cast<std::int32_t>(region_.sizes[v]) - 2 * (links + 2);
      drop_if_above_limit(v);
    }
    work_ += candidates_.size();
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
    for (std::size_t next = 0; next < dropped_.size(); ++next) {
      if (kept < needed) return false;
      work_ += region_.neighbours.size(dropped_[next]);
      for (const Vertex w : region_.neighbours[dropped_[next]]) {
        if (inside_[w] == 0) continue;
        offsets_[w] += 2;
        drop_if_above_limit(w);
      }
    }
    const auto is_tight = [&](Vertex w) { return inside_[w] != 0 && offsets_[w] + 2 > limit; };
    for (auto each = candidates_.begin(); each != candidates_.end() && kept > needed; ++each) {
      if (inside_[each->vertex] == 0) continue;
      const auto neighbours = region_.neighbours[each->vertex];
      work_ += neighbours.size();
      if (std::ranges::any_of(neighbours, is_tight)) continue;
      inside_[each->vertex] = 0;
      --kept;
      for (const Vertex w : neighbours) offsets_[w] += 2 * inside_[w];
    }
    return kept == needed;
  }

  const Region& region_;
  std::vector<Label> labels_;
  std::vector<bool> taken_;
  std::vector<std::uint8_t> inside_;  // Zero between hubs.
  std::vector<std::int32_t> offsets_;
  std::vector<Candidate> candidates_;
  std::vector<Vertex> dropped_;
  std::uint64_t work_ = 0;
};

}  // namespace

std::vector<Label> carve_cores(Context& context, const Region& region, std::uint32_t lower,
                               std::uint64_t max_work) {
  std::vector<Vertex> hubs = singletons(region.count());
  std::erase_if(hubs, [&](Vertex u) { return region.sizes[u] - 1 <= lower; });
  std::ranges::stable_sort(hubs, std::greater{}, [&](Vertex u) { return region.sizes[u]; });
  Carver carver(region);
  for (const Vertex hub : hubs) {
    if (carver.work() > max_work || context.cancelled()) break;
    lower = carver.serve(context, hub, lower);
  }
  return std::move(carver).labels();
}

}  // namespace mmcc
