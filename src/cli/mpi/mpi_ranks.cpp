#include "cli/mpi/mpi_ranks.hpp"

#include <fmt/core.h>
#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "backend/cuda/device_store.hpp"
#include "cli/program.hpp"
#include "cli/terminal.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// In place of a size.
constexpr std::uint64_t kLeaving = ~std::uint64_t{0};

// MPI counts in int.
constexpr std::size_t kMaxMessageBytes = std::size_t{1} << 30;

void broadcast(std::span<std::byte> bytes, std::size_t root) {
  for (std::size_t done = 0; done < bytes.size(); done += kMaxMessageBytes) {
    const auto size = static_cast<int>(std::min(kMaxMessageBytes, bytes.size() - done));
    MPI_Bcast(bytes.data() + done, size, MPI_BYTE, static_cast<int>(root), MPI_COMM_WORLD);
  }
}

// Among the ranks of this machine.
unsigned place_on_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int place = 0;
  MPI_Comm_rank(machine, &place);
  MPI_Comm_free(&machine);
  return place;
}

}  // namespace

MpiRanks::MpiRanks() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  int rank = 0;
  int count = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  rank_ = rank;
  envelopes_.resize(count);
  // The pool's threads never call MPI, but a lower level allows no other thread at all.
  if (provided < MPI_THREAD_FUNNELED) {
    if (rank == 0) {
      cli::print_diagnostic(
          "error", "this MPI library does not allow threads; mmcc-mpi needs MPI_THREAD_FUNNELED");
    }
    MPI_Finalize();
    std::exit(cli::kOutOfResources);
  }
  // MPI may have started CUDA already, so it is too late to set CUDA_VISIBLE_DEVICES.
  choose_device(place_on_machine());
}

MpiRanks::~MpiRanks() { MPI_Finalize(); }

void MpiRanks::gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) {
  if (!parted_) exchange_envelopes(mine.size(), mine);
  if (parted_) throw Interrupted();
  exchange_contents(mine, allocate);
}

void MpiRanks::exchange_bytes(std::span<const std::span<const std::byte>> parcels,
                              const Allocate& allocate) {
  std::vector<std::uint64_t> sent(count());
  std::vector<std::uint64_t> received(count());
  std::vector<MPI_Request> requests;
  requests.reserve(2 * count());
  if (!parted_) exchange_envelopes(0, {});
  if (parted_) throw Interrupted();
  std::ranges::transform(parcels, sent.begin(), [](auto parcel) { return parcel.size(); });
  MPI_Alltoall(sent.data(), 1, MPI_UINT64_T, received.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
  const auto post = [&](auto call, auto bytes, std::size_t other) {
    for (std::size_t done = 0; done < bytes.size(); done += kMaxMessageBytes) {
      const auto size = static_cast<int>(std::min(kMaxMessageBytes, bytes.size() - done));
      call(bytes.data() + done, size, MPI_BYTE, static_cast<int>(other), 0, MPI_COMM_WORLD,
           &requests.emplace_back());
    }
  };
  for (std::size_t other = 0; other < count(); ++other) {
    const std::span<std::byte> room = room_for(received[other], allocate);
    if (other == rank_) {
      std::ranges::copy(parcels[other], room.begin());
      continue;
    }
    post(MPI_Irecv, room, other);
    post(MPI_Isend, parcels[other], other);
    usage().bytes_sent += sent[other];
    usage().bytes_received += received[other];
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

std::span<std::byte> MpiRanks::room_for(std::size_t bytes, const Allocate& allocate) const {
  try {
    return allocate(bytes);
  } catch (const std::bad_alloc&) {
    // The others are already in the middle of the exchange, where they cannot be told.
    cli::print_diagnostic("error", fmt::format("rank {}: out of memory", rank_));
    MPI_Abort(MPI_COMM_WORLD, cli::kOutOfResources);
    throw;
  }
}

std::vector<std::string> MpiRanks::leave(std::string_view note) {
  if (!parted_) exchange_envelopes(kLeaving, {});
  const auto mine = std::as_bytes(std::span(note));
  exchange_envelopes(mine.size(), mine);
  std::string all;
  exchange_contents(mine, [&all](std::size_t bytes) {
    all.resize(bytes);
    return std::as_writable_bytes(std::span(all));
  });
  std::vector<std::string> notes;
  std::size_t begin = 0;
  for (const Envelope& envelope : envelopes_) {
    notes.push_back(all.substr(begin, envelope.size));
    begin += envelope.size;
  }
  return notes;
}

void MpiRanks::exchange_envelopes(std::uint64_t size, std::span<const std::byte> mine) {
  Envelope own{size, {}};
  if (mine.size() <= own.start.size()) std::ranges::copy(mine, own.start.begin());
  MPI_Allgather(&own, sizeof own, MPI_BYTE, envelopes_.data(), sizeof own, MPI_BYTE,
                MPI_COMM_WORLD);
  for (const Envelope& envelope : envelopes_) parted_ = parted_ || envelope.size == kLeaving;
  ++usage().collectives;
}

void MpiRanks::exchange_contents(std::span<const std::byte> mine, const Allocate& allocate) {
  std::size_t total = 0;
  for (const Envelope& envelope : envelopes_) total += envelope.size;
  usage().bytes_sent += mine.size();
  usage().bytes_received += total - mine.size();
  std::span<std::byte> rest = room_for(total, allocate);
  for (std::size_t source = 0; source < count(); ++source) {
    const Envelope& envelope = envelopes_[source];
    const std::span<std::byte> part = rest.first(envelope.size);
    rest = rest.subspan(envelope.size);
    if (part.size() <= envelope.start.size()) {
      std::copy_n(envelope.start.begin(), part.size(), part.begin());
      continue;
    }
    if (source == rank_) std::ranges::copy(mine, part.begin());
    broadcast(part, source);
  }
}

}  // namespace mmcc
