// A few vertices pinned to clusters, and where that lets every other vertex go.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc::exact {

// With k open clusters, bit c < k says that a vertex may be in cluster c, and bit k that it may be
// in none of them.
using Domain = std::uint32_t;
inline constexpr std::uint32_t kMaxClusters = 30;

constexpr Domain only(std::uint32_t cluster) { return Domain{1} << cluster; }
constexpr bool allows(Domain domain, std::uint32_t cluster) { return (domain >> cluster & 1) != 0; }
constexpr bool is_open(Domain domain) { return (domain & (domain - 1)) != 0; }
constexpr std::uint32_t first_of(Domain domain) { return std::countr_zero(domain); }

struct Choice {
  Vertex vertex;
  std::uint32_t cluster;
};

struct Known {
  Vertex vertex;
  Domain domain;
  // No more of its neighbours than this are outside the core and yet may join a cluster.
  std::uint32_t loose = 0;
};

using VertexSet = std::unordered_set<Vertex>;

// One thread's scratch space, and its count of work. A unit of work is about a processor cycle.
struct alignas(64) Workspace {
  static constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

  explicit Workspace(Context& owner) : context(&owner) {}

  void fit(const Graph& graph) {
    places.resize(graph.vertex_count(), kNowhere);
    tallies.resize(graph.vertex_count(), 0);
  }

  Context* context;                   // A workspace is not fit for use after Interrupted.
  std::vector<std::uint32_t> places;  // kNowhere between uses.
  std::vector<std::int32_t> tallies;  // 0 between uses.
  std::uint64_t work = 0;
};

// For following an edge to an array over the vertices.
inline constexpr std::uint64_t kWorkPerEdge = 5;

class Pinning {
 public:
  // Each cluster up to the highest has a pin. The vertices in taken, which must outlive this, have
  // clusters elsewhere; with any of those, a refutation proves nothing about the graph.
  Pinning(const Graph& graph, std::uint32_t target, std::vector<Choice> pins, Workspace& workspace,
          const VertexSet* taken = nullptr);

  const Graph& graph() const { return graph_; }
  std::uint32_t target() const { return target_; }
  const std::vector<Choice>& pins() const { return pins_; }
  std::uint32_t clusters() const { return static_cast<std::uint32_t>(largest_.size()); }
  Domain none() const { return only(clusters()); }

  // Whether peeling has left a pin with nowhere to go. Nothing below applies then.
  bool refuted() const { return refuted_; }

  // Any other vertex could stay alone, so only a cluster that it joins can overdraw it.
  bool is_heavy(Vertex v) const { return graph_.degree(v) > target_; }

  Domain domain(Vertex v) const;

  // The vertices that are likely to matter: the pins, those likely to join them, and the heavy ones
  // that those could overdraw.
  const std::vector<Known>& core() const { return core_; }

 private:
  Domain far_domain(Vertex v) const;
  void peel(std::vector<Known>& nearby, Workspace& workspace) const;
  void choose_core(std::span<const Known> nearby, Workspace& workspace);

  const Graph& graph_;
  std::uint32_t target_;
  std::vector<Choice> pins_;
  const VertexSet* taken_;
  std::vector<std::uint64_t> largest_;  // Of each cluster's pins' closed neighbourhoods.
  std::vector<Known> exceptions_;       // To far_domain(), in vertex order.
  std::vector<Known> core_;
  bool refuted_ = false;
};

}  // namespace mmcc::exact
