// Memory pools for ptxsim, the PTX interpreter that scripts/check-ptx runs. Each request goes to
// the interpreter's own allocator, which keeps checking its bounds, so a pool never has spare
// memory.
#include <cuda_runtime_api.h>

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace {

std::atomic<unsigned long> pools{0};
std::atomic<unsigned long> requests{0};

// The interpreter's counters leave these calls out.
[[gnu::destructor]] void print_pool_counts() {
  if (std::getenv("PTXSIM_STATS") == nullptr) return;
  std::fprintf(stderr, "pools: %lu created, %lu requests\n", pools.load(), requests.load());
}

}  // namespace

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps* /*properties*/) {
  *pool = reinterpret_cast<cudaMemPool_t>(++pools);
  return cudaSuccess;
}

cudaError_t cudaMemPoolDestroy(cudaMemPool_t /*pool*/) { return cudaSuccess; }

cudaError_t cudaMemPoolTrimTo(cudaMemPool_t /*pool*/, size_t /*kept*/) { return cudaSuccess; }

cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t /*pool*/, cudaMemPoolAttr /*attribute*/,
                                    void* /*value*/) {
  return cudaSuccess;
}

// Only the difference of the reserved and the used bytes is asked for.
cudaError_t cudaMemPoolGetAttribute(cudaMemPool_t /*pool*/, cudaMemPoolAttr /*attribute*/,
                                    void* value) {
  *static_cast<std::uint64_t*>(value) = 0;
  return cudaSuccess;
}

cudaError_t cudaMallocFromPoolAsync(void** pointer, size_t bytes, cudaMemPool_t /*pool*/,
                                    cudaStream_t stream) {
  ++requests;
  return cudaMallocAsync(pointer, bytes, stream);
}
