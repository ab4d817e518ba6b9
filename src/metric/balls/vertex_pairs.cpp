#include "metric/balls/vertex_pairs.hpp"

#include <algorithm>

namespace mmcc {

void for_each_vertex_pair(Context& context, const Classes& classes, const BallSource& ball_of,
                          Fraction radius,
                          const std::function<void(std::span<const NearPair>)>& consume) {
  Array<ClassId> class_of(classes.members.items.size());
  for (ClassId x = 0; x < classes.count(); ++x) {
    for (const Vertex u : classes.members[x]) class_of[u] = x;
  }

  std::vector<NearPair> row;
  for (Vertex u = 0; u < class_of.size(); ++u) {
    context.throw_if_cancelled();
    const auto add = [&](ClassId y, Fraction distance) {
      if (!within(distance, radius)) return;
      const auto members = classes.members[y];
      for (auto v = std::ranges::upper_bound(members, u); v != members.end(); ++v) {
        row.push_back({u, *v, distance.denominator - distance.numerator, distance.denominator});
      }
    };
    const ClassId x = class_of[u];
    row.clear();
    add(x, classes.twin_distance(x));
    for (const auto [y, difference] : ball_of(x)) add(y, classes.distance(x, y, difference));
    std::ranges::sort(row, {}, &NearPair::v);
    consume(row);
  }
}

std::uint64_t count_twin_pairs(const Classes& classes, Fraction radius) {
  std::uint64_t pairs = 0;
  for (ClassId x = 0; x < classes.count(); ++x) {
    const std::uint64_t weight = classes.weight(x);
    if (within(classes.twin_distance(x), radius)) pairs += weight * (weight - 1) / 2;
  }
  return pairs;
}

}  // namespace mmcc
