// The processes of one job, which all run the same code, and the two collectives that they need.
//
// A rank may stop at any point, through a time limit, a signal or an error. It then calls leave(),
// which takes the place of its next gather() and makes that gather() throw on the other ranks. So
// no rank waits for one that has gone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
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

// This input or method needs the whole graph on each rank. All ranks throw it together.
struct NeedsWholeGraph {
  std::string cause;

  std::string warning() const { return "every rank holds the whole graph, because " + cause; }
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

  // Sends parcels[r] to rank r, and returns what each rank sent here. Throws as gather() does.
  template <typename T>
  std::vector<std::vector<T>> exchange(const std::vector<std::vector<T>>& parcels) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<std::span<const std::byte>> sent;
    sent.reserve(parcels.size());
    for (const std::vector<T>& parcel : parcels) sent.push_back(std::as_bytes(std::span(parcel)));
    std::vector<std::vector<T>> received(count());
    exchange_bytes(sent, [&received, source = std::size_t{0}](std::size_t bytes) mutable {
      received[source].resize(bytes / sizeof(T));
      return std::as_writable_bytes(std::span(received[source++]));
    });
    return received;
  }

  std::uint64_t sum(std::uint64_t mine) {
    const std::vector<std::uint64_t> all = gather(std::vector{mine});
    return std::reduce(all.begin(), all.end());
  }

  // Whether it holds on any rank.
  bool any(bool mine) { return sum(mine ? 1 : 0) != 0; }

  // Replaces each value by its sum over the ranks, in pieces so that no rank holds all the terms.
  template <typename T, typename Allocator>
  void add_up(std::vector<T, Allocator>& values) {
    constexpr std::size_t kPiece = std::size_t{1} << 16;
    for (std::size_t begin = 0; begin < values.size(); begin += kPiece) {
      const auto piece = std::span(values).subspan(begin, std::min(kPiece, values.size() - begin));
      const auto terms = gather(std::vector(piece.begin(), piece.end()));
      std::ranges::fill(piece, 0);
      for (auto term = terms.begin(); term != terms.end();) {
        for (T& value : piece) value += *term++;
      }
    }
  }

  // Every rank calls this once, last. Returns the note of each.
  virtual std::vector<std::string> leave(std::string_view note) = 0;

  RankUsage& usage() { return usage_; }

 protected:
  using Allocate = std::function<std::span<std::byte>(std::size_t bytes)>;

  virtual void gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) = 0;
  // allocate is called for each sender in turn.
  virtual void exchange_bytes(std::span<const std::span<const std::byte>> parcels,
                              const Allocate& allocate) = 0;

 private:
  RankUsage usage_;
};

}  // namespace mmcc
