// A clustering that changes one group of vertices at a time.
#pragma once

#include <span>
#include <vector>

#include "search/member_lists.hpp"
#include "search/norms/goal.hpp"

namespace mmcc::norms {

// Some members of one cluster. ids says for each vertex whether it is one, by being equal to id.
struct Group {
  std::span<const Vertex> members;
  const std::uint32_t* ids = nullptr;  // Null for a single vertex.
  std::uint32_t id = 0;

  bool holds(Vertex v) const { return ids == nullptr ? v == members[0] : ids[v] == id; }
};

class State {
 public:
  // The total follows from the movers' own costs. Any other goal needs the cost of each vertex, and
  // a move then takes time for every member of its two clusters.
  State(const CostModel& model, const Solution& start, const Goal& goal)
      : model_(model),
        cap_(goal.cap),
        tracks_costs_(goal.power != 1 || goal.cap != kNoCap),
        labels_(start.labels.begin(), start.labels.end()),
        sizes_(labels_.size() + 1, 0) {
    for (const Label label : labels_) ++sizes_[label];
    for (auto label = static_cast<Label>(sizes_.size()); label-- > 0;) {
      if (sizes_[label] == 0) unused_.push_back(label);
    }
    if (!tracks_costs_) return;
    costs_ = start.costs;
    members_ = MemberLists(labels_.size());
    overdrawn_.assign(sizes_.size(), 0);
    for (Vertex u = 0; u < labels_.size(); ++u) link(u);
  }

  bool tracks_costs() const { return tracks_costs_; }
  std::span<const Label> labels() const { return labels_; }
  Label label(Vertex u) const { return labels_[u]; }
  Label unused_label() const { return unused_.back(); }
  Cost size(Label label) const { return sizes_[label]; }

  // These need it to track costs.
  Cost cost(Vertex u) const { return costs_[u]; }
  bool is_overdrawn(Label label) const { return overdrawn_[label] != 0; }

  // How many members a move between these clusters visits, besides the movers' neighbours. Where
  // unlisted pairs are free, clusters grow huge, but nobody else is affected.
  Cost bystanders(Label from, Label to) const {
    return model_.push() == 0 ? 0 : size(from) + size(to);
  }

  // Calls visit(v, cost) with the cost that each affected member of the two clusters would have
  // after the move. pulls has a zero for each vertex, before and after.
  template <typename Visit>
  void for_each_change(const Group& group, Label to, std::span<Cost> pulls, Visit visit) const {
    const Label from = labels_[group.members[0]];
    const auto movers = static_cast<Cost>(group.members.size());
    for (const Vertex u : group.members) {
      Cost cost = costs_[u] + model_.push() * (size(to) - size(from) + movers);
      model_.for_each_pull(u, [&](Vertex v, Cost pull) {
        if (labels_[v] != to && (labels_[v] != from || group.holds(v))) return;
        pulls[v] += pull;
        cost += labels_[v] == from ? pull : -pull;
      });
      visit(u, cost);
    }
    if (model_.push() == 0) {
      for (const Vertex u : group.members) {
        model_.for_each_pull(u, [&](Vertex v, Cost) {
          const Cost pull = std::exchange(pulls[v], 0);
          if (pull != 0) visit(v, costs_[v] + (labels_[v] == from ? pull : -pull));
        });
      }
      return;
    }
    const Cost pushed = model_.push() * movers;
    members_.for_each(from, [&](Vertex v) {
      if (!group.holds(v)) visit(v, costs_[v] - (pushed - std::exchange(pulls[v], 0)));
    });
    members_.for_each(
        to, [&](Vertex v) { visit(v, costs_[v] + (pushed - std::exchange(pulls[v], 0))); });
  }

  // to is another cluster, or unused_label().
  void move(const Group& group, Label to, std::span<Cost> pulls) {
    const Label from = labels_[group.members[0]];
    if (tracks_costs_) {
      for_each_change(group, to, pulls, [&](Vertex v, Cost cost) {
        overdrawn_[labels_[v]] += (cost > cap_ ? 1 : 0) - (costs_[v] > cap_ ? 1 : 0);
        costs_[v] = cost;
      });
    }
    if (sizes_[to] == 0) unused_.pop_back();
    for (const Vertex u : group.members) {
      if (tracks_costs_) unlink(u);
      labels_[u] = to;
      if (tracks_costs_) link(u);
    }
    sizes_[to] += group.members.size();
    sizes_[from] -= group.members.size();
    if (sizes_[from] == 0) unused_.push_back(from);
  }

 private:
  void link(Vertex u) {
    members_.add(u, labels_[u]);
    overdrawn_[labels_[u]] += costs_[u] > cap_ ? 1 : 0;
  }

  void unlink(Vertex u) {
    members_.remove(u, labels_[u]);
    overdrawn_[labels_[u]] -= costs_[u] > cap_ ? 1 : 0;
  }

  const CostModel& model_;
  Cost cap_;
  bool tracks_costs_;
  Array<Label> labels_;
  Array<std::uint32_t> sizes_;
  std::vector<Label> unused_;
  std::vector<Cost> costs_;
  MemberLists members_;
  std::vector<std::int32_t> overdrawn_;  // How many members of each cluster are above the cap.
};

}  // namespace mmcc::norms
