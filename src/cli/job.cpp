#include "cli/job.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "cli/terminal.hpp"
#include "io/printable.hpp"

namespace mmcc::cli {
namespace {

struct FileIdentity {
  dev_t device;
  ino_t inode;
  bool regular;

  friend bool operator==(const FileIdentity&, const FileIdentity&) = default;
};

// "-" stands for the given descriptor.
std::optional<FileIdentity> identify(const std::string& path, int descriptor) {
  struct stat status {};
  if ((path == "-" ? fstat(descriptor, &status) : stat(path.c_str(), &status)) != 0) return {};
  return FileIdentity{status.st_dev, status.st_ino, S_ISREG(status.st_mode)};
}

}  // namespace

Job::Job(Arguments parsed, Team* joined) : arguments(std::move(parsed)), team(joined) {
  arguments.run.on_progress = show_progress;
  arguments.run.on_warning = [](std::string_view text) { print_diagnostic("warning", text); };
  if (!leads()) {
    arguments.run.on_progress = [](const Progress&) { return !stop_requested(); };
    arguments.run.on_warning = [](std::string_view) {};
  }
  if (std::ranges::count(std::array{arguments.graph, arguments.labels, arguments.truth}, "-") > 1) {
    throw UsageError("only one input can come from standard input");
  }
}

OutputFile* Job::open_output(const std::string& path) {
  if (path.empty() || !leads()) return nullptr;
  if (path.ends_with(".gz") || path.ends_with(".zst")) {
    throw UsageError(fmt::format("{}: output is not compressed; write to - and pipe it", path));
  }
  const auto identity = identify(path, STDOUT_FILENO);
  for (const std::string& input : {arguments.graph, arguments.labels, arguments.truth}) {
    if (identity && identity->regular && identity == identify(input, STDIN_FILENO)) {
      throw UsageError(fmt::format("{}: the output would overwrite an input", path));
    }
  }
  std::error_code ignored;
  const std::string resolved =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
  if (std::ranges::find(output_paths_, resolved) != output_paths_.end()) {
    throw UsageError(fmt::format("{}: two outputs would go to the same file", path));
  }
  output_paths_.push_back(resolved);
  if (path != "/dev/null" && identity == identify("-", STDOUT_FILENO))
    standard_output_taken_ = true;
  return &outputs_.emplace_back(path);
}

GraphFile Job::read() {
  GraphFile file =
      timed("read", [&] { return read_graph(arguments.graph, arguments.read, arguments.run); });
  json["vertices"] = file.graph.vertex_count();
  json["edges"] = file.graph.edge_count();
  say("{}: {} vertices, {} edges",
      arguments.graph == "-" ? "standard input" : printable(arguments.graph),
      file.graph.vertex_count(), file.graph.edge_count());
  return file;
}

int Job::finish(ExitStatus status) {
  if (status != kInterrupted && stop_requested()) throw Interrupted();
  clear_progress();
  for (OutputFile& output : outputs_) output.commit();
  const double total = std::chrono::duration<double>(Clock::now() - start_).count();
  seconds_["total"] = total;
  json["seconds"] = seconds_;
  // ASCII only, so that no control character in a name reaches the terminal.
  const std::string report =
      arguments.json ? json.dump(2, ' ', true, Json::error_handler_t::replace) + '\n' : summary_;
  if (standard_output_taken_) {
    std::fputs(report.c_str(), stderr);
  } else {
    OutputFile output("-");
    output.write(report);
    output.commit();
  }
  return status;
}

}  // namespace mmcc::cli
