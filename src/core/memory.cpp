#include "core/memory.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

namespace mmcc {
namespace {

constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

// The number after key, or with no key the first one.
std::optional<std::uint64_t> number_in(const std::filesystem::path& path,
                                       std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  std::uint64_t value = 0;
  return file >> value ? std::optional(value) : std::nullopt;
}

struct ControlFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* cache;  // Counted as used, though it is given up on demand.
};

constexpr ControlFiles kVersion1{"sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                 "memory.usage_in_bytes", "total_cache"};
constexpr ControlFiles kVersion2{"sys/fs/cgroup", "memory.max", "memory.current", "file"};

// Every ancestor's limit applies too.
std::uint64_t room_in_group(const std::filesystem::path& root, const ControlFiles& files,
                            std::filesystem::path group) {
  std::uint64_t room = kUnlimited;
  for (group = group.relative_path();; group = group.parent_path()) {
    const std::filesystem::path folder = root / files.mount / group;
    if (const auto limit = number_in(folder / files.limit)) {
      const std::uint64_t usage = number_in(folder / files.usage).value_or(0);
      const std::uint64_t used =
          usage - std::min(usage, number_in(folder / "memory.stat", files.cache).value_or(0));
      room = std::min(room, *limit - std::min(*limit, used));
    }
    if (group.empty()) return room;
  }
}

}  // namespace

std::uint64_t available_memory(const std::filesystem::path& root) {
  const auto kibibytes = number_in(root / "proc/meminfo", "MemAvailable:");
  std::uint64_t room = kibibytes ? *kibibytes << 10 : kUnlimited;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.starts_with("0::"))
      room = std::min(room, room_in_group(root, kVersion2, line.substr(3)));
    if (const std::size_t at = line.find(":memory:"); at != std::string::npos) {
      room = std::min(room, room_in_group(root, kVersion1, line.substr(at + 8)));
    }
  }
  return room;
}

}  // namespace mmcc
