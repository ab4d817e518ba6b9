#include "mpi_ranks.hpp"

#include <fmt/core.h>
#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <sstream>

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

// Leaves this process one GPU, by its place among the ranks of its machine. A launcher that has
// already given it just one is obeyed.
void choose_own_gpu() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int place = 0;
  MPI_Comm_rank(machine, &place);
  MPI_Comm_free(&machine);
  std::string own = std::to_string(place);
  if (const char* visible = std::getenv("CUDA_VISIBLE_DEVICES")) {
    std::vector<std::string> names;
    std::istringstream list(visible);
    for (std::string name; std::getline(list, name, ',');) names.push_back(name);
    if (names.empty()) return;
    own = names[place % names.size()];
  }
  setenv("CUDA_VISIBLE_DEVICES", own.c_str(), 1);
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
  choose_own_gpu();
}

MpiRanks::~MpiRanks() { MPI_Finalize(); }

void MpiRanks::gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) {
  if (!parted_) exchange_envelopes(mine.size(), mine);
  if (parted_) throw Interrupted();
  exchange_contents(mine, allocate);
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
  std::span<std::byte> rest;
  try {
    rest = allocate(total);
  } catch (const std::bad_alloc&) {
    // The others are already in the middle of the exchange, where they cannot be told.
    cli::print_diagnostic("error", fmt::format("rank {}: out of memory", rank_));
    MPI_Abort(MPI_COMM_WORLD, cli::kOutOfResources);
  }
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
