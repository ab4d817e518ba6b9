// The dense route (Theorem 1 of the paper): the product A·A on bit rows, one tile at a time.
// Only tiles below the diagonal and inside the degree window are counted.
#include <array>
#include <bit>
#include <cassert>

#include "metric/join/bit_rows.hpp"
#include "metric/join/join.hpp"

namespace mmcc {
namespace {

// The panels of one task stay in the second-level cache while the others stream past.
constexpr std::size_t kTaskBytes = std::size_t{128} << 10;
constexpr std::size_t kMaxTaskPanels = 8;
// With fewer, a panel that streams past would be used only once.
constexpr std::size_t kMinTaskPanels = 2;

// Appends to near[i] the classes of panel b that are near row i of panel a, and before it.
void join_panels(const JoinTask& task, const BitRows& rows, TileKernel kernel, std::size_t a,
                 std::size_t b, std::vector<NearClass>* near) {
  // The bits 8i + j with j < i.
  constexpr std::uint64_t kBelowDiagonal = 0x7f3f1f0f07030100;
  std::array<std::uint64_t, kPanelRows * kPanelRows> counts;
  std::uint64_t reached = kernel(rows.panel(a), rows.panel(b), rows.words(), counts.data());
  if (a == b) reached &= kBelowDiagonal;
  for (; reached != 0; reached &= reached - 1) {
    const auto cell = static_cast<std::size_t>(std::countr_zero(reached));
    const auto x = static_cast<ClassId>(a * kPanelRows + cell / kPanelRows);
    const auto y = static_cast<ClassId>(b * kPanelRows + cell % kPanelRows);
    const std::uint32_t difference = difference_of(task.classes.sizes[x], task.classes.sizes[y],
                                                   static_cast<std::uint32_t>(counts[cell]));
    if (within(task.classes.distance(x, y, difference), task.radius)) {
      near[cell / kPanelRows].push_back({y, difference});
    }
  }
}

}  // namespace

void dense_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  assert(rows.begin < rows.end);
  const BitRows bits(context, task);
  const TileKernel kernel = tile_kernel(task.tuning.instructions);
  const std::size_t panel_bytes = bits.words() * kPanelRows * sizeof(std::uint64_t);
  const std::size_t grain = std::clamp(kTaskBytes / panel_bytes, kMinTaskPanels, kMaxTaskPanels);
  const std::size_t end_panel = (rows.end + kPanelRows - 1) / kPanelRows;
  // The last panels are compared with the most others, so they go first.
  run_rows(context, task, end_panel - rows.begin / kPanelRows, grain,
           [&](std::size_t begin, std::size_t end, int worker) {
             const std::size_t first = end_panel - end;
             const std::size_t last = end_panel - begin;
             const auto base = static_cast<ClassId>(first * kPanelRows);
             std::array<std::vector<NearClass>, kMaxTaskPanels * kPanelRows> near;
             for (std::size_t b = task.classes.window_begin(base, task.radius) / kPanelRows;
                  b < last; ++b) {
               for (std::size_t a = std::max(first, b); a < last; ++a) {
                 join_panels(task, bits, kernel, a, b, &near[(a - first) * kPanelRows]);
               }
             }
             for (ClassId x = std::max(base, rows.begin); x < rows.end && x < last * kPanelRows;
                  ++x) {
               if (!near[x - base].empty()) sink(x, near[x - base], worker);
             }
           });
}

}  // namespace mmcc
