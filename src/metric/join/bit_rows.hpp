// Each class's closed neighbourhood as bits, in the panels that the tile kernels read.
#pragma once

#include <algorithm>

#include "metric/join/join.hpp"

namespace mmcc {

class BitRows {
 public:
  BitRows(Context& context, const JoinTask& task)
      : words_((task.graph.vertex_count() + std::size_t{63}) / 64),
        panels_((task.classes.count() + kPanelRows - 1) / kPanelRows),
        bits_(panels_ * kPanelRows * words_),
        quotas_(panels_ * kPanelRows, kUnreachable) {
    context.run_ranges(panels_, kPanelsPerTask, [&](std::size_t begin, std::size_t end, int) {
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
  // Filling one panel is too little work for a task.
  static constexpr std::size_t kPanelsPerTask = 8;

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

}  // namespace mmcc
