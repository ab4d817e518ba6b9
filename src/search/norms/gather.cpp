#include "search/norms/gather.hpp"

namespace mmcc::norms {
namespace {

struct Recruit {
  Cost change;  // To the cost of the vertex that takes it.
  Cost base;
  Vertex vertex;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Recruit&) const = default;
};

}  // namespace

std::vector<Label> gather_to_cap(const CostModel& model, const Solution& start, Cost cap) {
  std::vector<Label> labels = start.labels;
  std::vector<Cost> sizes(labels.size() + 1);
  std::vector<bool> claimed(labels.size());
  std::vector<std::pair<Cost, Vertex>> overdrawn;
  for (Vertex u = 0; u < model.count(); ++u) {
    ++sizes[labels[u]];
    claimed[u] = start.costs[u] > cap;
    if (claimed[u]) overdrawn.emplace_back(-start.costs[u], u);
  }
  std::ranges::sort(overdrawn);
  std::vector<Recruit> recruits;
  for (const auto& each : overdrawn) {
    const Label label = labels[each.second];
    Cost cost = model.base(each.second) + model.push() * (sizes[label] - 1);
    recruits.clear();
    model.for_each_pull(each.second, [&](Vertex v, Cost pull) {
      if (labels[v] == label) {
        cost -= pull;
        claimed[v] = true;
      } else if (!claimed[v] && pull > model.push()) {
        recruits.push_back({model.push() - pull, model.base(v), v});
      }
    });
    std::ranges::sort(recruits, std::less{});
    for (const Recruit& recruit : recruits) {
      if (cost <= cap) break;
      cost += recruit.change;
      --sizes[std::exchange(labels[recruit.vertex], label)];
      ++sizes[label];
      claimed[recruit.vertex] = true;
    }
  }
  return labels;
}

}  // namespace mmcc::norms
