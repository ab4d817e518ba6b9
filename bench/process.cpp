// A child inherits its parent's peak memory, so GNU time stands between them and measures it.
#include "process.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <stdexcept>

namespace mmcc::bench {

Finished run_process(std::vector<std::string> words) {
  const std::string program = words[0];
  words[0] = std::filesystem::canonical("/proc/self/exe").replace_filename(program);
  words.insert(words.begin(), {"/usr/bin/time", "-f", "\n%M", "-a", "-o", "/dev/stdout"});
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output;
  std::array<char, 4096> piece{};
  for (ssize_t size = 0; (size = read(ends[0], piece.data(), piece.size())) > 0;) {
    output.append(piece.data(), size);
  }
  close(ends[0]);
  if (status != 0 || waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(program + " failed");
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  const std::size_t last_line = output.rfind('\n', output.size() - 2);
  return {output.substr(0, last_line), taken.count(), std::stoull(output.substr(last_line)) * 1024};
}

}  // namespace mmcc::bench
