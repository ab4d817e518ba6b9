// Ranks over MPI_COMM_WORLD. MPI runs for the life of the object; a failure in it ends the job.
#pragma once

#include <array>

#include "core/ranks.hpp"

namespace mmcc {

class MpiRanks final : public Ranks {
 public:
  MpiRanks();
  ~MpiRanks() override;
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;

  std::size_t rank() const override { return rank_; }
  std::size_t count() const override { return envelopes_.size(); }
  std::vector<std::string> leave(std::string_view note) override;

 private:
  // Opens every exchange. Most rounds have little to say, which then needs no second message.
  struct Envelope {
    std::uint64_t size;
    std::array<std::byte, 120> start;
  };

  void gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) override;
  void exchange_bytes(std::span<const std::span<const std::byte>> parcels,
                      const Allocate& allocate) override;
  std::span<std::byte> room_for(std::size_t bytes, const Allocate& allocate) const;
  void exchange_envelopes(std::uint64_t size, std::span<const std::byte> mine);
  void exchange_contents(std::span<const std::byte> mine, const Allocate& allocate);

  std::size_t rank_ = 0;
  std::vector<Envelope> envelopes_;
  bool parted_ = false;  // Whether the ranks have all seen that one has left.
};

}  // namespace mmcc
