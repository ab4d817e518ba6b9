// The processes of one job, which all run the same code, and the one collective that they need.
//
// A rank may stop at any point, through a time limit, a signal or an error. It then calls leave(),
// which takes the place of its next gather() and makes that gather() throw on the other ranks. So
// no rank waits for one that has gone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace mmcc {

// One rank's share of a job. Bytes are payload, whatever way the network carries it.
struct RankUsage {
  std::uint64_t near_pairs = 0;  // Of classes; the most held at once.
  std::uint64_t collectives = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_received = 0;
  double join_seconds = 0;
};

class Ranks {
 public:
  virtual ~Ranks() = default;

  virtual std::size_t rank() const = 0;
  virtual std::size_t count() const = 0;

  // Whether this rank does task i of a list that is dealt out in turn.
  bool owns(std::size_t i) const { return i % count() == rank(); }

  // Every rank's items, end to end in rank order. Throws Interrupted if a rank has left.
  template <typename T>
  std::vector<T> gather(const std::vector<T>& mine) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> all;
    gather_bytes(std::as_bytes(std::span(mine)), [&all](std::size_t bytes) {
      all.resize(bytes / sizeof(T));
      return std::as_writable_bytes(std::span(all));
    });
    return all;
  }

  // Whether it holds on any rank.
  bool any(bool mine) {
    const std::vector<int> all = gather(std::vector{static_cast<int>(mine)});
    return std::ranges::find(all, 1) != all.end();
  }

  // Replaces each value by its sum over the ranks, in pieces so that no rank holds all the terms.
  template <typename T>
  void add_up(std::vector<T>& values) {
    constexpr std::size_t kPiece = std::size_t{1} << 14;
    for (std::size_t begin = 0; begin < values.size(); begin += kPiece) {
      const auto piece = std::span(values).subspan(begin, std::min(kPiece, values.size() - begin));
      const auto terms = gather(std::vector(piece.begin(), piece.end()));
      std::ranges::fill(piece, 0);
      for (std::size_t i = 0; i < terms.size(); ++i) piece[i % piece.size()] += terms[i];
    }
  }

  // Every rank calls this once, last. Returns the note of each.
  virtual std::vector<std::string> leave(std::string_view note) = 0;

  RankUsage& usage() { return usage_; }

 protected:
  using Allocate = std::function<std::span<std::byte>(std::size_t bytes)>;

  virtual void gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) = 0;

 private:
  RankUsage usage_;
};

}  // namespace mmcc
