// A frame is built afresh for each node. That costs a pass over the edges of its vertices, and in
// return every vector holds only what is still open there, and a waiting node needs no matrix.
#include "bound/exact/frame.hpp"

#include "graph/traverse.hpp"

namespace mmcc::exact {
namespace {

// In each of the two matrices. It keeps a thread within its share of the memory limit.
constexpr std::uint64_t kMaxCells = std::uint64_t{4} << 20;

constexpr float kNeverBinds = -1e9F;
constexpr std::uint64_t kCellsClearedPerWork = 8;
constexpr std::uint64_t kWorkPerKnown = 30;

std::uint32_t padded(std::uint32_t count) { return (count / Frame::kLanes + 1) * Frame::kLanes; }

}  // namespace

Frame::Frame(const Pinning& pins, const Node& node, Workspace& space)
    : pinning(pins), workspace(space), clusters(pins.clusters()) {
  workspace.fit(pinning.graph());
  number(node);
  column_span = padded(columns);
  span = padded(count);
  fits_ = std::uint64_t{column_span} * span <= kMaxCells;
  if (fits_) link();
}

Frame::~Frame() {
  for (const Known each : known) workspace.places[each.vertex] = Workspace::kNowhere;
}

void Frame::number(const Node& node) {
  // A vertex in the basis stays a column until the simplex has pivoted it out.
  enum Role : std::int32_t { kLeftOut, kHasRow, kColumn };
  std::vector<std::int32_t>& roles = workspace.tallies;
  known.reserve(node.known.size());
  for (const auto [v, domain, loose] : node.known) {
    const bool has_row = domain != pinning.none() || pinning.is_heavy(v);
    roles[v] = is_open(domain) ? kColumn : has_row ? kHasRow : kLeftOut;
  }
  for (const Choice basic : node.basics) roles[basic.vertex] = kColumn;
  for (const Role role : {kColumn, kHasRow, kLeftOut}) {
    for (const Known each : node.known) {
      if (roles[each.vertex] != role) continue;
      workspace.places[each.vertex] = static_cast<std::uint32_t>(known.size());
      known.push_back(each);
    }
    if (role == kColumn) columns = static_cast<std::uint32_t>(known.size());
    if (role == kHasRow) count = static_cast<std::uint32_t>(known.size());
  }
  for (const Known each : known) roles[each.vertex] = 0;
  workspace.work += kWorkPerKnown * known.size();
}

void Frame::link() {
  const Graph& graph = pinning.graph();
  const auto target = static_cast<float>(pinning.target());
  to_columns_.assign(std::size_t{count} * column_span, 0);
  to_all_.assign(std::size_t{columns} * span, 0);
  inside_base.assign(span, kNeverBinds);
  outside_base.assign(span, kNeverBinds);
  settled_sizes.assign(clusters, 0);
  settled_near.assign(std::size_t{clusters} * span, 0);
  for (std::uint32_t v = 0; v < count; ++v) {
    const auto [vertex, domain, loose] = known[v];
    inside_base[v] = static_cast<float>(graph.degree(vertex) + 1) - target;
    if (pinning.is_heavy(vertex)) outside_base[v] = -target;
    const auto for_each_beside = [&, vertex = vertex](auto visit) {
      for_each_closed(graph, vertex, [&](Vertex w) {
        if (place(w) < count) visit(place(w));
      });
      workspace.work += kWorkPerEdge * graph.degree(vertex);
    };
    if (v < columns) {
      for_each_beside([&](std::size_t w) {
        to_all_[std::size_t{v} * span + w] = 1;
        to_columns_[w * column_span + v] = 1;
      });
    } else if (domain != pinning.none()) {
      const std::size_t c = first_of(domain);
      ++settled_sizes[c];
      for_each_beside([&](std::size_t w) { ++settled_near[c * span + w]; });
    }
  }
  workspace.work += (to_columns_.size() + to_all_.size()) / kCellsClearedPerWork;
}

}  // namespace mmcc::exact
