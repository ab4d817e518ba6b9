// Ranks that are threads of one process. None may stop before the others do.
#pragma once

#include <barrier>
#include <functional>
#include <thread>

#include "core/ranks.hpp"

namespace mmcc::test {

class ThreadRanks final : public Ranks {
 public:
  static void run(std::size_t count, const std::function<void(Ranks&)>& body) {
    Board board{std::barrier<>(static_cast<std::ptrdiff_t>(count)), std::vector<Parcels>(count)};
    std::vector<std::jthread> threads;
    threads.reserve(count);
    for (std::size_t rank = 0; rank < count; ++rank) {
      threads.emplace_back([&, rank] {
        ThreadRanks ranks(board, rank);
        body(ranks);
      });
    }
  }

  std::size_t rank() const override { return rank_; }
  std::size_t count() const override { return board_.posted.size(); }
  std::vector<std::string> leave(std::string_view note) override { return {std::string(note)}; }

 private:
  using Parcels = std::span<const std::span<const std::byte>>;
  struct Board {
    std::barrier<> meeting;
    std::vector<Parcels> posted;
  };

  ThreadRanks(Board& board, std::size_t rank) : board_(board), rank_(rank) {}

  void gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) override {
    board_.posted[rank_] = {&mine, 1};
    board_.meeting.arrive_and_wait();
    std::size_t total = 0;
    for (const Parcels parcels : board_.posted) total += parcels[0].size();
    auto out = allocate(total).begin();
    for (const Parcels parcels : board_.posted) out = std::ranges::copy(parcels[0], out).out;
    board_.meeting.arrive_and_wait();
  }

  void exchange_bytes(Parcels mine, const Allocate& allocate) override {
    board_.posted[rank_] = mine;
    board_.meeting.arrive_and_wait();
    for (const Parcels parcels : board_.posted) {
      std::ranges::copy(parcels[rank_], allocate(parcels[rank_].size()).begin());
    }
    board_.meeting.arrive_and_wait();
  }

  Board& board_;
  std::size_t rank_;
};

}  // namespace mmcc::test
