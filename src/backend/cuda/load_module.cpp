// Finds and loads the CUDA module. It stays loaded, since CUDA's runtime does not survive
// unloading.
#include <dlfcn.h>
#include <fmt/core.h>

#include <atomic>
#include <filesystem>

#include "backend/cuda/device_store.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

constexpr const char* kModuleName = "libmmcc_cuda.so";

std::atomic<unsigned> chosen_place{0};

// Beside the binary that holds this code, in its ../lib, or else wherever the loader looks.
std::filesystem::path find_module() {
  std::error_code ignored;
  Dl_info info{};
  const bool in_library = dladdr(kModuleName, &info) != 0 && info.dli_fname != nullptr &&
                          std::string_view(info.dli_fname).ends_with(".so");
  const auto folder =
      std::filesystem::canonical(in_library ? info.dli_fname : "/proc/self/exe", ignored)
          .parent_path();
  for (const auto& path : {folder / kModuleName, folder.parent_path() / "lib" / kModuleName}) {
    if (path.is_absolute() && std::filesystem::exists(path, ignored)) return path;
  }
  return kModuleName;
}

}  // namespace

void choose_device(unsigned place) { chosen_place = place; }

std::unique_ptr<Device> open_device() {
  if (!MMCC_WITH_CUDA) throw ResourceError("mmcc was built without CUDA");
  // Loading cuBLAS and cuSPARSE costs 100 ms and 250 MB, so look for the driver first.
  if (dlopen("libcuda.so.1", RTLD_LAZY) == nullptr) {
    throw ResourceError("no NVIDIA driver is installed");
  }
  void* module = dlopen(find_module().c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = module == nullptr ? nullptr : dlsym(module, "mmcc_open_device");
  if (entry == nullptr) {
    throw ResourceError(
        fmt::format("the CUDA module or a library it needs cannot be loaded: {}", dlerror()));
  }
  return std::unique_ptr<Device>(
      reinterpret_cast<decltype(&mmcc_open_device)>(entry)(MMCC_VERSION, chosen_place));
}

}  // namespace mmcc
