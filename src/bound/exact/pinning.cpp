// Peels with the pair rule of docs/bounds.md, for each pin in turn, until nothing changes. Only the
// vertices within two steps of a pin are looked at. Any other shares nothing with the pins, so its
// degree alone says where it may go, and the cost does not depend on the size of the graph.
#include "bound/exact/pinning.hpp"

#include <algorithm>
#include <cassert>

#include "graph/traverse.hpp"

namespace mmcc::exact {
namespace {

// A vertex beside no pin starts in the core if it is beside one in this many of the likely members.
// The search takes in any other as soon as it matters.
constexpr std::uint32_t kCoreShare = 4;

constexpr std::uint64_t kWorkPerNearby = 60;

}  // namespace

Pinning::Pinning(const Graph& graph, std::uint32_t target, std::vector<Choice> pins,
                 Workspace& workspace, const VertexSet* taken)
    : graph_(graph), target_(target), pins_(std::move(pins)), taken_(taken) {
  for (const auto [v, c] : pins_) {
    largest_.resize(std::max<std::size_t>(largest_.size(), c + 1));
    largest_[c] = std::max<std::uint64_t>(largest_[c], graph.degree(v) + 1);
  }
  assert(clusters() >= 1 && clusters() <= kMaxClusters);
  workspace.fit(graph);
  std::vector<Known> nearby;
  const auto reach = [&](Vertex v) {
    if (workspace.places[v] != Workspace::kNowhere) return;
    workspace.places[v] = static_cast<std::uint32_t>(nearby.size());
    nearby.push_back({v, taken != nullptr && taken->contains(v) ? none() : 2 * none() - 1});
  };
  for (const Choice pin : pins_) for_each_closed(graph, pin.vertex, reach);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
  for (std::size_t i = 0, beside = nearby.size(); i < beside; ++i) {
    for (const Vertex w : graph.neighbours(nearby[i].vertex)) reach(w);
    workspace.work += kWorkPerEdge * graph.degree(nearby[i].vertex);
  }
  for (const auto [v, c] : pins_) nearby[workspace.places[v]].domain &= only(c);
  peel(nearby, workspace);
  refuted_ = std::ranges::any_of(nearby, [](Known each) { return each.domain == 0; });
  if (!refuted_) choose_core(nearby, workspace);
  for (const Known each : nearby) {
    workspace.places[each.vertex] = Workspace::kNowhere;
    if (!refuted_ && each.domain != far_domain(each.vertex)) exceptions_.push_back(each);
  }
  std::ranges::sort(exceptions_, {}, &Known::vertex);
  workspace.work += kWorkPerNearby * nearby.size();
}

void Pinning::peel(std::vector<Known>& nearby, Workspace& workspace) const {
  const std::vector<std::uint32_t>& places = workspace.places;
  std::vector<std::uint32_t> shared;
  for (Domain unsettled = none() - 1; unsettled != 0;) {
    const Domain due = std::exchange(unsettled, 0);
    for (const auto [pin, c] : pins_) {
      if (!allows(due, c)) continue;
      workspace.context->throw_if_cancelled();
      shared.assign(nearby.size(), 0);
      for_each_closed(graph_, pin, [&, c = c](Vertex v) {
        if (!allows(nearby[places[v]].domain, c)) return;
        for_each_closed(graph_, v, [&](Vertex w) { ++shared[places[w]]; });
        workspace.work += kWorkPerEdge * graph_.degree(v);
      });
      for (std::size_t i = 0; i < nearby.size(); ++i) {
        if (!allows(nearby[i].domain, c)) continue;
        const std::uint64_t sizes =
            std::uint64_t{graph_.degree(pin)} + graph_.degree(nearby[i].vertex) + 2;
        if (sizes <= 2 * (std::uint64_t{target_} + shared[i])) continue;
        nearby[i].domain &= ~only(c);
        if (nearby[i].domain == 0) return;
        unsettled |= only(c);
      }
      workspace.work += kWorkPerEdge * nearby.size();
    }
  }
}

void Pinning::choose_core(std::span<const Known> nearby, Workspace& workspace) {
  const std::vector<std::uint32_t>& places = workspace.places;
  std::vector<bool> chosen(nearby.size());
  std::vector<std::uint32_t> hits(nearby.size());
  std::uint32_t members = 0;
  for (const auto [pin, c] : pins_) {
    for_each_closed(graph_, pin, [&, c = c](Vertex v) {
      if (chosen[places[v]] || !allows(nearby[places[v]].domain, c)) return;
      chosen[places[v]] = true;
      ++members;
      for (const Vertex w : graph_.neighbours(v)) ++hits[places[w]];
      workspace.work += kWorkPerEdge * graph_.degree(v);
    });
  }
  for (std::size_t i = 0; i < nearby.size(); ++i) {
    if (taken_ != nullptr && taken_->contains(nearby[i].vertex)) continue;
    const bool likely = nearby[i].domain != none() && hits[i] * kCoreShare * clusters() >= members;
    chosen[i] = chosen[i] || likely || hits[i] > target_;
    if (chosen[i]) core_.push_back(nearby[i]);
  }
  for (Known& each : core_) {
    for (const Vertex w : graph_.neighbours(each.vertex)) {
      const std::uint32_t place = places[w];
      const bool far = place == Workspace::kNowhere;
      if (far ? far_domain(w) != none() : !chosen[place] && nearby[place].domain != none())
        ++each.loose;
    }
    workspace.work += kWorkPerEdge * graph_.degree(each.vertex);
  }
}

Domain Pinning::far_domain(Vertex v) const {
  Domain domain = none();
  if (taken_ != nullptr && taken_->contains(v)) return domain;
  for (std::uint32_t c = 0; c < clusters(); ++c) {
    if (largest_[c] + graph_.degree(v) + 1 <= 2 * std::uint64_t{target_}) domain |= only(c);
  }
  return domain;
}

Domain Pinning::domain(Vertex v) const {
  const auto found = std::ranges::lower_bound(exceptions_, v, {}, &Known::vertex);
  return found != exceptions_.end() && found->vertex == v ? found->domain : far_domain(v);
}

}  // namespace mmcc::exact
