// Stand-ins for the runtime's copies and pinned memory. Work runs at once, but a download lands
// only when its stream is synchronised, and until then the pinned source of an upload must not
// change.
#include <algorithm>
#include <cstring>
#include <utility>

#include "state.hpp"

using namespace mmcc::emulator;

namespace {

// The pinned memory that a pointer lies in, or null.
const Pinned* pinned_at(const void* pointer) {
  const auto after = state().objects.upper_bound(pointer);
  if (after == state().objects.begin()) return nullptr;
  const auto* pinned = dynamic_cast<const Pinned*>(std::prev(after)->second.get());
  return pinned != nullptr && pointer < pinned->start.get() + pinned->bytes ? pinned : nullptr;
}

// Checks the host's end of a copy, and says whether it is pinned.
bool use_host(const void* pointer, std::size_t bytes, const char* what) {
  require_host(pointer, what);
  const Pinned* pinned = pinned_at(pointer);
  if (pinned == nullptr) {
    ++state().counters.pageable_copies;
    return false;
  }
  require(static_cast<const unsigned char*>(pointer) + bytes <= pinned->start.get() + pinned->bytes,
          "a copy runs past the end of its pinned memory");
  return true;
}

}  // namespace

cudaError_t cudaHostAlloc(void** pointer, size_t bytes, unsigned /*flags*/) {
  return runtime_call(__func__, Call::kFallible, [&] {
    auto pinned = std::make_unique<Pinned>();
    pinned->start = std::make_unique_for_overwrite<unsigned char[]>(bytes);
    pinned->bytes = bytes;
    *pointer = pinned->start.get();
    adopt(*pointer, std::move(pinned));
  });
}

cudaError_t cudaFreeHost(void* pointer) {
  return runtime_call(__func__, Call::kRelease, [&] {
    const Pinned* pinned = &find<Pinned>(pointer);
    const auto uses_it = [&](const PendingCopy& copy) { return pinned_at(copy.host) == pinned; };
    std::size_t pending = 0;
    for_each_object<Queue>([&](Queue& queue) {
      pending += std::erase_if(queue.uploads, uses_it) + std::erase_if(queue.downloads, uses_it);
    });
    destroy<Pinned>(pointer);
    require(pending == 0, "a copy may still be using this pinned memory");
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return runtime_call(__func__, Call::kFallible, [&] {
    Queue& queue = queue_of(stream);
    if (bytes == 0) return;
    const auto* source = static_cast<const unsigned char*>(from);
    if (kind == cudaMemcpyDeviceToHost) {
      require_device(from, bytes, "the source");
      use_host(to, bytes, "the destination");
      queue.downloads.push_back({to, {source, source + bytes}});
      std::memset(to, kPoison, bytes);
      state().counters.bytes_downloaded += bytes;
      return;
    }
    require_device(to, bytes, "the destination");
    if (kind == cudaMemcpyHostToDevice) {
      if (use_host(from, bytes, "the source"))
        queue.uploads.push_back({const_cast<void*>(from), {source, source + bytes}});
      state().counters.bytes_uploaded += bytes;
    } else {
      require(kind == cudaMemcpyDeviceToDevice, "this kind of copy is not emulated");
      require_device(from, bytes, "the source");
      require(source + bytes <= to || static_cast<unsigned char*>(to) + bytes <= source,
              "the source and the destination overlap");
    }
    std::memcpy(to, from, bytes);
  });
}

cudaError_t cudaMemsetAsync(void* to, int value, size_t bytes, cudaStream_t stream) {
  return runtime_call(__func__, Call::kFallible, [&] {
    queue_of(stream);
    if (bytes == 0) return;
    require_device(to, bytes, "the destination");
    std::memset(to, value, bytes);
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return runtime_call(__func__, Call::kQuery, [&] {
    Queue& queue = queue_of(stream);
    const bool kept =
        std::ranges::all_of(std::exchange(queue.uploads, {}), [](const PendingCopy& upload) {
          return std::memcmp(upload.host, upload.bytes.data(), upload.bytes.size()) == 0;
        });
    for (const PendingCopy& download : std::exchange(queue.downloads, {}))
      std::memcpy(download.host, download.bytes.data(), download.bytes.size());
    for_each_object<Pool>([](Pool& pool) {
      pool.reserved = std::clamp<std::size_t>(pool.release_threshold, pool.used, pool.reserved);
    });
    ++state().counters.synchronisations;
    require(kept, "the pinned source of an upload changed before its stream was synchronised");
  });
}
