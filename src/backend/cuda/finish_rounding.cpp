// The device has cut only clusters that the sequential rule cuts too, so that rule can go on from
// the device's scores and arrive at the same labels.
#include "backend/cuda/finish_rounding.hpp"

#include "rounding/greedy.hpp"

namespace mmcc {
namespace {

struct DownloadedBalls {
  const DeviceBalls& balls;
  const RoundingState& state;

  template <typename Visit>
  void for_each_unclustered(ClassId x, Visit visit) const {
    for (std::uint64_t at = balls.offsets[x]; at < balls.offsets[x + 1]; ++at) {
      const ClassId y = balls.ids[at];
      if (state.remaining[y] != 0) visit(y, state.classes.distance(x, y, balls.differences[at]));
    }
  }

  template <typename Visit>
  void for_each_scored(ClassId x, Visit visit) const {
    for_each_unclustered(
        x, [&](ClassId y, Fraction distance) { visit(y, gain(state.full, distance)); });
  }

  template <typename Visit>
  void for_each_member(ClassId x, Visit visit) const {
    for_each_unclustered(x, [&](ClassId y, Fraction distance) {
      if (within(distance, state.r2)) visit(y);
    });
  }
};

}  // namespace

FinishRounding finish_on_host(Context& context, const Classes& classes, Radii radii) {
  return [&context, &classes, radii](UnfinishedRounding& rounding) {
    RoundingState state(classes, radii);
    std::ranges::copy(rounding.scores, state.scores.begin());
    std::ranges::copy(rounding.remaining, state.remaining.begin());
    std::ranges::copy(rounding.centres, state.centres.begin());
    std::ranges::copy(rounding.centre_scores, state.centre_scores.begin());
    std::vector<ClassId> unclustered;
    for (ClassId x = 0; x < classes.count(); ++x) {
      if (state.remaining[x] != 0) unclustered.push_back(x);
    }
    DownloadedBalls balls{rounding.balls, state};
    Greedy(context, state, balls).run(unclustered);
    std::ranges::copy(state.centres, rounding.centres.begin());
    std::ranges::copy(state.centre_scores, rounding.centre_scores.begin());
  };
}

}  // namespace mmcc
