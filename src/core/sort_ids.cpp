#include "core/sort_ids.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace mmcc {
namespace {

constexpr std::size_t kMaxRanked = 64;
constexpr int kDigitBits = 7;

// An id's place is the number of smaller ones; the compiler counts several places at once.
template <std::size_t kWidth>
void sort_by_rank(std::span<std::uint32_t> ids) {
  std::array<std::int32_t, kWidth> keys{};
  std::array<std::int32_t, kWidth> ranks{};
  std::copy(ids.begin(), ids.end(), keys.begin());
  for (const std::uint32_t id : ids) {
    for (std::size_t i = 0; i < kWidth; ++i) {
      ranks[i] += static_cast<std::int32_t>(id) < keys[i] ? 1 : 0;
    }
  }
  for (std::size_t i = 0; i < ids.size(); ++i) ids[ranks[i]] = static_cast<std::uint32_t>(keys[i]);
}

void sort_by_digits(std::span<std::uint32_t> ids, std::uint32_t limit,
                    std::vector<std::uint32_t>& scratch) {
  constexpr std::uint32_t kMask = (1U << kDigitBits) - 1;
  if (scratch.size() < ids.size()) scratch.resize(ids.size());
  std::span<std::uint32_t> from = ids;
  std::span<std::uint32_t> to(scratch.data(), ids.size());
  for (int shift = 0; shift < static_cast<int>(std::bit_width(limit)); shift += kDigitBits) {
    std::array<std::uint32_t, kMask + 1> places{};
    for (const std::uint32_t id : from) ++places[(id >> shift) & kMask];
    std::uint32_t total = 0;
    for (std::uint32_t& place : places) total += std::exchange(place, total);
    for (const std::uint32_t id : from) to[places[(id >> shift) & kMask]++] = id;
    std::swap(from, to);
  }
  if (from.data() != ids.data()) std::copy(from.begin(), from.end(), ids.begin());
}

}  // namespace

void sort_distinct_ids(std::span<std::uint32_t> ids, std::uint32_t limit,
                       std::vector<std::uint32_t>& scratch) {
  if (ids.size() <= 1) return;
  if (ids.size() <= 8) return sort_by_rank<8>(ids);
  if (ids.size() <= 32) return sort_by_rank<32>(ids);
  if (ids.size() <= kMaxRanked) return sort_by_rank<kMaxRanked>(ids);
  sort_by_digits(ids, limit, scratch);
}

}  // namespace mmcc
