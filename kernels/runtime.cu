// A stream's memory. Device memory comes from a pool of the stream's own and goes back to it in
// stream order, so neither step waits, and the driver gets it all back when the job ends. Every
// copy to or from the host passes through one pinned buffer, which is handed out from its start and
// is free again after each wait. Nothing depends on when the runtime reads pageable memory.
#include "runtime.cuh"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <limits>

namespace mmcc::gpu {
namespace {

Owned<cudaMemPool_t, cudaMemPoolDestroy> make_pool(int device) {
  int supported = 0;
  check(cudaDeviceGetAttribute(&supported, cudaDevAttrMemoryPoolsSupported, device),
        "cudaDeviceGetAttribute");
  if (supported == 0) return nullptr;
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  properties.location.id = device;
  cudaMemPool_t created = nullptr;
  check(cudaMemPoolCreate(&created, &properties), "cudaMemPoolCreate");
  Owned<cudaMemPool_t, cudaMemPoolDestroy> pool(created);
  // By default a pool gives its spare memory back at every wait.
  std::uint64_t kept = std::numeric_limits<std::uint64_t>::max();
  check(cudaMemPoolSetAttribute(created, cudaMemPoolAttrReleaseThreshold, &kept),
        "cudaMemPoolSetAttribute");
  return pool;
}

std::uint64_t available_host_memory() {
  std::ifstream file("/proc/meminfo");
  for (std::string word; file >> word;) {
    std::uint64_t kibibytes = 0;
    if (word == "MemAvailable:" && file >> kibibytes) return kibibytes << 10;
  }
  return std::numeric_limits<std::uint64_t>::max();
}

}  // namespace

void FreeInOrder::operator()(void* memory) const {
  if (pooled) {
    static_cast<void>(cudaFreeAsync(memory, stream));
    return;
  }
  // cudaFree may wait for the device, but does not promise to.
  static_cast<void>(cudaStreamSynchronize(stream));
  static_cast<void>(cudaFree(memory));
}

Stream::Stream(std::uint64_t staging_bytes) : staging_bytes_(staging_bytes) {
  int device = 0;
  check(cudaGetDevice(&device), "cudaGetDevice");
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, device), "cudaGetDeviceProperties");
  multiprocessors_ = properties.multiProcessorCount;
  integrated_ = properties.integrated != 0;
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
  stream_.reset(stream);
  pool_ = make_pool(device);
  void* staging = nullptr;
  check(cudaHostAlloc(&staging, staging_bytes, cudaHostAllocDefault), "cudaHostAlloc");
  staging_.reset(staging);
}

// A pool may be destroyed before its frees have run, but the staging must outlast its copies.
Stream::~Stream() {
  if (staged_bytes_ != 0) static_cast<void>(cudaStreamSynchronize(get()));
}

void Stream::wait() const {
  check(cudaStreamSynchronize(get()), "cudaStreamSynchronize");
  staged_bytes_ = 0;
}

// Only what a wait has seen freed can be given back.
void Stream::trim() const {
  wait();
  if (pool_) check(cudaMemPoolTrimTo(pool_.get(), 0), "cudaMemPoolTrimTo");
}

std::uint64_t Stream::spare_bytes() const {
  if (!pool_) return 0;
  const auto bytes = [&](cudaMemPoolAttr attribute) {
    std::uint64_t value = 0;
    check(cudaMemPoolGetAttribute(pool_.get(), attribute, &value), "cudaMemPoolGetAttribute");
    return value;
  };
  const std::uint64_t reserved = bytes(cudaMemPoolAttrReservedMemCurrent);
  return reserved - std::min(reserved, bytes(cudaMemPoolAttrUsedMemCurrent));
}

std::uint64_t Stream::free_memory() const {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
  // Where the device shares the host's memory, the runtime counts the page cache as used.
  if (integrated_) free = std::min<std::uint64_t>(total, available_host_memory());
  return std::min<std::uint64_t>(total, free + spare_bytes());
}

DeviceMemory Stream::allocate_bytes(std::uint64_t bytes) const {
  void* memory = nullptr;
  if (!pool_) {
    check(cudaMalloc(&memory, bytes), "cudaMalloc");
    return {memory, FreeInOrder{get(), false}};
  }
  cudaError_t status = cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), get());
  if (status == cudaErrorMemoryAllocation) {
    // The spare memory may be in pieces.
    static_cast<void>(cudaGetLastError());
    trim();
    status = cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), get());
  }
  check(status, "cudaMallocFromPoolAsync");
  return {memory, FreeInOrder{get(), true}};
}

void Stream::copy_bytes(Transfer transfer, cudaMemcpyKind kind) const {
  if (kind == cudaMemcpyHostToDevice) {
    send(transfer);
  } else if (kind == cudaMemcpyDeviceToHost) {
    fetch({&transfer, 1});
  } else if (transfer.bytes != 0) {
    enqueue(transfer, kind);
  }
}

void Stream::enqueue(Transfer transfer, cudaMemcpyKind kind) const {
  check(cudaMemcpyAsync(transfer.to, transfer.from, transfer.bytes, kind, get()),
        "cudaMemcpyAsync");
}

// As much of what is wanted as the staging has left, which must be something.
std::span<char> Stream::stage(std::uint64_t wanted) const {
  const std::span<char> piece(static_cast<char*>(staging_.get()) + staged_bytes_,
                              std::min(wanted, staging_bytes_ - staged_bytes_));
  staged_bytes_ += piece.size();
  return piece;
}

void Stream::send(Transfer transfer) const {
  for (std::uint64_t done = 0; done < transfer.bytes;) {
    if (staged_bytes_ == staging_bytes_) wait();
    const std::span<char> piece = stage(transfer.bytes - done);
    std::memcpy(piece.data(), static_cast<const char*>(transfer.from) + done, piece.size());
    enqueue({static_cast<char*>(transfer.to) + done, piece.data(), piece.size()},
            cudaMemcpyHostToDevice);
    done += piece.size();
  }
}

void Stream::fetch(std::span<const Transfer> transfers) const {
  std::vector<Transfer> arriving;
  const auto deliver = [&] {
    wait();
    for (const Transfer& piece : arriving) std::memcpy(piece.to, piece.from, piece.bytes);
    arriving.clear();
  };
  for (const Transfer& transfer : transfers) {
    for (std::uint64_t done = 0; done < transfer.bytes;) {
      if (staged_bytes_ == staging_bytes_) deliver();
      const std::span<char> piece = stage(transfer.bytes - done);
      enqueue({piece.data(), static_cast<const char*>(transfer.from) + done, piece.size()},
              cudaMemcpyDeviceToHost);
      arriving.push_back({static_cast<char*>(transfer.to) + done, piece.data(), piece.size()});
      done += piece.size();
    }
  }
  if (!arriving.empty()) deliver();
}

}  // namespace mmcc::gpu
