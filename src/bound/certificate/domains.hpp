// The choices that each vertex still has at one node of a proof. With k clusters open, choice c < k
// is cluster c, and choice k is none of them.
//
// Only the vertices that a deduction has singled out are listed. Any other vertex has choice k, and
// has choice c as long as its closed neighbourhood is no larger than a cap that is kept for c. So a
// deduction about all the distant vertices costs one assignment. A trail undoes every change.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "mmcc/graph.hpp"

namespace mmcc::checker {

// Bit c is choice c. The bits above k equal bit k in the outer tree, so that opening a cluster
// splits "none" in two without a change to any vertex.
using Choices = std::uint64_t;

inline constexpr unsigned kMaxClusters = std::numeric_limits<Choices>::digits - 1;
inline constexpr std::int64_t kNoCap = std::numeric_limits<std::int64_t>::max();

constexpr Choices only(unsigned choice) { return Choices{1} << choice; }

class Domains {
 public:
  struct Mark {
    std::size_t changes;
    std::size_t cap_changes;
    unsigned clusters;
    bool refuted;
  };

  explicit Domains(const Graph& graph) : graph_(graph), choices_(graph.vertex_count(), kUnlisted) {}

  unsigned clusters() const { return clusters_; }
  void open_cluster() { ++clusters_; }  // Only while there are fewer than kMaxClusters.

  // Whether no clustering fits this node. The choices then mean nothing.
  bool refuted() const { return refuted_; }
  void refute() { refuted_ = true; }

  std::int64_t size(Vertex u) const { return std::int64_t{graph_.degree(u)} + 1; }
  std::span<const Vertex> listed() const { return listed_; }

  bool allows(Vertex u, unsigned choice) const {
    return choices_[u] == kUnlisted ? size(u) <= caps_[choice] : (choices_[u] & only(choice)) != 0;
  }

  Choices choices(Vertex u) const { return with_high_bits(u) & every_choice(); }

  // Lists u, and takes from it the choices that are not in kept.
  void keep(Vertex u, Choices kept) {
    const Choices left = with_high_bits(u) & kept;
    if ((left & every_choice()) == 0) return refute();
    if (left == choices_[u]) return;
    if (choices_[u] == kUnlisted) listed_.push_back(u);
    changes_.push_back({u, choices_[u]});
    choices_[u] = left;
  }

  // Takes the choice from every vertex u for which fits(u) is false. For a vertex that is not in
  // near, fits(u) must say whether size(u) <= cap. For the choice "none", cap must be kNoCap.
  template <typename Fits>
  void filter(unsigned choice, std::span<const Vertex> near, std::int64_t cap, Fits fits) {
    for (const Vertex u : near) {
      if (!allows(u, choice)) continue;
      if (!fits(u)) {
        keep(u, ~only(choice));
      } else if (size(u) > cap) {
        keep(u, ~Choices{0});  // Listed, it is safe from the new cap.
      }
    }
    if (cap == kNoCap) return;
    for (const Vertex u : listed_) {
      if (allows(u, choice) && !fits(u)) keep(u, ~only(choice));
    }
    if (cap >= caps_[choice]) return;
    cap_changes_.push_back({choice, caps_[choice]});
    caps_[choice] = cap;
  }

  Mark mark() const { return {changes_.size(), cap_changes_.size(), clusters_, refuted_}; }

  void undo(const Mark& mark) {
    for (; changes_.size() > mark.changes; changes_.pop_back()) {
      choices_[changes_.back().vertex] = changes_.back().before;
      if (changes_.back().before == kUnlisted) listed_.pop_back();
    }
    for (; cap_changes_.size() > mark.cap_changes; cap_changes_.pop_back()) {
      caps_[cap_changes_.back().cluster] = cap_changes_.back().before;
    }
    clusters_ = mark.clusters;
    refuted_ = mark.refuted;
  }

 private:
  struct Change {
    Vertex vertex;
    Choices before;
  };
  struct CapChange {
    unsigned cluster;
    std::int64_t before;
  };

  // Free for this use, since a vertex with no choice refutes the node and is not stored.
  static constexpr Choices kUnlisted = 0;

  Choices every_choice() const { return ~Choices{0} >> (kMaxClusters - clusters_); }

  Choices with_high_bits(Vertex u) const {
    if (choices_[u] != kUnlisted) return choices_[u];
    Choices left = ~Choices{0};
    for (unsigned c = 0; c < clusters_; ++c) {
      if (size(u) > caps_[c]) left &= ~only(c);
    }
    return left;
  }

  const Graph& graph_;
  std::vector<Choices> choices_;
  std::vector<Vertex> listed_;
  std::vector<std::int64_t> caps_ = std::vector<std::int64_t>(kMaxClusters + 1, kNoCap);
  std::vector<Change> changes_;
  std::vector<CapChange> cap_changes_;
  unsigned clusters_ = 0;
  bool refuted_ = false;
};

}  // namespace mmcc::checker
