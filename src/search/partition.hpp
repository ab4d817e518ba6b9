// A clustering that changes one vertex at a time, at the cost of that vertex's degree.
//
// y(u) = |C(u)| + offset(u), where offset(u) = |N[u]| − 2·|N[u] ∩ C(u)|. A move changes two cluster
// sizes and only the offsets of the mover's neighbours.
#pragma once

#include <cstdint>
#include <span>

#include <cassert>
#include "core/rows.hpp"
#include "mmcc/cluster.hpp"
#include "search/member_lists.hpp"

namespace mmcc {

// New clusters that between them hold all the members of some old ones.
using Patch = std::vector<std::vector<Vertex>>;

class Partition {
 public:
  // Labels are below their count. neighbours(u) is a range of vertices, and size(u) is |N[u]|.
  template <typename Neighbours, typename Size>
  Partition(std::span<const Label> labels, Neighbours neighbours, Size size)
      : labels_(labels.begin(), labels.end()),
        offsets_(labels.size()),
        members_(labels.size()),
        sizes_(labels.size() + 1, 0) {
    for (Vertex u = 0; u < count(); ++u) {
      link(u);
      offsets_[u] = static_cast<std::int32_t>(size(u)) - 2;
      for (const Vertex v : neighbours(u)) offsets_[u] -= labels[v] == labels[u] ? 2 : 0;
    }
    for (Label label = count() + 1; label-- > 0;) {
      if (sizes_[label] == 0) unused_.push_back(label);
    }
  }

  // In parallel, from the counts that the clustering holds. The order of a cluster's members is
  // left to chance, so no result may depend on it.
  Partition(Context& context, const Clustering& clustering);

  // With the clusters numbered in order of their first vertices.
  Clustering clustering(Context& context) const;
  std::uint32_t worst(Context& context) const;

  Vertex count() const { return static_cast<Vertex>(labels_.size()); }
  // Labels run up to count(), so that one is always unused.
  std::span<const Label> labels() const { return labels_; }
  Label label(Vertex u) const { return labels_[u]; }
  Label unused_label() const { return unused_.back(); }
  std::int32_t size(Label label) const { return sizes_[label]; }
  const std::int32_t* sizes() const { return sizes_.data(); }
  std::int32_t offset(Vertex u) const { return offsets_[u]; }
  const std::int32_t* offsets() const { return offsets_.data(); }
  std::uint32_t disagreements(Vertex u) const {
    return static_cast<std::uint32_t>(sizes_[labels_[u]] + offsets_[u]);
  }

  template <typename Visit>
  void for_each_member(Label label, Visit visit) const {
    members_.for_each(label, visit);
  }

  // to is another cluster, or unused_label().
  void move(Vertex u, std::span<const Vertex> neighbours, Label to) {
    const Label from = labels_[u];
    assert(from != to && (sizes_[to] > 0 || to == unused_label()));
    std::int32_t own = 0;
    for (const Vertex v : neighbours) {
      const std::int32_t change =
          2 * (static_cast<int>(labels_[v] == from) - static_cast<int>(labels_[v] == to));
      offsets_[v] += change;
      own += change;
    }
    offsets_[u] += own;
    if (sizes_[to] == 0) take_unused_label();
    relink(u, to);
    if (sizes_[from] == 0) release(from);
  }

  // The parts of move(), for many moves at once that share no cluster. Each part must end for all
  // of them before the next begins. The first and the third may run in parallel.
  void shift_offsets(Vertex u, std::span<const Vertex> neighbours, Label to) {
    const Label from = labels_[u];
    for (const Vertex v : neighbours) {
      if (labels_[v] != from && labels_[v] != to) continue;
      const std::int32_t change = labels_[v] == from ? 2 : -2;
      offsets_[v] += change;
      offsets_[u] += change;
    }
  }
  Label take_unused_label() {
    const Label label = unused_.back();
    unused_.pop_back();
    return label;
  }
  void relink(Vertex u, Label to) {
    unlink(u);
    labels_[u] = to;
    link(u);
  }
  void release(Label emptied) { unused_.push_back(emptied); }

 private:
  void link(Vertex u) {
    members_.add(u, labels_[u]);
    ++sizes_[labels_[u]];
  }

  void unlink(Vertex u) {
    members_.remove(u, labels_[u]);
    --sizes_[labels_[u]];
  }

  Array<Label> labels_;
  Array<std::int32_t> offsets_;
  MemberLists members_;
  Array<std::int32_t> sizes_;
  Array<Label> unused_;
};

}  // namespace mmcc
