// Finds one class's ball when it is needed, for graphs whose near pairs do not fit in memory.
#pragma once

#include <span>
#include <vector>

#include "graph/traverse.hpp"
#include "metric/meetings.hpp"

namespace mmcc {

class BallFinder {
 public:
  BallFinder(Context& context, const JoinTask& task)
      : task_(task),
        index_(build_token_index(context, task, {0, task.classes.count()}, Omissions())),
        counter_(index_, task.classes.count()),
        entries_(index_.items.size()) {}

  // The other classes within the task's radius. Valid until the next call.
  std::span<const NearClass> find(ClassId x) {
    const Classes& classes = task_.classes;
    const Vertex u = classes.leader(x);
    const std::uint32_t size = classes.sizes[x];
    // A hub's list is skipped while a near class must still turn up in another.
    std::uint32_t threshold = smallest_partner(size, task_.radius);
    walked_.clear();
    skipped_.clear();
    for (const Vertex w : task_.graph.neighbours(u)) {
      const bool skip = threshold > 1 && task_.graph.degree(w) / kHubRatio > size;
      (skip ? skipped_ : walked_).push_back(w);
      threshold -= skip ? 1 : 0;
    }
    ball_.clear();
    for (auto [y, common] : counter_.count(
             u, walked_, {classes.window_begin(x, task_.radius), classes.count()}, threshold)) {
      const Vertex v = classes.leader(y);
      for (const Vertex w : skipped_) common += w == v || adjacent(task_.graph, v, w) ? 1 : 0;
      const std::uint32_t difference = difference_of(size, classes.sizes[y], common);
      if (y != x && within(classes.distance(x, y, difference), task_.radius))
        ball_.push_back({y, difference});
    }
    return ball_;
  }

  // Drops the classes with none remaining from later balls, once searching has cost as much as
  // that will.
  void forget_clustered(std::span<const std::uint32_t> remaining) {
    if (counter_.wedges_seen() - wedges_at_last_drop_ < entries_) return;
    wedges_at_last_drop_ = counter_.wedges_seen();
    for (Vertex w = 0; w < index_.count(); ++w) {
      const std::span<ClassId> list = index_[w];
      const auto live = std::ranges::lower_bound(list, kNoClass);
      std::fill(std::remove_if(list.begin(), live, [&](ClassId y) { return remaining[y] == 0; }),
                live, kNoClass);
    }
  }

 private:
  static constexpr std::uint32_t kHubRatio = 16;

  JoinTask task_;
  Rows<ClassId> index_;
  MeetingCounter counter_;
  std::uint64_t entries_;
  std::uint64_t wedges_at_last_drop_ = 0;
  std::vector<Vertex> walked_;
  std::vector<Vertex> skipped_;
  std::vector<NearClass> ball_;
};

}  // namespace mmcc
