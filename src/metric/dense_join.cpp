// The dense route (Theorem 1 of the paper): the product A·A on bit rows, one tile at a time.
// Only tiles below the diagonal and inside the degree window are counted.
#include <array>
#include <bit>

#include "graph/traverse.hpp"
#include "metric/join.hpp"

namespace mmcc {
namespace {

// The panels of one task stay in the second-level cache while the others stream past.
constexpr std::size_t kTaskBytes = std::size_t{128} << 10;
constexpr std::size_t kMaxTaskPanels = 8;

class BitRows {
 public:
  BitRows(Context& context, const JoinTask& task)
      : words_((task.graph.vertex_count() + std::size_t{63}) / 64),
        panels_((task.classes.count() + kPanelRows - 1) / kPanelRows),
        bits_(panels_ * kPanelRows * words_),
        quotas_(panels_ * kPanelRows, kUnreachable) {
    context.run_ranges(panels_, 8, [&](std::size_t begin, std::size_t end, int) {
      std::fill_n(bits_.data() + begin * kPanelRows * words_, (end - begin) * kPanelRows * words_,
                  0);
      const std::size_t last = std::min<std::size_t>(end * kPanelRows, task.classes.count());
      for (auto x = static_cast<ClassId>(begin * kPanelRows); x < last; ++x) fill_row(task, x);
    });
  }

  std::size_t words() const { return words_; }

  Panel panel(std::size_t p) const {
    return {bits_.data() + p * kPanelRows * words_, quotas_.data() + p * kPanelRows};
  }

 private:
  // The quota of the rows that pad the last panel.
  static constexpr std::uint64_t kUnreachable = std::uint64_t{1} << 40;

  void fill_row(const JoinTask& task, ClassId x) {
    std::uint64_t* row = bits_.data() + x / kPanelRows * kPanelRows * words_ + x % kPanelRows;
    // Neighbours are sorted, so a word is built in a register and never read back.
    const Vertex u = task.classes.leader(x);
    std::uint64_t word = 0;
    Vertex place = 0;
    for (const Vertex w : task.graph.neighbours(u)) {
      word = (word & (w / 64 == place ? ~std::uint64_t{0} : 0)) | std::uint64_t{1} << (w % 64);
      place = w / 64;
      row[place * kPanelRows] = word;
    }
    row[u / 64 * kPanelRows] |= std::uint64_t{1} << (u % 64);
    // Rounded down, so that two quotas never add up to more than a near pair shares.
    quotas_[x] = required_common(task.classes.sizes[x], task.radius) - 1;
  }

  std::size_t words_;
  std::size_t panels_;
  Array<std::uint64_t> bits_;
  Array<std::uint64_t> quotas_;
};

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
  const BitRows bits(context, task);
  const TileKernel kernel = tile_kernel(task.tuning.instructions);
  const std::size_t panel_bytes = bits.words() * kPanelRows * sizeof(std::uint64_t);
  const std::size_t grain = std::clamp<std::size_t>(kTaskBytes / panel_bytes, 2, kMaxTaskPanels);
  const std::size_t end_panel = (rows.end + kPanelRows - 1) / kPanelRows;
  // The last panels meet the most others, so they go first.
  context.run_ranges(
      end_panel - rows.begin / kPanelRows, grain,
      [&](std::size_t begin, std::size_t end, int worker) {
        const std::size_t first = end_panel - end;
        const std::size_t last = end_panel - begin;
        const auto base = static_cast<ClassId>(first * kPanelRows);
        std::array<std::vector<NearClass>, kMaxTaskPanels * kPanelRows> near;
        for (std::size_t b = task.classes.window_begin(base, task.radius) / kPanelRows; b < last;
             ++b) {
          for (std::size_t a = std::max(first, b); a < last; ++a) {
            join_panels(task, bits, kernel, a, b, &near[(a - first) * kPanelRows]);
          }
        }
        for (ClassId x = std::max(base, rows.begin); x < rows.end && x < last * kPanelRows; ++x) {
          if (!near[x - base].empty()) sink(x, near[x - base], worker);
        }
      });
}

}  // namespace mmcc
