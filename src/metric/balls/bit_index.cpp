// Balls by AND + popcount, for a dense graph under the exact metric. The chosen classes are copied
// into one panel, which is compared with all the others, so eight balls cost as much as one. Panels
// whose classes are all forgotten are skipped.
#include <array>
#include <bit>

#include "metric/balls/ball_index.hpp"
#include "metric/join/bit_rows.hpp"

namespace mmcc {
namespace {

class BitIndex final : public BallIndex {
 public:
  BitIndex(Context& context, const JoinTask& task)
      : classes_(task.classes),
        bits_(context, task),
        kernel_(tile_kernel(task.tuning.instructions)),
        live_rows_((task.classes.count() + kPanelRows - 1) / kPanelRows, 0xff) {}

  void find(std::span<const ClassId> classes, Fraction radius, int worker,
            const PairSink& sink) override {
    for (std::size_t at = 0; at < classes.size(); at += kPanelRows) {
      const auto chosen = classes.subspan(at, std::min(kPanelRows, classes.size() - at));
      const auto balls = find_together(chosen, radius);
      for (std::size_t i = 0; i < chosen.size(); ++i) {
        if (!balls[i].empty()) sink(chosen[i], balls[i], worker);
      }
    }
  }

  void forget(std::span<const ClassId> classes) override {
    for (const ClassId x : classes) live_rows_[x / kPanelRows] &= ~(1U << x % kPanelRows);
  }

 private:
  std::array<std::vector<NearClass>, kPanelRows> find_together(std::span<const ClassId> chosen,
                                                               Fraction radius) const {
    Array<std::uint64_t> words(bits_.words() * kPanelRows, 0);
    alignas(64) std::array<std::uint64_t, kPanelRows> quotas{};
    std::uint64_t first_cells = 0;  // Of each row in use.
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      const Panel home = bits_.panel(chosen[i] / kPanelRows);
      const std::size_t row = chosen[i] % kPanelRows;
      for (std::size_t at = 0; at < words.size(); at += kPanelRows)
        words[at + i] = home.words[at + row];
      quotas[i] = home.quotas[row];
      first_cells |= std::uint64_t{1} << kPanelRows * i;
    }
    std::array<std::vector<NearClass>, kPanelRows> balls;
    std::array<std::uint64_t, kPanelRows * kPanelRows> counts;
    for (std::size_t b = classes_.window_begin(std::ranges::min(chosen), radius) / kPanelRows;
         b < live_rows_.size(); ++b) {
      if (live_rows_[b] == 0) continue;
      std::uint64_t reached =
          kernel_({words.data(), quotas.data()}, bits_.panel(b), bits_.words(), counts.data());
      for (reached &= first_cells * live_rows_[b]; reached != 0; reached &= reached - 1) {
        const auto cell = static_cast<std::size_t>(std::countr_zero(reached));
        const ClassId x = chosen[cell / kPanelRows];
        const auto y = static_cast<ClassId>(b * kPanelRows + cell % kPanelRows);
        const std::uint32_t difference = difference_of(classes_.sizes[x], classes_.sizes[y],
                                                       static_cast<std::uint32_t>(counts[cell]));
        if (y != x && within(classes_.distance(x, y, difference), radius))
          balls[cell / kPanelRows].push_back({y, difference});
      }
    }
    return balls;
  }

  const Classes& classes_;
  BitRows bits_;
  TileKernel kernel_;
  std::vector<std::uint8_t> live_rows_;  // For each panel, a bit for each class not forgotten.
};

}  // namespace

std::unique_ptr<BallIndex> make_bit_index(Context& context, const JoinTask& task) {
  return std::make_unique<BitIndex>(context, task);
}

}  // namespace mmcc
