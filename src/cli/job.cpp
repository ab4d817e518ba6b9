#include "cli/job.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <new>
#include <thread>

#include "backend/choice.hpp"
#include "cli/terminal.hpp"
#include "io/common/printable.hpp"
#include "io/formats/read_graph.hpp"
#include "io/sources/source.hpp"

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

auto input_paths(const Arguments& arguments) {
  return std::array{arguments.graph, arguments.labels, arguments.truth, arguments.certificate};
}

// Reading this much takes about as long as starting CUDA, so a start that is not needed costs
// little.
constexpr off_t kLongFileBytes = off_t{128} << 20;

bool likely_uses_gpu(const Arguments& arguments) {
  if (arguments.run.backend != Backend::kAuto) return arguments.run.backend == Backend::kCuda;
  // CUDA's libraries take hundreds of megabytes, which a stated limit may not have to spare.
  struct stat status {};
  return !arguments.run.memory_limit && stat(arguments.graph.c_str(), &status) == 0 &&
         status.st_size >= kLongFileBytes;
}

// The usual advice on running out of memory is about clustering, and would not help.
template <typename Read>
auto reading(const std::string& path, Read read) {
  try {
    return read();
  } catch (const std::bad_alloc&) {
    throw ResourceError(
        input_name(path) +
        ": out of memory while reading it; its text, once unpacked, or its graph is "
        "too large");
  }
}

// Empty for a format in which there is nothing to choose or to leave out.
std::string account_line(const ReadReport& report) {
  std::string line;
  const auto add = [&line](std::string_view part, const std::string& what) {
    line += fmt::format("{}{} {}", line.empty() ? "" : "; ", part, what);
  };
  if (!report.member.empty()) add("member", excerpt(report.member));
  const bool is_table = !report.columns.empty();
  if (is_table) add("ends", excerpts(std::span(report.columns).first(2)));
  if (!report.names.empty()) add("names", excerpt(report.names));
  if (!report.weight.empty()) {
    add("weight", excerpt(report.weight));
  } else if (is_table) {
    add("no", "weight");
  }
  if (!report.unused.empty()) add("unused", excerpts(report.unused));
  return line;
}

}  // namespace

Job::Job(Arguments parsed, MpiWorld* joined) : arguments(std::move(parsed)), world(joined) {
  arguments.run.on_progress = show_progress;
  arguments.run.on_warning = [](std::string_view text) { print_diagnostic("warning", text); };
  if (!leads()) {
    arguments.run.on_progress = [](const Progress&) { return !stop_requested(); };
    arguments.run.on_warning = [](std::string_view) {};
  }
  if (std::ranges::count(input_paths(arguments), "-") > 1) {
    throw UsageError("only one input can come from standard input");
  }
}

OutputFile* Job::open_output(const std::string& path) {
  if (path.empty() || !leads()) return nullptr;
  if (path.ends_with(".gz") || path.ends_with(".zst")) {
    throw UsageError(fmt::format("{}: output is not compressed; write to - and pipe it", path));
  }
  const auto identity = identify(path, STDOUT_FILENO);
  for (const std::string& input : input_paths(arguments)) {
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
  GraphFile file = timed("read", [&] {
    return reading(arguments.graph,
                   [&] { return read_graph(arguments.graph, arguments.read, arguments.run); });
  });
  describe_input(file.graph.vertex_count(), file.graph.edge_count(), file.report);
  return file;
}

SharedFile Job::read_share() {
  SharedFile file = timed("read", [&] {
    return reading(arguments.graph, [&] {
      return mmcc::read_share(world->ranks(), arguments.graph, arguments.read, arguments.run);
    });
  });
  describe_input(file.share.vertex_count(), file.share.edge_count(), file.report);
  return file;
}

void Job::describe_input(Vertex vertices, std::uint64_t edges, const ReadReport& report) {
  json["vertices"] = vertices;
  json["edges"] = edges;
  say("{}: {} vertices, {} edges",
      arguments.graph == "-" ? "standard input" : printable(arguments.graph), vertices, edges);
  if (const std::string account = account_line(report); !account.empty()) say("{}", account);
}

std::vector<Label> Job::read_labels(const VertexNames& names) const {
  return reading(arguments.labels, [&] {
    return mmcc::read_labels(arguments.labels, names, arguments.labels_format, arguments.run,
                             arguments.labels_columns);
  });
}

Groups Job::read_truth(const VertexNames& names) const {
  return reading(arguments.truth, [&] {
    return read_groups(arguments.truth, names, arguments.truth_format, arguments.run,
                       arguments.truth_columns);
  });
}

GraphFile Job::read_and_start_gpu() {
  const Backend backend = arguments.run.backend;
  std::jthread starter;
  // Ranks take a GPU only if they are asked to by name.
  if (likely_uses_gpu(arguments) && (world == nullptr || backend == Backend::kCuda)) {
    try {
      starter = std::jthread(start_device, backend);
    } catch (const std::system_error&) {
      // With no thread to spare, CUDA starts when it is needed.
    }
  }
  return read();
}

int Job::finish(ExitStatus status) {
  if (status != kInterrupted && stop_requested()) throw Interrupted();
  clear_progress();
  for (OutputFile& output : outputs_) output.prepare();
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
